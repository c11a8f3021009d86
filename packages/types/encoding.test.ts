import { createMPT } from "@ethereumjs/mpt";
import { RLP } from "@ethereumjs/rlp";
import { createTxFromRLP } from "@ethereumjs/tx";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fixtureHash } from "../fixtures/index.js";
import { checkBlockAccessListOrder, decodeBlockAccessList, encodeBlockAccessList } from "./block-access-list.js";
import { bytesToHex, EMPTY_BYTES, evenHex, hexToBytes, ZERO_ADDRESS } from "./bytes.js";
import { catchRejection, Rejection, TransactionException } from "./exceptions.js";
import { keccak256 } from "./hashing.js";
import { addressOfKey, create2Address, createAddress } from "./keys.js";
import { encodeRlp } from "./rlp.js";
import { nativeCurve, portableCurve } from "./secp256k1.js";
import { encodeTransaction, signTransaction, transactionSender, type UnsignedTransaction } from "./transaction.js";
import { decodeTransaction } from "./transaction-decoding.js";
import { changeTrie, Leaf, listRoot, trieRoot } from "./trie.js";

const seeded = { seed: 1, numRuns: 60 };
const KEY = "0x45a915e4d060149eb4365960e6a7a45f334393093061116b197e3240065ff2d8";
const SENDER = "0xa94f5374fce5edbc8e2a8697c15331677e6ebf0b";

describe("RLP", () => {
  it("encodes as @ethereumjs/rlp does", () => {
    const { item } = fc.letrec((tie) => ({
      item: fc.oneof(
        { depthSize: "small" },
        fc.uint8Array({ maxLength: 300, size: "max" }),
        fc.uint8Array({ maxLength: 1 }),
        fc.bigInt(0n, 2n ** 256n),
        fc.array(tie("item")),
      ),
    }));
    fc.assert(
      fc.property(item, (value) => bytesToHex(encodeRlp(value as never)) === bytesToHex(RLP.encode(value as never))),
      { ...seeded, numRuns: 300 },
    );
  });

  it("writes zero as the empty string, and fixtures' numbers with an even number of digits", () => {
    expect(bytesToHex(encodeRlp(0))).toBe("0x80");
    expect([0, 1000, 255].map(evenHex)).toEqual(["0x00", "0x03e8", "0xff"]);
  });
});

describe("trie roots equal those of @ethereumjs/mpt", () => {
  const rootOf = async (entries: [Uint8Array, Uint8Array][]) => {
    const trie = await createMPT();
    for (const [key, value] of entries) await trie.put(key, value);
    return bytesToHex(trie.root());
  };

  it("for short keys with shared prefixes and nodes small enough to embed", async () => {
    const key = fc
      .array(fc.constantFrom(0x00, 0x01, 0x10, 0xff), { minLength: 3, maxLength: 3 })
      .map((bytes) => Uint8Array.from(bytes));
    const entries = fc.uniqueArray(fc.tuple(key, fc.uint8Array({ minLength: 1, maxLength: 40 })), {
      selector: ([bytes]) => bytesToHex(bytes),
    });
    const property = fc.asyncProperty(entries, async (pairs) => {
      const ours = pairs.map(([bytes, value]) => new Leaf(bytesToHex(bytes).slice(2), value, (same) => same));
      // The first root leaves each entry's cache at another depth.
      trieRoot(changeTrie(undefined, ours.slice(0, 2)));
      return trieRoot(changeTrie(undefined, ours)) === (await rootOf(pairs));
    });
    await fc.assert(property, seeded);
  });

  it.each([0, 1, 2, 129, 300])("for a list of %i items", async (length) => {
    const values = Array.from({ length }, (_, index) => keccak256(encodeRlp(index)));
    expect(listRoot(values)).toBe(await rootOf(values.map((value, index) => [RLP.encode(index), value])));
  });
});

describe("transactions", () => {
  const call = { chainId: 1n, nonce: 3n, gasLimit: 50_000n, to: ZERO_ADDRESS, value: 1n, data: Uint8Array.of(0, 1) };
  const fees = { maxFeePerGas: 9n, maxPriorityFeePerGas: 1n, accessList: [] };
  const samples: UnsignedTransaction[] = [
    { ...call, type: 0, gasPrice: 1n },
    { ...call, type: 0, gasPrice: 1n, chainId: undefined, to: null },
    { ...call, type: 1, gasPrice: 1n, accessList: [{ address: SENDER, storageKeys: [KEY] }] },
    { ...call, ...fees, type: 2 },
    {
      ...call,
      ...fees,
      type: 4,
      authorizationList: [{ chainId: 0n, address: SENDER, nonce: 0n, yParity: 1n, r: 1n, s: 2n }],
    },
  ];

  it.each(samples)("of type $type decode to what was signed, here and in @ethereumjs/tx", (unsigned) => {
    const signed = signTransaction(unsigned, KEY);
    const decoded = decodeTransaction(encodeTransaction(signed));
    expect(decoded).toEqual(signed);
    expect(transactionSender(decoded)).toBe(SENDER);
    expect(createTxFromRLP(encodeTransaction(signed)).getSenderAddress().toString()).toBe(SENDER);
  });

  it("recover another sender once a field has changed", () => {
    const signed = signTransaction(samples[0] as UnsignedTransaction, KEY);
    expect(transactionSender({ ...signed, value: 2n })).not.toBe(SENDER);
  });

  it("with a leading zero in an integer are rejected", () => {
    const outcome = catchRejection(() =>
      decodeTransaction(encodeRlp(["0x0001", 1, 21_000, ZERO_ADDRESS, 0, "0x", 27, 1, 1])),
    );
    expect(outcome).toMatchObject({ exception: TransactionException.RLP_LEADING_ZEROS_NONCE });
  });

  it("made of any bytes are decoded or rejected, and never crash the decoder", () => {
    const valid = encodeTransaction(signTransaction(samples[4] as UnsignedTransaction, KEY));
    const damaged = fc.tuple(fc.nat(valid.length - 1), fc.nat(255)).map(([index, byte]) => valid.with(index, byte));
    const property = fc.property(fc.oneof(damaged, fc.uint8Array()), (bytes) => {
      const outcome = catchRejection(() => decodeTransaction(bytes));
      return outcome instanceof Rejection || bytesToHex(encodeTransaction(outcome)) === bytesToHex(bytes);
    });
    fc.assert(property, { ...seeded, numRuns: 2000 });
  });
});

describe("keys", () => {
  it("give the same bytes on the native and the portable curve", () => {
    const [native, portable] = [nativeCurve(), portableCurve()];
    const property = fc.property(fc.uint8Array(), (seed) => {
      const [key, digest] = [keccak256(seed), keccak256(keccak256(seed))];
      const { signature, recid } = native.sign(digest, key);
      expect(portable.sign(digest, key)).toEqual({ signature, recid });
      expect([
        native.recover(digest, signature, recid),
        portable.recover(digest, signature, recid),
        portable.publicKey(key),
      ]).toEqual(Array(3).fill(native.publicKey(key)));
    });
    fc.assert(property, { ...seeded, numRuns: 10 });
  });

  it("give known addresses", () => {
    expect(addressOfKey(KEY)).toBe(SENDER);
    expect(createAddress(SENDER, 0n)).toBe("0x6295ee1b4f6dd65047762f924ecd367c17eabf8f");
    // The first example of EIP-1014.
    expect(create2Address(ZERO_ADDRESS, 0n, hexToBytes("0x00"))).toBe("0x4d1a2e2bb4f88f0250f26ffff098b0b30b26bf38");
  });
});

describe("block access lists", () => {
  const account = {
    address: SENDER,
    nonceChanges: [{ blockAccessIndex: 1, postNonce: 1n }],
    balanceChanges: [{ blockAccessIndex: 0, postBalance: 0n }],
    codeChanges: [{ blockAccessIndex: 2, newCode: EMPTY_BYTES }],
    storageChanges: [{ slot: 1n, slotChanges: [{ blockAccessIndex: 1, postValue: 0n }] }],
    storageReads: [0n, 2n],
  } as const;

  it("decode to what was encoded", () => {
    expect(decodeBlockAccessList(encodeBlockAccessList([account]))).toEqual([account]);
    expect(() => checkBlockAccessListOrder([account])).not.toThrow();
  });

  it.each([
    ["addresses", [account, { ...account, address: ZERO_ADDRESS }]],
    ["read slots", [{ ...account, storageReads: [2n, 0n] }]],
    ["nonce changes", [{ ...account, nonceChanges: [...account.nonceChanges, ...account.nonceChanges] }]],
    ["both read and written", [{ ...account, storageReads: [1n] }]],
    ["has no changes", [{ ...account, storageChanges: [{ slot: 1n, slotChanges: [] }] }]],
  ])("are refused for their %s", (cause, list) => {
    expect(() => checkBlockAccessListOrder(list)).toThrow(cause);
  });
});

it("hashes a fixture as EEST does, without its _info", () => {
  expect(fixtureHash({ b: [1, true], a: "0x00", _info: {} })).toBe(
    "0x960f517bb83a8b3e2196430c35216357e149df3cd0171897b0659ee9a8fa844c",
  );
});
