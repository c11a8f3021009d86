import { testGroup } from "evmfill";

export const eip2028 = testGroup().referenceSpec(2028, "707e63ce5bd00a70bca2b136410e00700e492eaf");

export const ZERO_BYTE_GAS = 4;
export const NONZERO_BYTE_GAS = 16;
