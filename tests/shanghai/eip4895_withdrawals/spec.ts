import { testGroup } from "evmfill";

export const eip4895 = testGroup().referenceSpec(4895, "81af3b60b632bc9c03513d1d137f25410e3f4d34");

/** The root of a trie with no withdrawals. */
export const EMPTY_ROOT = "0x56e81f171bcc55a6ff8345e692c0f86e5b48e01b996cadc001622fb5e363b421";
