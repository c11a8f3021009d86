import { testGroup } from "evmfill";

export const eip7843 = testGroup().referenceSpec(7843, "5d118328c23af4d22b71ac21fe5c3fa2660bdd12");

export const GAS = 2;
