import { testGroup } from "evmfill";

export const eip7709 = testGroup().referenceSpec(7709, "0c7c4c625efdd4e0a8932f38d005c39463284cf1").validFrom("EIP7709");

export const HISTORY_STORAGE_ADDRESS = "0x0000f90827f1c53a10cb7a02335b175320002935";
export const BLOCKHASH_SERVE_WINDOW = 256;
export const HISTORY_SERVE_WINDOW = 8191;
export const BLOCKHASH_GAS = 20;
export const COLD_SLOAD_GAS = 2_100;
export const WARM_SLOAD_GAS = 100;
