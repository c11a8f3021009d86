import { expect, it } from "vitest";
import { getFork } from "../../forks/index.js";
import { blockchainTest, Op, stateTest, TransactionException } from "../index.js";
import { fillAll, fillOne } from "./testdata/harness.js";

const chainid = stateTest("chainid")
  .validFrom("Istanbul")
  .withAllTxTypes()
  .define(({ pre, txType }) => {
    const contract = pre.deployContract({ code: Op.SSTORE(1, Op.CHAINID) });
    return {
      tx: { type: txType, sender: pre.fundEoa(), to: contract },
      post: { [contract]: { storage: { 1: 1 } } },
    };
  });

it.each(["Istanbul", "Berlin", "London", "Paris", "Cancun", "Prague", "Osaka", "Amsterdam"])(
  "fills every transaction type on %s",
  async (fork) => {
    expect(await fillAll(chainid, fork)).toHaveLength(getFork(fork).txTypes().length);
  },
);

it("gives ids and formats as EEST does", () => {
  const testCase = chainid.cases(getFork("Prague"))[2];
  expect(testCase?.formats.map((format) => testCase.id(format))).toEqual([
    "chainid[fork_Prague-state_test-tx_type_2]",
    "chainid[fork_Prague-blockchain_test_from_state_test-tx_type_2]",
    "chainid[fork_Prague-blockchain_test_engine_from_state_test-tx_type_2]",
    "chainid[fork_Prague-blockchain_test_engine_x_from_state_test-tx_type_2]",
  ]);
  expect(chainid.cases(getFork("London"))[0]?.formats).toEqual(["state_test", "blockchain_test"]);
  expect(chainid.location.file).toMatch(/examples\.test\.ts$/);
});

it("derives EEST's addresses and keys", async () => {
  const test = stateTest("vectors").define(({ pre }) => ({
    tx: { sender: pre.fundEoa(), to: pre.deployContract({ code: "0x4660015500" }) },
  }));
  const { transaction } = (await fillOne(test)).state_test;
  expect(transaction.to).toBe("0xe6597702901512e099b34854c9b8bc7463a39fde");
  expect(transaction.sender).toBe("0x1ad9bc24818784172ff393bb6f89f094d4d2ca29");
  expect(transaction.secretKey).toBe("0xd5373e4857dd9acbbcda42f603592bd9d3ef6e184948677074018970f7c292e3");
});

it.each(["Frontier", "Byzantium", "Osaka"])("fills a rejected transaction on %s", async (fork) => {
  const test = stateTest("intrinsic_gas")
    .validUntil("Osaka")
    .parametrize("shortfall", [0, 1])
    .define(({ pre, shortfall }) => {
      const sender = pre.fundEoa();
      const error = shortfall > 0 ? TransactionException.INTRINSIC_GAS_TOO_LOW : undefined;
      return {
        tx: { sender, gasLimit: 21_000 - shortfall, error },
        post: { [sender.address]: { nonce: error ? 0 : 1 } },
      };
    });
  const exceptions = (await fillAll(test, fork)).map((each) => each.state_test.post[fork]?.[0]?.expectException);
  expect(exceptions).toEqual([undefined, TransactionException.INTRINSIC_GAS_TOO_LOW]);
});

it("fills across a transition", async () => {
  const test = blockchainTest("push0_activates")
    .validAtTransitionTo("Shanghai")
    .define(({ pre }) => {
      const sender = pre.fundEoa();
      const contract = pre.deployContract({ code: [Op.PUSH0, Op.SSTORE(Op.TIMESTAMP, 1)] });
      return {
        blocks: [14_999, 15_000].map((timestamp) => ({ timestamp, txs: [{ sender, to: contract }] })),
        post: { [contract]: { storage: { 14999: 0, 15000: 1 } } },
      };
    });
  const { engineNewPayloads } = (await fillOne(test, "ParisToShanghaiAtTime15k")).blockchain_test_engine;
  expect(engineNewPayloads.map((payload) => payload.newPayloadVersion)).toEqual(["1", "2"]);
});
