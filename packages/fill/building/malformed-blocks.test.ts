import { expect, it } from "vitest";
import { BlockException, TransactionException } from "../../types/index.js";
import { blockchainTest } from "../authoring/builders.js";
import { failureOf, fillOne } from "../authoring/testdata/harness.js";
import type { BlockSpec } from "../spec/block.js";
import type { TransactionSpec } from "../spec/transaction.js";

const executing = (tx: TransactionSpec) =>
  blockchainTest("t").define(({ pre }) => ({
    blocks: [{ txs: [{ sender: pre.fundEoa(), ...tx }], executeInvalidTransaction: true }],
  }));

it("a value that is too wide gives the state of its low bits", async () => {
  const wide = await fillOne(executing({ value: 2n ** 256n + 5n, error: TransactionException.VALUE_OVERFLOW }));
  const valid = await fillOne(
    blockchainTest("t").define(({ pre }) => ({ blocks: [{ txs: [{ sender: pre.fundEoa(), value: 5 }] }] })),
  );
  const stateRoot = valid.blockchain_test_engine.engineNewPayloads[0]?.params[0].stateRoot ?? "no root";
  expect(wide.blockchain_test.blocks[0]?.rlp).toContain(stateRoot.slice(2));
});

it("a transaction with too few fields cannot run", async () => {
  const test = executing({ rlpModifier: { s: null }, error: TransactionException.RLP_TOO_FEW_ELEMENTS });
  expect(await failureOf(test)).toContain("be able to run in spite of it");
});

it("omitFromBody takes only the fork's own lists, and only in an invalid block", async () => {
  const testOf = (block: BlockSpec) => blockchainTest("t").define(() => ({ blocks: [block] }));
  const block = { omitFromBody: ["withdrawals"], exception: BlockException.RLP_STRUCTURES_ENCODING };
  const { blockchain_test_engine } = await fillOne(testOf(block));
  expect(blockchain_test_engine.engineNewPayloads[0]?.params[0]).not.toHaveProperty("withdrawals");
  expect(await failureOf(testOf(block), "Paris")).toMatch(/omitFromBody\[0\].*it adds none/);
  expect(await failureOf(testOf({ omitFromBody: ["withdrawals"] }))).toContain("RLP_STRUCTURES_ENCODING");
});
