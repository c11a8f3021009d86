import { DasContextJs } from "@crate-crypto/node-eth-kzg";
import { expect, it } from "vitest";
import { getFork } from "../../forks/index.js";
import { bytesToHex } from "../../types/index.js";
import { fillOne } from "../authoring/testdata/harness.js";
import { blockchainTest, makeBlob, Op, TransactionException } from "../index.js";

it("commits to an empty blob with the point at infinity", async () => {
  const blob = await makeBlob(getFork("Cancun"), { data: "0x" });
  expect([blob.commitment, ...blob.proofs].map(bytesToHex)).toEqual(Array(2).fill(`0xc0${"00".repeat(47)}`));
  expect(blob.versionedHash).toBe("0x010657f37554c781402a22917dee2f75def7ab966d7b770905398eba3c444014");
});

it("gives proofs that hold, of the kind that the fork uses", async () => {
  const verifier = DasContextJs.create({ usePrecomp: false });
  const { data, commitment, proofs } = await makeBlob(getFork("Prague"), { seed: 1 });
  expect(proofs.map((proof) => verifier.verifyBlobKzgProof(data, commitment, proof))).toEqual([true]);
  const cellProofs = [...(await makeBlob(getFork("Osaka"), { seed: 1 })).proofs];
  const indices = Array.from({ length: 128 }, (_, index) => index);
  const commitments = indices.map(() => commitment);
  expect(verifier.verifyCellKzgProofBatch(commitments, indices, verifier.computeCells(data), cellProofs)).toBe(true);
});

it("refuses data that is no blob", async () => {
  await expect(makeBlob(getFork("Cancun"), { data: `0x${"ff".repeat(32)}` })).rejects.toThrow("modulus");
  await expect(makeBlob(getFork("Cancun"), { data: new Uint8Array(131_073) })).rejects.toThrow("131072");
});

it("gives a transaction its blobs' hashes, and wraps it on request", async () => {
  const test = blockchainTest("t").define(async ({ pre, fork }) => {
    const blob = await makeBlob(fork, { data: "0x" });
    const to = pre.deployContract({ code: Op.SSTORE(0, Op.BLOBHASH(0)) });
    const tx = { sender: pre.fundEoa(), to, blobs: [blob] };
    const wrapped = { ...tx, wrappedBlobTransaction: true, error: TransactionException.TYPE_3_TX_WITH_FULL_BLOBS };
    return { blocks: [{ txs: [wrapped] }, { txs: [tx] }], post: { [to]: { storage: { 0: blob.versionedHash } } } };
  });
  const sizes = (await fillOne(test)).blockchain_test.blocks.map((block) => block.rlp.length / 2 > 131_072);
  expect(sizes).toEqual([true, false]);
});
