import { testGroup } from "evmfill";

export const eip2935 = testGroup().referenceSpec(2935, "b2cc9732192c8726ae3497f83abb2fe6214ad9a3");

export const HISTORY_STORAGE_ADDRESS = "0x0000f90827f1c53a10cb7a02335b175320002935";
export const BLOCKHASH_SERVE_WINDOW = 256;
export const HISTORY_SERVE_WINDOW = 8_191;
