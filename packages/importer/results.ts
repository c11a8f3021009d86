/** The values by which a filled test is compared with its source. */
import { type BlockchainFixture, blockHashIn, type StatePostJson } from "../fixtures/index.js";
import { type Hex, keccakHash, parseBytes, ZERO_HASH } from "../types/index.js";

export function stateResults({ txbytes, hash, logs }: StatePostJson): Record<string, Hex> {
  const all = { "the transaction's bytes": txbytes, "the state root": hash, "the hash of the logs": logs };
  const stated = Object.entries(all).filter(
    ([, value]) => typeof value === "string" && value !== "0x" && value !== ZERO_HASH,
  );
  return Object.fromEntries(
    stated.map(([name, value]) => [
      name,
      String(value)
        .toLowerCase()
        .replace(/^(0x)?/, "0x") as Hex,
    ]),
  );
}

/** A block's hash covers its roots. Its bytes add the transactions of an invalid one. */
export function chainResults({ blocks }: BlockchainFixture): Record<string, Hex> {
  return Object.fromEntries(
    blocks.flatMap(({ rlp }, index) => [
      [`the hash of blocks[${index}]`, blockHashIn(rlp) ?? ZERO_HASH],
      [`the bytes of blocks[${index}]`, keccakHash(parseBytes(rlp, `blocks[${index}].rlp`))],
    ]),
  );
}
