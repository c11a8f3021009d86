import { testGroup } from "evmfill";

export const eip7981 = testGroup().referenceSpec(7981, "8da3cf91d4bc688c43cc25f2f03b7c86c7bbc257");

export const ADDRESS_DATA_COST = 1_280;
export const STORAGE_KEY_DATA_COST = 2_048;
