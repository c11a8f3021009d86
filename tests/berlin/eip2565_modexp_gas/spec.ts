import { testGroup } from "evmfill";

export const eip2565 = testGroup().referenceSpec(2565, "bfd83317efc59a2d78a34d798b6e17b803557e25");

export const MIN_GAS = 200;

/** The price of `iterations` multiplications of so many 8-byte words, where it is above the minimum. */
export function price(wordCount: number, iterations: number): number {
  return Math.floor((wordCount ** 2 * iterations) / 3);
}

/** The EIP's table of test cases. */
export const NAGYDANI_PRICES = [
  [200, 200, 341],
  [200, 200, 1_365],
  [341, 341, 5_461],
  [1_365, 1_365, 21_845],
  [5_461, 5_461, 87_381],
] as const;
