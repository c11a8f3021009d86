import { type Address, testGroup } from "evmfill";

export const eip7928 = testGroup().referenceSpec(7928, "d6f0b763bcb92d19ea342d3e09550853c741246e");

/** A list may hold one address or slot for this much of the block's gas limit. */
export const ITEM_COST = 2_000;

export const SYSTEM_ADDRESS: Address = "0xfffffffffffffffffffffffffffffffffffffffe";
export const BEACON_ROOTS: Address = "0x000f3df6d732807ef1319fb7b8bb8522d0beac02";
export const BLOCK_HASHES: Address = "0x0000f90827f1c53a10cb7a02335b175320002935";
/** The length of both contracts' ring buffers. */
export const RING_LENGTH = 8_191;
/** What an empty block lists: two contracts with three slots between them, and four queues with four slots each. */
export const SYSTEM_ITEMS = 2 + 3 + 4 * (1 + 4);

export const CALL_STIPEND = 2_300;
export const SELFDESTRUCT_GAS = 5_000;
