import { testGroup } from "evmfill";

export const eip7928 = testGroup().referenceSpec(7928, "d6f0b763bcb92d19ea342d3e09550853c741246e");

/** A list may hold one address or slot for this much of the block's gas limit. */
export const ITEM_COST = 2_000;
