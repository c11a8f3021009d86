/**
 * Roots of Merkle Patricia tries, built in one pass from sorted keys. No node is kept.
 * https://ethereum.github.io/yellowpaper/paper.pdf, appendix D
 */
import { ascending, bytesToHex, EMPTY_BYTES, type Hash, hexToBytes } from "./bytes.js";
import { keccak256, keccakHash } from "./hashing.js";
import { EncodedRlp, encodeRlp, type RlpInput } from "./rlp.js";

export const EMPTY_TRIE_ROOT: Hash = "0x56e81f171bcc55a6ff8345e692c0f86e5b48e01b996cadc001622fb5e363b421";

/** One value under its key. An entry that is used again, in a later root, is not hashed again. */
export class TrieEntry {
  private leafDepth = -1;
  private leafReference: RlpInput = EMPTY_BYTES;

  /** @param path The key as hex digits, one a nibble. No path in a trie may be a prefix of another. */
  constructor(
    readonly path: string,
    private readonly value: Uint8Array,
  ) {}

  encodeLeaf(depth: number): Uint8Array {
    return encodeRlp([packPath(this.path.slice(depth), 2), this.value]);
  }

  referenceAt(depth: number): RlpInput {
    if (depth !== this.leafDepth) {
      this.leafReference = reference(this.encodeLeaf(depth));
      this.leafDepth = depth;
    }
    return this.leafReference;
  }
}

/** The hex-prefix encoding. The flag is 2 for a leaf and 0 for an extension. */
function packPath(nibbles: string, flag: number): Uint8Array {
  return hexToBytes(nibbles.length & 1 ? `0x${flag + 1}${nibbles}` : `0x${flag}0${nibbles}`);
}

function reference(node: Uint8Array): RlpInput {
  return node.length < 32 ? new EncodedRlp(node) : keccak256(node);
}

function encodeNode(entries: readonly TrieEntry[], start: number, end: number, depth: number): Uint8Array {
  const first = entries[start] as TrieEntry;
  if (end - start === 1) return first.encodeLeaf(depth);

  const lastPath = (entries[end - 1] as TrieEntry).path;
  let shared = depth;
  while (shared < lastPath.length && first.path[shared] === lastPath[shared]) shared++;
  if (shared > depth) {
    return encodeRlp([packPath(lastPath.slice(depth, shared), 0), reference(encodeNode(entries, start, end, shared))]);
  }

  const branch = new Array<RlpInput>(17).fill(EMPTY_BYTES);
  for (let from = start, to = start; from < end; from = to) {
    const entry = entries[from] as TrieEntry;
    const nibble = entry.path.charAt(depth);
    while (to < end && (entries[to] as TrieEntry).path[depth] === nibble) to++;
    branch[Number.parseInt(nibble, 16)] =
      to - from === 1 ? entry.referenceAt(depth + 1) : reference(encodeNode(entries, from, to, depth + 1));
  }
  return encodeRlp(branch);
}

/** Sorts `entries` in place. */
export function trieRoot(entries: TrieEntry[]): Hash {
  if (entries.length === 0) return EMPTY_TRIE_ROOT;
  entries.sort((a, b) => ascending(a.path, b.path));
  return keccakHash(encodeNode(entries, 0, entries.length, 0));
}

/** The root of a block's transactions, receipts or withdrawals, each keyed by its position. */
export function listRoot(values: readonly Uint8Array[]): Hash {
  return trieRoot(values.map((value, index) => new TrieEntry(bytesToHex(encodeRlp(index)).slice(2), value)));
}
