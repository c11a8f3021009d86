import { testGroup } from "evmfill";
import type { StorageWrites } from "../../helpers/index.js";

export const eip1283 = testGroup().referenceSpec(1283, "2a56a5607af599f20ecd9733d237ebf2a67f73e1");

/** The EIP's table of test cases. */
export const TEST_CASES: readonly StorageWrites[] = [
  { original: 0, values: [0, 0], gas: 412, refund: 0 },
  { original: 0, values: [0, 1], gas: 20_212, refund: 0 },
  { original: 0, values: [1, 0], gas: 20_212, refund: 19_800 },
  { original: 0, values: [1, 2], gas: 20_212, refund: 0 },
  { original: 0, values: [1, 1], gas: 20_212, refund: 0 },
  { original: 1, values: [0, 0], gas: 5_212, refund: 15_000 },
  { original: 1, values: [0, 1], gas: 5_212, refund: 4_800 },
  { original: 1, values: [0, 2], gas: 5_212, refund: 0 },
  { original: 1, values: [2, 0], gas: 5_212, refund: 15_000 },
  { original: 1, values: [2, 3], gas: 5_212, refund: 0 },
  { original: 1, values: [2, 1], gas: 5_212, refund: 4_800 },
  { original: 1, values: [2, 2], gas: 5_212, refund: 0 },
  { original: 1, values: [1, 0], gas: 5_212, refund: 15_000 },
  { original: 1, values: [1, 2], gas: 5_212, refund: 0 },
  { original: 1, values: [1, 1], gas: 412, refund: 0 },
  { original: 0, values: [1, 0, 1], gas: 40_218, refund: 19_800 },
  { original: 1, values: [0, 1, 0], gas: 10_218, refund: 19_800 },
];
