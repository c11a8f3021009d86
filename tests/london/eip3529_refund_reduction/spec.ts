import { testGroup } from "evmfill";
import type { StorageWrites } from "../../helpers/index.js";

export const eip3529 = testGroup().referenceSpec(3529, "f962230d6f785506b45fbc75f4c7a748ff347f41");

export const MAX_REFUND_QUOTIENT = 5;
export const SELFDESTRUCT_REFUND_BEFORE = 24_000;

/** The EIP's table for Berlin, with the slot already warm. */
export const CASES_BEFORE: readonly StorageWrites[] = [
  { original: 0, values: [0, 0], gas: 212, refund: 0 },
  { original: 0, values: [0, 1], gas: 20_112, refund: 0 },
  { original: 0, values: [1, 0], gas: 20_112, refund: 19_900 },
  { original: 0, values: [1, 2], gas: 20_112, refund: 0 },
  { original: 0, values: [1, 1], gas: 20_112, refund: 0 },
  { original: 1, values: [0, 0], gas: 3_012, refund: 15_000 },
  { original: 1, values: [0, 1], gas: 3_012, refund: 2_800 },
  { original: 1, values: [0, 2], gas: 3_012, refund: 0 },
  { original: 1, values: [2, 0], gas: 3_012, refund: 15_000 },
  { original: 1, values: [2, 3], gas: 3_012, refund: 0 },
  { original: 1, values: [2, 1], gas: 3_012, refund: 2_800 },
  { original: 1, values: [2, 2], gas: 3_012, refund: 0 },
  { original: 1, values: [1, 0], gas: 3_012, refund: 15_000 },
  { original: 1, values: [1, 2], gas: 3_012, refund: 0 },
  { original: 1, values: [1, 1], gas: 212, refund: 0 },
  { original: 0, values: [1, 0, 1], gas: 40_118, refund: 19_900 },
  { original: 1, values: [0, 1, 0], gas: 5_918, refund: 17_800 },
];

/** The EIP's table with the reduced refunds. */
export const CASES_AFTER: readonly StorageWrites[] = [
  { original: 0, values: [0, 0], gas: 212, refund: 0 },
  { original: 0, values: [0, 1], gas: 20_112, refund: 0 },
  { original: 0, values: [1, 0], gas: 20_112, refund: 19_900 },
  { original: 0, values: [1, 2], gas: 20_112, refund: 0 },
  { original: 0, values: [1, 1], gas: 20_112, refund: 0 },
  { original: 1, values: [0, 0], gas: 3_012, refund: 4_800 },
  { original: 1, values: [0, 1], gas: 3_012, refund: 2_800 },
  { original: 1, values: [0, 2], gas: 3_012, refund: 0 },
  { original: 1, values: [2, 0], gas: 3_012, refund: 4_800 },
  { original: 1, values: [2, 3], gas: 3_012, refund: 0 },
  { original: 1, values: [2, 1], gas: 3_012, refund: 2_800 },
  { original: 1, values: [2, 2], gas: 3_012, refund: 0 },
  { original: 1, values: [1, 0], gas: 3_012, refund: 4_800 },
  { original: 1, values: [1, 2], gas: 3_012, refund: 0 },
  { original: 1, values: [1, 1], gas: 212, refund: 0 },
  { original: 0, values: [1, 0, 1], gas: 40_118, refund: 19_900 },
  { original: 1, values: [0, 1, 0], gas: 5_918, refund: 7_600 },
];

const SSTORE_CLEARS_SCHEDULE = 4_800;
const SLOAD_GAS = 100;
const SSTORE_SET_GAS = 20_000;
const SSTORE_RESET_GAS = 2_900;

/** The rules of EIP-2200 for one write to a warm slot, with this EIP's numbers. The refund may be negative. */
export function writeCost(original: number, current: number, value: number): { gas: number; refund: number } {
  if (current === value) return { gas: SLOAD_GAS, refund: 0 };
  const firstWriteGas = original === 0 ? SSTORE_SET_GAS : SSTORE_RESET_GAS;
  const clearing = original === 0 ? 0 : SSTORE_CLEARS_SCHEDULE * (Number(value === 0) - Number(current === 0));
  if (current === original) return { gas: firstWriteGas, refund: clearing };
  return { gas: SLOAD_GAS, refund: clearing + (value === original ? firstWriteGas - SLOAD_GAS : 0) };
}
