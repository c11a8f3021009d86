import { testGroup } from "evmfill";

export const eip7516 = testGroup().referenceSpec(7516, "52fac6c0511d55ee505d025680b2e023fed84a95");
