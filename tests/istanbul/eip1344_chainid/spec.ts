import { testGroup } from "evmfill";

export const eip1344 = testGroup().referenceSpec(1344, "02e46aebc80e6e5006ab4d2daa41876139f9a9e2");
