import fc from "fast-check";
import { expect, it } from "vitest";
import { defineEip, defineFork, getFork, nextDifficulty } from "../../forks/index.js";
import { Op } from "../../lang/index.js";
import { EMPTY_LIST_HASH } from "../../types/index.js";
import { stateTest } from "../authoring/builders.js";
import { failureOf, fillOne } from "../authoring/testdata/harness.js";
import type { StateTestSpec } from "../spec/specs.js";
import { minedAncestors } from "./ancestor-difficulty.js";

const testIn = (env: StateTestSpec["env"]) =>
  stateTest("t").define(({ pre }) => ({ env, tx: { sender: pre.fundEoa() } }));

it.each([
  ["Frontier", 1],
  ["London", 1],
  ["Homestead", 20],
])("reaches a difficulty just above the minimum on %s, in block %i", async (fork, number) => {
  const { blockchain_test } = await fillOne(testIn({ difficulty: 0x20001, number }), fork);
  expect(blockchain_test.blocks.at(-1)).toMatchObject({ blockHeader: { difficulty: "0x020001" } });
});

it.each([
  { difficulty: 0x1ffff },
  // Each of these blocks must raise the difficulty.
  { difficulty: 0x20000, number: 3, timestamp: 3 },
  { difficulty: 0x20000, number: 1024, timestamp: 1500 },
])("refuses %o", async (env) => {
  expect(await failureOf(testIn(env), "London")).toContain("no chain leads to this environment");
});

it.each(["Frontier", "Homestead", "London"])("finds the longest chain near the minimum on %s", (fork) => {
  const block = { number: 1024n, timestamp: 15_000n, difficulty: 0x20001n };
  expect(minedAncestors(block, getFork(fork))).toHaveLength(1024);
});

it("finds a chain to the end of any short chain", () => {
  const gaps = fc.array(fc.oneof(fc.bigInt(1n, 30n), fc.bigInt(1n, 2000n)), { minLength: 1, maxLength: 6 });
  const start = fc.oneof(fc.bigInt(131_000n, 140_000n), fc.bigInt(0n, 2n ** 80n));
  const forks = fc.constantFrom("Frontier", "Homestead", "London");
  const property = fc.property(forks, start, gaps, (name, difficulty, gaps) => {
    const fork = getFork(name);
    let block = { number: 0n, timestamp: 0n, difficulty };
    const after = (parent: typeof block, timestamp: bigint) => {
      const place = { number: parent.number + 1n, timestamp };
      return { ...place, difficulty: nextDifficulty(fork.rules, { ...parent, uncleHash: EMPTY_LIST_HASH }, place) };
    };
    for (const gap of gaps) block = after(block, block.timestamp + gap);
    const found = minedAncestors(block, fork) ?? [];
    const children = [...found.slice(1), block];
    expect(found.map((parent, index) => after(parent, children[index]?.timestamp ?? 0n))).toEqual(children);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it("calls a user's system contract on a fork that has none of its own", async () => {
  const address = `0x${"99".repeat(20)}` as const;
  const code = Op.SSTORE(0, Op.CALLDATALOAD(0));
  const eip = defineEip(9001, { systemContracts: [{ address, code, calledWith: "parentHash" }] });
  defineFork("Called", { parent: "Shanghai", eips: [eip] });
  const { postState, genesisBlockHeader } = (await fillOne(testIn({}), "Called")).blockchain_test;
  expect(BigInt(postState?.[address]?.storage["0x00"] ?? 0)).toBe(BigInt(genesisBlockHeader.hash));
});

it("writes the payload version that fits the header, or no engine fixture", async () => {
  const { blockchain_test_engine } = await fillOne(testIn({}), "Paris+EIP4895");
  expect(blockchain_test_engine.engineNewPayloads).toMatchObject([{ newPayloadVersion: "2" }]);
  expect(Object.keys(await fillOne(testIn({}), "Shanghai+EIP4844"))).toEqual(["state_test", "blockchain_test"]);
});
