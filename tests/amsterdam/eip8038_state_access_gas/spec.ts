import { testGroup } from "evmfill";

export const eip8038 = testGroup().referenceSpec(8038, "fc2322854d047ba1fd6e3ae9e61fb7a915535cb7");

export const COLD_ACCOUNT_ACCESS = 3_000;
export const COLD_STORAGE_ACCESS = 2_100;
export const WARM_ACCESS = 100;
export const ACCOUNT_WRITE = 9_000;
export const STORAGE_WRITE = 10_000;
export const CREATE_ACCESS = 12_000;
export const STORAGE_CLEAR_REFUND = 11_616;
export const ACCESS_LIST_ADDRESS_COST = 2_900;
export const ACCESS_LIST_STORAGE_KEY_COST = 2_000;
