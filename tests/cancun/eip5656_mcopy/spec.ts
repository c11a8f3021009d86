import { testGroup } from "evmfill";

export const eip5656 = testGroup().referenceSpec(5656, "d0cd8902e2243b66e2b9a858b691bc106cebddfc");

export function copyGas(size: number): number {
  return 3 + 3 * Math.ceil(size / 32);
}
