import { RLP } from "@ethereumjs/rlp";
import { concat, type Hex, keccak256, recoverAddress, toHex } from "viem";
import { expect, test } from "vitest";
import { failureOf, fillOne } from "../authoring/testdata/harness.js";
import { Eoa, stateTest, TransactionException, transactionTest } from "../index.js";

const [sender, signer] = [new Eoa(`0x${"01".repeat(32)}`), new Eoa(`0x${"02".repeat(32)}`)];
const error = TransactionException.TYPE_4_INVALID_AUTHORIZATION_FORMAT;
const txWith = (rlpModifier: object) => ({ sender, authorizationList: [{ signer, address: 1, rlpModifier }] });

/** Who signed a list that ends in a signature, by another library. */
async function signerOf(prefix: Hex, items: Uint8Array[]) {
  const [parity, r, s] = items.slice(-3) as [Uint8Array, Uint8Array, Uint8Array];
  const hash = keccak256(concat([prefix, toHex(RLP.encode(items.slice(0, -3)))]));
  return (
    await recoverAddress({ hash, signature: { r: toHex(r), s: toHex(s), yParity: parity.length } })
  ).toLowerCase();
}

test("a malformed authorization, and its transaction, are signed as they are encoded", async () => {
  const malformed = transactionTest("t").define(() => ({ tx: txWith({ nonce: "0x0001" }), error }));
  const { txbytes } = (await fillOne(malformed)).transaction_test;
  const items = RLP.decode(`0x${txbytes.slice(4)}`) as Uint8Array[];
  const [tuple = []] = items[9] as unknown as Uint8Array[][];
  expect(tuple[2]).toEqual(Uint8Array.of(0, 1));
  expect(await signerOf("0x05", tuple)).toBe(signer.address);
  expect(await signerOf("0x04", items)).toBe(sender.address);
});

test("a misspelt item of an authorization is named", async () => {
  expect(await failureOf(transactionTest("t").define(() => ({ tx: txWith({ nonc: 1 }), error })))).toContain(
    'tx.authorizationList[0].rlpModifier: unknown key "nonc"',
  );
});

test("a state fixture cannot hold a malformed authorization", async () => {
  expect(await failureOf(stateTest("t").define(() => ({ tx: { ...txWith({ nonce: [] }), error } })))).toContain(
    "write a blockchainTest or a transactionTest",
  );
});
