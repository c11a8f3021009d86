import { testGroup } from "evmfill";

export const eip1884 = testGroup().referenceSpec(1884, "e085625dc199b910230e28f8436661668741f8c6");

export const SLOAD_GAS = 800;
export const BALANCE_GAS = 700;
export const EXTCODEHASH_GAS = 700;
