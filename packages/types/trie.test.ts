import { MerklePatriciaTrie } from "@ethereumjs/mpt";
import fc from "fast-check";
import { expect, it, vi } from "vitest";
import { type Account, changedAlloc, changedStorage, EMPTY_ACCOUNT, type StorageMap, stateRoot } from "./account.js";
import { bigIntToBytes, bytesToHex, hexToBytes, wordToAddress } from "./bytes.js";
import * as hashing from "./hashing.js";
import { changeTrie, findInTrie, Leaf, type Trie, trieRoot } from "./trie.js";

vi.mock("./hashing.js", { spy: true });

// Few nibbles and short values make extensions, inlined nodes and branches that collapse.
const path = fc
  .array(fc.constantFrom("0", "1", "f"), { minLength: 6, maxLength: 6 })
  .map((nibbles) => nibbles.join(""));
const value = fc.option(fc.uint8Array({ minLength: 1, maxLength: 40 }), { freq: 2, nil: undefined });

it("every version of a trie keeps the root that EthereumJS gives it", async () => {
  const rounds = fc.array(fc.uniqueArray(fc.tuple(path, value), { selector: ([key]) => key, maxLength: 12 }));
  const property = fc.asyncProperty(rounds, fc.array(fc.nat()), async (batches, removals) => {
    const theirs = new MerklePatriciaTrie();
    const held = new Map<string, Uint8Array | undefined>();
    const versions: [Trie<Uint8Array>, string][] = [];
    let ours: Trie<Uint8Array>;
    for (const batch of batches) {
      const changes = new Map(batch);
      for (const pick of held.size > 0 ? removals.splice(0, 3) : [])
        changes.set([...held.keys()][pick % held.size], undefined);
      ours = changeTrie(
        ours,
        [...changes].map(([key, bytes]) => (bytes ? new Leaf(key, bytes, (same) => same) : { path: key })),
      );
      for (const [key, bytes] of changes) {
        held.set(key, bytes);
        await (bytes ? theirs.put(hexToBytes(`0x${key}`), bytes) : theirs.del(hexToBytes(`0x${key}`)));
      }
      for (const [key, bytes] of held) expect(findInTrie(ours, key)).toBe(bytes);
      versions.push([ours, bytesToHex(theirs.root())]);
      expect(trieRoot(ours)).toBe(bytesToHex(theirs.root()));
    }
    for (const [trie, root] of versions) expect(trieRoot(trie)).toBe(root);
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

const ADDRESS = wordToAddress(1n);
const rootWith = (storage: StorageMap) => stateRoot(new Map([[ADDRESS, { ...EMPTY_ACCOUNT, storage }]]));

it("storage reads, counts and hashes as a plain map does, while it grows and shrinks", () => {
  const change = fc.tuple(fc.bigInt(0n, 60n), fc.option(fc.bigInt(1n, 9n), { freq: 2, nil: undefined }));
  const batches = fc.array(fc.uniqueArray(change, { selector: ([slot]) => slot, maxLength: 61, size: "max" }));
  const property = fc.property(batches, (all) => {
    const plain = new Map<bigint, bigint>();
    let storage: StorageMap = new Map();
    for (const batch of all) {
      storage = changedStorage(storage, batch);
      for (const [slot, word] of batch) word ? plain.set(slot, word) : plain.delete(slot);
      expect(new Map(storage)).toEqual(plain);
      expect(storage.size).toBe(plain.size);
      for (const [slot] of batch) expect(storage.get(slot)).toBe(plain.get(slot));
      expect(rootWith(storage)).toBe(rootWith(new Map(plain)));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

it("one more slot and account in a large state need a few hashes", () => {
  const many = Array.from({ length: 4096 }, (_, index) => BigInt(index + 1));
  const storage = new Map(many.map((slot) => [slot, 1n]));
  const alloc = new Map<`0x${string}`, Account>(
    many.map((n) => [wordToAddress(n), { ...EMPTY_ACCOUNT, code: bigIntToBytes(n) }]),
  );
  alloc.set(ADDRESS, { ...EMPTY_ACCOUNT, storage });
  const before = stateRoot(alloc);

  vi.mocked(hashing.keccak256).mockClear();
  const changed = { ...EMPTY_ACCOUNT, storage: changedStorage(storage, [[0n, 1n]]) };
  const after = changedAlloc(alloc, [
    [ADDRESS, changed],
    [wordToAddress(0n), EMPTY_ACCOUNT],
  ]);
  expect(stateRoot(after)).not.toBe(before);
  expect(vi.mocked(hashing.keccak256).mock.calls.length).toBeGreaterThan(5);
  expect(vi.mocked(hashing.keccak256).mock.calls.length).toBeLessThan(25);
});
