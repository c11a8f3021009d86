import type { Fork } from "evmfill";
import { ETHER } from "../../helpers/index.js";

export const MAX_EXTRA_DATA = 32;
export const GAS_LIMIT_BOUND_DIVISOR = 1024;
export const MIN_GAS_LIMIT = 5_000;
export const MAX_GAS_LIMIT = 2n ** 63n - 1n;
export const MAX_OMMER_DEPTH = 6;
export const DIFFICULTY_BOUND_DIVISOR = 2048;

/** Lowered by EIP-649 and EIP-1234. */
export function blockReward(fork: Fork): bigint {
  return (fork.gte("Constantinople") ? 2n : fork.gte("Byzantium") ? 3n : 5n) * ETHER;
}

/** How many steps the difficulty moves, after a parent without ommers. Changed by EIP-2 and EIP-100. */
export function difficultySteps(fork: Fork, seconds: number): number {
  if (fork.lt("Homestead")) return seconds < 13 ? 1 : -1;
  return Math.max(1 - Math.floor(seconds / (fork.gte("Byzantium") ? 9 : 10)), -99);
}
