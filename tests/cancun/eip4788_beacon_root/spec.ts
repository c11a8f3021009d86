import { testGroup } from "evmfill";

export const eip4788 = testGroup().referenceSpec(4788, "efcac43ef9aadd87dd4e0a2fbd14d5d1317eddf3");

export const BEACON_ROOTS_ADDRESS = "0x000f3df6d732807ef1319fb7b8bb8522d0beac02";
export const SYSTEM_ADDRESS = "0xfffffffffffffffffffffffffffffffffffffffe";
export const HISTORY_BUFFER_LENGTH = 8191;
export const SYSTEM_CALL_GAS = 30_000_000;
