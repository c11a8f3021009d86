import { testGroup } from "evmfill";

export const eip2930 = testGroup().referenceSpec(2930, "c9db53a936c5c9cbe2db32ba0d1b86c4c6e73534");

export const ACCESS_LIST_ADDRESS_COST = 2_400;
export const ACCESS_LIST_STORAGE_KEY_COST = 1_900;
