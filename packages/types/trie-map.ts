/**
 * Maps that never change and have a Merkle root: a state, or an account's storage. Any `ReadonlyMap` is one. A small
 * one is copied to make the next; a large one is kept in its trie, which its successors share.
 */

import type { Hash } from "./bytes.js";
import { changeTrie, findInTrie, itemsOfTrie, type Leaf, type Trie, trieRoot } from "./trie.js";

/** Up to this size, a copy and a whole new trie are as quick as a change to one, and look-ups need no hash. */
const SMALL_SIZE = 24;

/** How one kind of map goes into a trie. */
export interface TrieLayout<Key, Value> {
  pathOf(key: Key): string;
  leafOf(key: Key, value: Value): Leaf<[Key, Value]>;
}

/** It iterates in the order of the hashed keys. */
class TrieMap<Key, Value> implements ReadonlyMap<Key, Value> {
  constructor(
    readonly trie: Trie<[Key, Value]>,
    readonly size: number,
    private readonly layout: TrieLayout<Key, Value>,
  ) {}

  get(key: Key): Value | undefined {
    return findInTrie(this.trie, this.layout.pathOf(key))?.[1];
  }

  has(key: Key): boolean {
    return this.get(key) !== undefined;
  }

  entries() {
    return itemsOfTrie(this.trie).values();
  }

  keys() {
    return Array.from(this, ([key]) => key).values();
  }

  values() {
    return Array.from(this, ([, value]) => value).values();
  }

  [Symbol.iterator]() {
    return this.entries();
  }

  forEach(visit: (value: Value, key: Key, map: ReadonlyMap<Key, Value>) => void): void {
    for (const [key, value] of this) visit(value, key, this);
  }
}

export class TrieMaps<Key, Value> {
  /** A large pre-state serves many tests and formats. */
  private readonly tries = new WeakMap<ReadonlyMap<Key, Value>, Trie<[Key, Value]>>();

  constructor(private readonly layout: TrieLayout<Key, Value>) {}

  private trieOf(map: ReadonlyMap<Key, Value>): Trie<[Key, Value]> {
    if (map instanceof TrieMap) return map.trie;
    const build = () =>
      changeTrie(
        undefined,
        Array.from(map, ([key, value]) => this.layout.leafOf(key, value)),
      );
    if (map.size <= SMALL_SIZE) return build();
    if (!this.tries.has(map)) this.tries.set(map, build());
    return this.tries.get(map);
  }

  root(map: ReadonlyMap<Key, Value>): Hash {
    return trieRoot(this.trieOf(map));
  }

  /** The map after changes to distinct keys. Undefined removes a key. With no change it is `map` itself. */
  changed(
    map: ReadonlyMap<Key, Value>,
    changes: readonly (readonly [Key, Value | undefined])[],
  ): ReadonlyMap<Key, Value> {
    if (changes.length === 0) return map;
    if (map.size + changes.length <= SMALL_SIZE) {
      const copy = new Map(map);
      for (const [key, value] of changes) {
        if (value === undefined) copy.delete(key);
        else copy.set(key, value);
      }
      return copy;
    }
    const { layout } = this;
    const trie = this.trieOf(map);
    let { size } = map;
    const inTrie = changes.map(([key, value]) => {
      const change = value === undefined ? { path: layout.pathOf(key) } : layout.leafOf(key, value);
      size += Number(value !== undefined) - Number(findInTrie(trie, change.path) !== undefined);
      return change;
    });
    return new TrieMap(changeTrie(trie, inTrie), size, layout);
  }
}
