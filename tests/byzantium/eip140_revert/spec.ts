import { testGroup } from "evmfill";

export const eip140 = testGroup().referenceSpec(140, "e907550930fe6a0ca2004878fe1763912a12a427");
