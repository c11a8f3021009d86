import { expect, it } from "vitest";
import { failureOf, fillOne } from "../authoring/testdata/harness.js";
import { BlockException, type BlockSpec, blockchainTest, stateTest } from "../index.js";

const invalid: BlockSpec = { timestamp: 500, rlpModifier: { gasUsed: 1 }, exception: BlockException.INVALID_GAS_USED };
const chain = (...blocks: BlockSpec[]) =>
  blockchainTest("t")
    .verifySync()
    .define(() => ({ blocks }));

it("is the engine fixture, with an empty block on top of the last valid one", async () => {
  const filled = await fillOne(chain({ timestamp: 100 }, invalid), "Amsterdam");
  const { syncPayload, _info, ...rest } = filled.blockchain_test_sync;
  expect(filled.blockchain_test_engine).toEqual({ ...rest, _info: expect.anything() });
  expect(syncPayload.validationError).toBeUndefined();
  expect(syncPayload.params[0]).toMatchObject({
    parentHash: rest.lastblockhash,
    blockNumber: "0x2",
    timestamp: "0x70",
    transactions: [],
  });
});

it("is written only under the marker, and only where there is an engine API", async () => {
  const hasSync = async (test: Parameters<typeof fillOne>[0], fork: string) =>
    "blockchain_test_sync" in (await fillOne(test, fork));
  const transfer = (builder: ReturnType<typeof stateTest>) =>
    builder.define(({ pre }) => ({ tx: { sender: pre.fundEoa() } }));
  expect(await hasSync(transfer(stateTest("t").verifySync()), "Paris")).toBe(true);
  expect(await hasSync(transfer(stateTest("t").verifySync()), "London")).toBe(false);
  expect(await hasSync(transfer(stateTest("t")), "Paris")).toBe(false);
});

it("needs a valid block", async () => {
  expect(await failureOf(chain(invalid), "Prague")).toContain("verifySync: the chain has no valid block");
});
