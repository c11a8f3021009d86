/**
 * Merkle Patricia tries. A node never changes and keeps its hash, and a change copies only the nodes on its path, so
 * a new root costs what was changed. Extension nodes are not stored: one is implied wherever a branch lies deeper
 * than just below its parent. https://ethereum.github.io/yellowpaper/paper.pdf, appendix D
 */
import { ascending, bytesToHex, EMPTY_BYTES, type Hash, hexToBytes } from "./bytes.js";
import { keccak256, keccakHash } from "./hashing.js";
import { EncodedRlp, encodeRlp, type RlpInput } from "./rlp.js";

export const EMPTY_TRIE_ROOT: Hash = "0x56e81f171bcc55a6ff8345e692c0f86e5b48e01b996cadc001622fb5e363b421";

const LEAF_FLAG = 2;
const EXTENSION_FLAG = 0;

/** The hex-prefix encoding. */
function packPath(nibbles: string, flag: number): Uint8Array {
  return hexToBytes(nibbles.length & 1 ? `0x${flag + 1}${nibbles}` : `0x${flag}0${nibbles}`);
}

function reference(encoded: Uint8Array): RlpInput {
  return encoded.length < 32 ? new EncodedRlp(encoded) : keccak256(encoded);
}

function nibbleAt(path: string, depth: number): number {
  const character = path.charCodeAt(depth);
  return (character & 0xf) + 9 * (character >> 6);
}

abstract class Node {
  private referenceStart = -1;
  private cachedReference: RlpInput = EMPTY_BYTES;

  /**
   * @param path A key as hex digits, one a nibble: a leaf's own, or any below a branch.
   * @param depth How many nibbles of it all keys below this node share.
   */
  constructor(
    readonly path: string,
    readonly depth: number,
  ) {}

  /** The node when the `start` nibbles above it are its ancestors'. */
  abstract encodeFrom(start: number): Uint8Array;

  referenceFrom(start: number): RlpInput {
    if (start !== this.referenceStart) {
      this.cachedReference = reference(this.encodeFrom(start));
      this.referenceStart = start;
    }
    return this.cachedReference;
  }
}

/** An item under its path. No path in a trie may be the start of another. */
export class Leaf<Item> extends Node {
  constructor(
    path: string,
    readonly item: Item,
    private readonly encode: (item: Item) => Uint8Array,
  ) {
    super(path, path.length);
  }

  encodeFrom(start: number): Uint8Array {
    return encodeRlp([packPath(this.path.slice(start), LEAF_FLAG), this.encode(this.item)]);
  }
}

class Branch<Item> extends Node {
  constructor(
    path: string,
    depth: number,
    readonly children: readonly Trie<Item>[],
  ) {
    super(path, depth);
  }

  encodeFrom(start: number): Uint8Array {
    const { path, depth, children } = this;
    const items = new Array<RlpInput>(17).fill(EMPTY_BYTES);
    for (let nibble = 0; nibble < 16; nibble++)
      items[nibble] = children[nibble]?.referenceFrom(depth + 1) ?? EMPTY_BYTES;
    const branch = encodeRlp(items);
    return start === depth
      ? branch
      : encodeRlp([packPath(path.slice(start, depth), EXTENSION_FLAG), reference(branch)]);
  }
}

/** Undefined is the empty trie. */
export type Trie<Item> = Leaf<Item> | Branch<Item> | undefined;

/** A leaf to put in, or a bare path to take out. */
export type TrieChange<Item> = Leaf<Item> | { readonly path: string };

function sharedLength(a: string, b: string, limit: number): number {
  let length = 0;
  while (length < limit && a.charCodeAt(length) === b.charCodeAt(length)) length++;
  return length;
}

/** Applies the changes from `start` to `end`, which are sorted and not empty. */
function merge<Item>(node: Trie<Item>, changes: readonly TrieChange<Item>[], start: number, end: number): Trie<Item> {
  const first = changes[start] as TrieChange<Item>;
  const { path } = first;
  let depth =
    end - start === 1 ? path.length : sharedLength(path, (changes[end - 1] as typeof first).path, path.length);
  if (node) depth = sharedLength(path, node.path, Math.min(depth, node.depth));
  if (depth === path.length) return first instanceof Leaf ? first : undefined;

  const staysHere = node instanceof Branch && node.depth === depth;
  const children = staysHere ? node.children.slice() : new Array<Trie<Item>>(16).fill(undefined);
  if (node && !staysHere) children[nibbleAt(node.path, depth)] = node;
  for (let from = start, to = start; from < end; from = to) {
    const nibble = nibbleAt((changes[from] as typeof first).path, depth);
    while (to < end && nibbleAt((changes[to] as typeof first).path, depth) === nibble) to++;
    children[nibble] = merge(children[nibble], changes, from, to);
  }
  const firstChild = children.find(Boolean);
  // A branch that is left with one child gives way to it.
  return firstChild && firstChild !== children.findLast(Boolean) ? new Branch(path, depth, children) : firstChild;
}

/** A new trie; the old one stays as it is. Sorts `changes`, whose paths must differ, in place. */
export function changeTrie<Item>(trie: Trie<Item>, changes: TrieChange<Item>[]): Trie<Item> {
  changes.sort((a, b) => ascending(a.path, b.path));
  return changes.length === 0 ? trie : merge(trie, changes, 0, changes.length);
}

export function findInTrie<Item>(trie: Trie<Item>, path: string): Item | undefined {
  let node = trie;
  while (node instanceof Branch) node = node.children[nibbleAt(path, node.depth)];
  return node?.path === path ? node.item : undefined;
}

/** In the order of their paths. */
export function itemsOfTrie<Item>(trie: Trie<Item>, items: Item[] = []): Item[] {
  if (trie instanceof Branch) for (const child of trie.children) itemsOfTrie(child, items);
  else if (trie) items.push(trie.item);
  return items;
}

export function trieRoot<Item>(trie: Trie<Item>): Hash {
  return trie ? keccakHash(trie.encodeFrom(0)) : EMPTY_TRIE_ROOT;
}

const asItIs = (bytes: Uint8Array) => bytes;

/** The root of a block's transactions, receipts or withdrawals, each keyed by its position. */
export function listRoot(values: readonly Uint8Array[]): Hash {
  const leaves = values.map((value, index) => new Leaf(bytesToHex(encodeRlp(index)).slice(2), value, asItIs));
  return trieRoot(changeTrie(undefined, leaves));
}
