import { testGroup } from "evmfill";

export const eip3298 = testGroup().referenceSpec(3298, "19be2a355694d7f2a206ea61550d40170b1929e0").validFrom("EIP3298");
