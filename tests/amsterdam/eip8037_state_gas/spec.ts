import { type Fork, testGroup } from "evmfill";
import { MAX_REFUND_QUOTIENT } from "../../london/eip3529_refund_reduction/spec.js";

export const eip8037 = testGroup().referenceSpec(8037, "45c07a4ad2b050eb3638f890f40dc01add2bcfb1");

/** The cost per state byte. */
export const CPSB = 1_530;
export const NEW_SLOT_GAS = 64 * CPSB;
export const NEW_ACCOUNT_GAS = 120 * CPSB;
export const DELEGATION_GAS = 23 * CPSB;
export const CODE_HASH_WORD_GAS = 6;
export const SYSTEM_CALL_GAS = 30_000_000;
export const SYSTEM_MAX_SSTORES_PER_CALL = 16;
export const TX_MAX_GAS_LIMIT = 2 ** 24;
/** geth's bound on a transaction's gas limit. The text has none. */
export const TX_MAX_TOTAL_GAS_LIMIT = 2 ** 32 - 1;

/** What a transaction has used, before any refund. */
export interface Usage {
  readonly execution: number;
  readonly state: number;
  readonly refund: number;
  readonly floor: number;
}

/** What the sender pays, which the receipt shows. */
export function paidGas({ execution, state, refund, floor }: Usage): number {
  const total = execution + state;
  return Math.max(total - Math.min(Math.floor(total / MAX_REFUND_QUOTIENT), refund), floor);
}

/** The header's gas used: the larger of the two sums, with no refund (EIP-7778). */
export function blockGas(usages: readonly Usage[]): number {
  const sum = (part: (usage: Usage) => number) => usages.reduce((total, usage) => total + part(usage), 0);
  return Math.max(
    sum(({ execution, floor }) => Math.max(execution, floor)),
    sum(({ state }) => state),
  );
}

/** The part of a state charge that comes out of the gas left. */
export function spill(state: number, reservoir: number): number {
  return Math.max(0, state - reservoir);
}

export function codeHashGas(size: number): number {
  return CODE_HASH_WORD_GAS * Math.ceil(size / 32);
}

/** Options for a probe on any fork, with which state is paid from the gas left, where GAS can see it. */
export function withoutReservoir(fork: Fork) {
  return { tx: fork.isEipEnabled("EIP8037") ? { stateGasReservoir: 0 } : {} };
}
