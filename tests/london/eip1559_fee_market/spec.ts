import { testGroup } from "evmfill";

export const eip1559 = testGroup().referenceSpec(1559, "26a5b739e1661fc7599d4d3a4c35e004a72886e1");

export const INITIAL_BASE_FEE = 1_000_000_000n;
const BASE_FEE_MAX_CHANGE_DENOMINATOR = 8n;
export const ELASTICITY_MULTIPLIER = 2n;

/** The first block of London in the transition to it. */
export const FORK_BLOCK = 5;

export function nextBaseFee(baseFee: bigint, gasUsed: bigint, gasLimit: bigint): bigint {
  const target = gasLimit / ELASTICITY_MULTIPLIER;
  const change = (baseFee * (gasUsed - target)) / target / BASE_FEE_MAX_CHANGE_DENOMINATOR;
  return baseFee + (gasUsed > target && change === 0n ? 1n : change);
}
