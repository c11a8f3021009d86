import { testGroup } from "evmfill";

export const eip3860 = testGroup().referenceSpec(3860, "9ee005834d488e381455cf86a56c741a2e854a17");

const INITCODE_WORD_COST = 2;
export const MAX_INITCODE_SIZE = 2 * 24_576;

export function initcodeCost(size: number): number {
  return INITCODE_WORD_COST * Math.ceil(size / 32);
}
