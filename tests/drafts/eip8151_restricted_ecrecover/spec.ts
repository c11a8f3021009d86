import { testGroup } from "evmfill";

export const eip8151 = testGroup().referenceSpec(8151, "f893235a7ee6c0974c5c6bd5800c282d95092155").validFrom("EIP8151");

export const ECRECOVER = 1;
export const ECRECOVER_GAS = 3_000;
