import { testGroup } from "evmfill";

export const eip8037 = testGroup().referenceSpec(8037, "45c07a4ad2b050eb3638f890f40dc01add2bcfb1");

/** The cost per state byte. */
export const CPSB = 1_530;
export const NEW_SLOT_GAS = 64 * CPSB;
export const NEW_ACCOUNT_GAS = 120 * CPSB;
export const DELEGATION_GAS = 23 * CPSB;
export const CODE_HASH_WORD_GAS = 6;
export const SYSTEM_CALL_GAS = 30_000_000;
export const SYSTEM_MAX_SSTORES_PER_CALL = 16;
export const TX_MAX_GAS_LIMIT = 2 ** 24;
/** geth's bound on a transaction's gas limit. The text has none. */
export const TX_MAX_TOTAL_GAS_LIMIT = 2 ** 32 - 1;
