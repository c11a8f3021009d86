import { testGroup } from "evmfill";
import type { StorageWrites } from "../../helpers/index.js";

export const eip2200 = testGroup().referenceSpec(2200, "39fb53be5129855c3f80329814402d0d72584fc8");

export const SENTRY_GAS = 2_300;

/** The EIP's table of test cases. */
export const TEST_CASES: readonly StorageWrites[] = [
  { original: 0, values: [0, 0], gas: 1_612, refund: 0 },
  { original: 0, values: [0, 1], gas: 20_812, refund: 0 },
  { original: 0, values: [1, 0], gas: 20_812, refund: 19_200 },
  { original: 0, values: [1, 2], gas: 20_812, refund: 0 },
  { original: 0, values: [1, 1], gas: 20_812, refund: 0 },
  { original: 1, values: [0, 0], gas: 5_812, refund: 15_000 },
  { original: 1, values: [0, 1], gas: 5_812, refund: 4_200 },
  { original: 1, values: [0, 2], gas: 5_812, refund: 0 },
  { original: 1, values: [2, 0], gas: 5_812, refund: 15_000 },
  { original: 1, values: [2, 3], gas: 5_812, refund: 0 },
  { original: 1, values: [2, 1], gas: 5_812, refund: 4_200 },
  { original: 1, values: [2, 2], gas: 5_812, refund: 0 },
  { original: 1, values: [1, 0], gas: 5_812, refund: 15_000 },
  { original: 1, values: [1, 2], gas: 5_812, refund: 0 },
  { original: 1, values: [1, 1], gas: 1_612, refund: 0 },
  { original: 0, values: [1, 0, 1], gas: 40_818, refund: 19_200 },
  { original: 1, values: [0, 1, 0], gas: 10_818, refund: 19_200 },
];
