import { describe, expect, it } from "vitest";
import type { ValidBlockJson } from "../../fixtures/index.js";
import { getFork } from "../../forks/index.js";
import { builtinTool, type TransitionTool } from "../../vm/index.js";
import { failureOf, fillAll, fillOne } from "../authoring/testdata/harness.js";
import { benchmarks } from "../authoring/testdata/scenarios.js";
import { type BenchmarkTestSpec, benchmarkTest, type CodeGenerator, extCall, jumpLoop, Op } from "../index.js";
import type { ResolvedChainSpec } from "../spec/resolved.js";
import { SkippedCase, type TestCase } from "../test-case.js";

const SMALL = { gasBenchmarkValues: [0.2] };
const testOf = (spec: BenchmarkTestSpec) => benchmarkTest("t").define(() => spec);
const loop = jumpLoop({ attackBlock: Op.POP(Op.ADDRESS) });

async function resolve(spec: BenchmarkTestSpec, fork: string, millions: number): Promise<ResolvedChainSpec> {
  const [testCase] = testOf(spec).cases(getFork(fork), { gasBenchmarkValues: [millions] });
  return (await (testCase as TestCase).resolve()) as ResolvedChainSpec;
}

it("has a case and a folder for each size", () => {
  const names = (options: object) =>
    testOf({ codeGenerator: loop })
      .cases(getFork("Osaka"), options)
      .map((each) => [each.parameterId, each.forkFolder]);
  expect(names({ gasBenchmarkValues: [1, 100] })).toEqual([
    ["benchmark-gas-value_1M", "for_osaka_at_0001M"],
    ["benchmark-gas-value_100M", "for_osaka_at_0100M"],
  ]);
  expect(names({ fixedOpcodeCounts: [1] })).toEqual([["opcount_1.0K", "for_osaka_at_opcount_1.0K"]]);
});

it.each([
  ["Prague", 40, [40_000_000n]],
  ["Osaka", 40, [2n ** 24n, 2n ** 24n, 40_000_000n - 2n ** 25n]],
  ["Osaka", 16.777217, [2n ** 24n - 20_999n, 21_000n]],
])("splits the budget by the cap of %s at %d million", async (fork, millions, limits) => {
  const txs = (await resolve({ codeGenerator: loop }, fork, millions)).blocks[0]?.txs.map((tx) => tx.signed) ?? [];
  expect(txs.map((tx) => tx.gasLimit)).toEqual(limits);
  expect(txs.map((tx) => tx.nonce)).toEqual(limits.map((_, index) => BigInt(index)));
});

it("sizes code to the fork's limits", async () => {
  const size = async (codeGenerator: CodeGenerator, fork: string) =>
    [...(await resolve({ codeGenerator }, fork, 1)).pre.values()][0]?.code.length;
  expect(await size(jumpLoop({ attackBlock: Op.JUMPDEST }), "Osaka")).toBe(24_576);
  expect(await size(jumpLoop({ attackBlock: Op.JUMPDEST }), "Amsterdam")).toBe(getFork("Amsterdam").maxCodeSize());
  expect(await size(extCall({ attackBlock: Op.ADDRESS }), "Osaka")).toBe(1024);
  // Four bytes of setup leave two items, and each block of six bytes peaks one above what it leaves.
  const setup = [Op.PUSH1(1), Op.PUSH1(1)];
  expect(await size(extCall({ setup, attackBlock: Op.ADD(1, 2) }), "Osaka")).toBe(4 + 5 * 1021);
});

it("keeps setup apart, marks it, and counts opcodes on request", async () => {
  const [fixtures] = await fillAll(benchmarks, "Osaka", { ...SMALL, opcodeCounts: true });
  const { blocks, postState, postStateHash, _info } = fixtures?.blockchain_test ?? {};
  const headers = (blocks as ValidBlockJson[]).map((block) => block.blockHeader);
  expect(headers.map((header) => Number(header.gasUsed))).toEqual([21_000, 200_000]);
  expect([postState, postStateHash]).toEqual([undefined, headers[1]?.stateRoot]);
  expect(_info?.metadata).toMatchObject({ block_phases: ["setup", "measured"], target_opcode: "ADDRESS" });
  // 179,000 gas at 4 a block, less three turns of the loop at 12 and its first JUMPDEST.
  expect(_info?.metadata?.opcode_count).toMatchObject({ ADDRESS: 44_741, JUMP: 3 });
});

it("traces no step of the workload unless counts are asked for", async () => {
  const hooks: unknown[] = [];
  const tool: TransitionTool = {
    version: "spy",
    transition(input) {
      hooks.push(input.tracer?.beforeStep ?? input.tracer?.afterStep);
      return builtinTool.transition(input);
    },
  };
  await fillOne(testOf({ codeGenerator: loop }), "Osaka", { ...SMALL, tool });
  expect(hooks).toEqual([undefined]);
});

it.each([0.007, 1, 1.009])("runs an opcode exactly %d thousand times", async (thousands) => {
  for (const { blockchain_test } of await fillAll(benchmarks, "Osaka", {
    fixedOpcodeCounts: [thousands],
    opcodeCounts: true,
  })) {
    expect(blockchain_test._info?.metadata?.opcode_count).toMatchObject({ ADDRESS: Math.round(thousands * 1000) });
  }
});

it("skips a benchmark that cannot count, and fails one that miscounts", async () => {
  const counted = { fixedOpcodeCounts: [1] };
  await expect(fillAll(testOf({ tx: {} }), "Osaka", counted)).rejects.toThrow(SkippedCase);
  const codeGenerator = extCall({ attackBlock: [Op.CALLER, Op.CALLER] });
  expect(await failureOf(testOf({ codeGenerator, targetOpcode: Op.CALLER }), "Osaka", counted)).toContain(
    "CALLER ran 2000 times",
  );
});

describe("a workload", () => {
  const blind: TransitionTool = {
    version: "blind",
    transition: (input) => builtinTool.transition({ ...input, tracer: undefined }),
  };
  const own: CodeGenerator = { generate: ({ pre }) => ({ to: pre.deployContract({ code: Op.INVALID }) }) };

  it.each<[BenchmarkTestSpec, string]>([
    [{ tx: {}, codeGenerator: loop }, "the spec has tx and codeGenerator"],
    [{}, "the spec has none"],
    [{ tx: {} }, "used 21000 gas, not 200000"],
    [{ tx: {}, expectedBenchmarkGasUsed: 22_000, gasUsedTolerance: 999 }, "not 21001 to 22999"],
    [{ codeGenerator: jumpLoop({ attackBlock: Op.ADDRESS }) }, "halted early: stack limit reached"],
    [{ codeGenerator: extCall({ attackBlock: Op.SSTORE(0, 1) }) }, "halted early: write protection"],
    [{ codeGenerator: own }, "halted early: invalid opcode"],
    [{ codeGenerator: jumpLoop({ setup: Op.MLOAD(2 ** 30), attackBlock: Op.JUMPDEST }) }, "running out of gas burned"],
    [{ codeGenerator: extCall({ setup: Op.STOP, attackBlock: Op.CALLER }) }, "never ran CALLER"],
    [{ codeGenerator: loop, targetOpcode: Op.MUL }, "never ran MUL"],
    [{ codeGenerator: loop, targetOpcode: Op.SLOTNUM }, "Osaka has no SLOTNUM"],
    [
      { codeGenerator: jumpLoop({ attackBlock: Op.JUMPDEST, txKwargs: { gasLimit: 300_000 } }) },
      "more than the budget",
    ],
  ])("that is not what it claims fails, with any tool: %#", async (spec, message) => {
    for (const tool of [builtinTool, blind])
      expect(await failureOf(testOf(spec), "Osaka", { ...SMALL, tool })).toContain(message);
  });

  it.each<BenchmarkTestSpec>([
    { tx: {}, expectedBenchmarkGasUsed: 21_100, gasUsedTolerance: 0.01 },
    { tx: {}, skipGasUsedValidation: true },
    { codeGenerator: own, allowHalts: true, targetOpcode: Op.INVALID },
  ])("passes on the terms that its test sets: %#", async (spec) => {
    expect((await fillOne(testOf(spec), "Osaka", SMALL)).blockchain_test.blocks).toHaveLength(1);
  });
});

it("does not take spent state gas for an early halt", async () => {
  const options = { gasBenchmarkValues: [2] };
  await fillOne(testOf({ codeGenerator: jumpLoop({ attackBlock: Op.POP(Op.CREATE(0, 0, 0)) }) }), "Amsterdam", options);
  const early = jumpLoop({ setup: Op.MLOAD(2 ** 30), attackBlock: Op.JUMPDEST });
  expect(await failureOf(testOf({ codeGenerator: early }), "Amsterdam", options)).toContain("halted early");
});
