import { testGroup } from "evmfill";

export const eip1153 = testGroup().referenceSpec(1153, "1eb863b534a5a3e19e9c196ab2a7f3db4bb9da17");

export const TSTORE_GAS = 100;
export const TLOAD_GAS = 100;
