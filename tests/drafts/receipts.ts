import { createMPT } from "@ethereumjs/mpt";
import { RLP } from "@ethereumjs/rlp";
import type { Hex } from "evmfill";

/** The root of legacy receipts with these fields, by a library that shares no code with the filler. */
export async function receiptsRoot(receipts: readonly Parameters<typeof RLP.encode>[0][]): Promise<Hex> {
  const trie = await createMPT();
  for (const [index, receipt] of receipts.entries()) await trie.put(RLP.encode(index), RLP.encode(receipt));
  return `0x${Buffer.from(trie.root()).toString("hex")}`;
}
