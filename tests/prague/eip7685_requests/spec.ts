import { testGroup } from "evmfill";

export const eip7685 = testGroup().referenceSpec(7685, "fd13f71d65ccd0cc0e9f963cfbbe8e8684a851af");

/** The SHA-256 of nothing. */
export const EMPTY_REQUESTS_HASH = "0xe3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855";
