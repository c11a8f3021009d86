import { defineEip } from "../eip.js";

/** EIP-1884: repricing of opcodes that depend on trie size. */
export const eip1884 = defineEip(1884, {
  gas: { sload: 800, balance: 700, extCodeHash: 700 },
  opcodes: ["SELFBALANCE"],
});
