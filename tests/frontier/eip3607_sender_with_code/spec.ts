import { testGroup } from "evmfill";

export const eip3607 = testGroup().referenceSpec(3607, "6d604006d60d277761e24f86830760da1fd16c40");
