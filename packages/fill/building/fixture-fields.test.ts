/** The fields whose presence EEST decides by a rule of its own. */
import { expect, it } from "vitest";
import { fillOne } from "../authoring/testdata/harness.js";
import { BlockException, blockchainTest, stateTest, TransactionException, type TransactionSpec } from "../index.js";

const foreign = { chainId: 9, error: TransactionException.INVALID_CHAINID };

it.each<[TransactionSpec, string | undefined]>([
  [{ type: 0, ...foreign }, "0x09"],
  [{ type: 2, ...foreign }, "0x09"],
  [{ type: 0 }, "0x01"],
  [{ type: 2 }, "0x01"],
  [{ type: 0, protected: false }, undefined],
])("a state fixture's transaction %j has the chain id %s", async (tx, chainId) => {
  const test = stateTest("t").define(({ pre }) => ({ tx: { sender: pre.fundEoa(), ...tx } }));
  const { transaction } = (await fillOne(test, "Prague")).state_test;
  expect(transaction.chainId).toBe(chainId);
  expect(Object.keys(transaction)[0]).toBe(chainId ? "chainId" : "nonce");
});

it("a block has receipts exactly when a transaction of it ran", async () => {
  const test = blockchainTest("t").define(({ pre }) => {
    const sender = pre.fundEoa();
    const rejected = { sender, nonce: 9, error: TransactionException.NONCE_MISMATCH_TOO_HIGH };
    return {
      blocks: [
        {},
        { txs: [{ sender }] },
        { txs: [{ sender }], rlpModifier: { gasUsed: 1 }, exception: BlockException.INVALID_GAS_USED },
        { txs: [{ sender }, rejected] },
        { txs: [rejected] },
      ],
    };
  });
  const { blocks } = (await fillOne(test, "Prague")).blockchain_test;
  const decoded = blocks.map((block) => ("expectException" in block ? block.rlp_decoded : block));
  expect(decoded.map((block) => block?.receipts?.length)).toEqual([undefined, 1, 1, 1, undefined]);
});
