import { testGroup } from "evmfill";

export const eip7883 = testGroup().referenceSpec(7883, "8b0f470edb51be363bec93a28e87acb06f3155b9");

export const MIN_GAS = 500;
/** The complexity of operands of at most 32 bytes. */
export const SMALL_COMPLEXITY = 16;
export const ITERATIONS_PER_EXPONENT_BYTE = 16;

/** The complexity of longer operands, by their number of 8-byte words. */
export function complexity(wordCount: number): number {
  return 2 * wordCount ** 2;
}

/** The EIP's table of test cases. */
export const NAGYDANI_PRICES = [
  [500, 500, 2_048],
  [512, 512, 8_192],
  [2_048, 2_048, 32_768],
  [8_192, 8_192, 131_072],
  [32_768, 32_768, 524_288],
] as const;
