import { testGroup } from "evmfill";

export const eip160 = testGroup().referenceSpec(160, "0caf02b6b667781f8e7b87185145e942fc9c082a");

export const EXP_GAS = 10;
export const EXP_BYTE_GAS = 50;
