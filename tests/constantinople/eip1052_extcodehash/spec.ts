import { testGroup } from "evmfill";

export const eip1052 = testGroup().referenceSpec(1052, "2dcbc7ce1563e9624e137e9d447374600af876fa");

export const EXTCODEHASH_GAS = 400;
export const EMPTY_CODE_HASH = "0xc5d2460186f7233c927e7db2dcc703c0e500b653ca82273b7bfad8045d85a470";
