import { testGroup } from "evmfill";

export const eip7691 = testGroup().referenceSpec(7691, "2bbc7d20da59c7ceb85736a47b1c75d2afdcc7ef");

export const MAX_BLOBS_PER_BLOCK = 9;
export const TARGET_BLOBS_PER_BLOCK = 6;
export const BLOB_BASE_FEE_UPDATE_FRACTION = 5_007_716n;
