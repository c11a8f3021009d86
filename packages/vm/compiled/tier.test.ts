import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { defineEip, defineFork, type Fork, getFork } from "../../forks/index.js";
import { bytesToHex, hexToBytes } from "../../types/index.js";
import { type TransitionInput, transition } from "../block/transition.js";
import type { Frame } from "../evm/frame.js";
import { OUT_OF_GAS } from "../evm/halt.js";
import { CompiledFrame } from "./compiled-frame.js";
import { machine } from "./machine.js";
import { type CompiledTierMode, setCompiledTier } from "./mode.js";
import { batches, criticalGasAmounts, programs, scenario } from "./testdata/random-programs.js";

afterEach(() => setCompiledTier("auto"));

const osaka = getFork("Osaka");

/** All that a transition shows: its result, and how each frame ended. */
function observe(mode: CompiledTierMode, input: TransitionInput) {
  setCompiledTier(mode);
  const frames: string[] = [];
  const runs = vi.spyOn(CompiledFrame.prototype, "run");
  const exit = (frame: Frame) => {
    // Within one block, the tiers may differ on which opcode it was that ran out of gas.
    const place = frame.halt === OUT_OF_GAS ? "" : `${frame.pc} ${frame.burned}`;
    frames.push(`${frame.halt?.reason} ${frame.gasLeft()} ${frame.stateGasUsed} ${bytesToHex(frame.output)} ${place}`);
  };
  const { stateRoot, receiptsRoot, gasUsed, blockAccessList, rejected } = transition({
    ...input,
    mode: "block",
    tracer: { exit },
  });
  const compiledFrames = (runs.mock.contexts as CompiledFrame[]).filter(({ frame }) => frame.depth === 1).length;
  runs.mockRestore();
  expect(rejected).toEqual([]);
  return { outcome: { stateRoot, receiptsRoot, gasUsed, blockAccessList, frames }, compiledFrames };
}

function expectSameOutcome(input: TransitionInput, label: string, mode: CompiledTierMode = "always") {
  const [interpreted, compiled] = [observe("off", input), observe(mode, input)];
  expect(compiled.outcome, label).toEqual(interpreted.outcome);
  expect([interpreted.compiledFrames, compiled.compiledFrames > 0]).toEqual([0, true]);
  return compiled.outcome;
}

const draft = defineFork("TierDraft", {
  parent: "Osaka",
  eips: [
    defineEip(99_001, {
      gas: {
        veryLow: 4,
        base: 0,
        jumpdest: 7,
        expByte: 3,
        keccakWord: 11,
        copyWord: 5,
        memoryWord: 1,
        memoryQuadraticDivisor: 7,
      },
      limits: { stack: 40 },
      opcodes: [
        {
          name: "STAMP",
          byte: 0x0c,
          pops: 2,
          pushes: 2,
          gas: 9,
          execute([a = 0n, b = 0n], context) {
            context.writeMemory(a % 300n, Uint8Array.of(1, 2, 3));
            return [a - b, a];
          },
        },
      ],
    }),
  ],
});

const sample = (fork: Fork, seed: number, numRuns: number) => fc.sample(programs(fork.rules), { seed, numRuns });

test.for([getFork("Frontier"), osaka, getFork("Amsterdam"), draft])(
  "the tiers agree on generated programs, wherever gas runs out, on %s",
  { timeout: 60_000 },
  (fork) => {
    const endings = new Set<string>();
    for (const program of sample(fork, 1, 60)) {
      for (const amounts of batches(criticalGasAmounts(fork, program))) {
        const { frames } = expectSameOutcome(scenario(fork, program, amounts), bytesToHex(program));
        for (const frame of frames) endings.add(frame.replace(/ \d.*/, ""));
      }
    }
    expect([...endings]).toEqual(expect.arrayContaining(["undefined", "out of gas", "stack underflow"]));
  },
);

test("the tiers agree when there is too much gas for compiled code to manage memory, or for a number", () => {
  const cancun = getFork("Cancun");
  for (const program of sample(cancun, 2, 30)) {
    // With ample gas it must end by itself.
    const { frames } = observe("off", scenario(cancun, program, [400_000n])).outcome;
    if (frames.some((frame) => frame.startsWith("out of gas"))) continue;
    expectSameOutcome(scenario(cancun, program, [2n ** 35n, 2n ** 60n], 2n ** 62n), bytesToHex(program));
  }
});

test.for([
  ["a jump into the data of a PUSH", "0x600456605b", "invalid jump destination"],
  ["a jump whose low bits are a valid target", "0x6801000000000000000b565b", "invalid jump destination"],
  ["a jump to the end of the code", "0x600356", "invalid jump destination"],
  ["a stack that grows in a loop", "0x5b5a600056", "stack limit reached"],
  ["a stack that shrinks in a loop", "0x5f5f5f5b50600356", "stack underflow"],
  ["a memory that outgrows the heap", "0x60016304000000526304000000515f5260205ff3", "undefined"],
] as const)("the tiers agree on %s", ([name, code, reason]) => {
  const input = scenario(getFork("Cancun"), hexToBytes(code), [2n ** 36n], 2n ** 37n);
  expect(expectSameOutcome(input, name).frames[0]).toMatch(new RegExp(`^${reason} `));
});

test("the block access list is the same in both tiers, wherever gas runs out", () => {
  // Each read lies between a memory expansion and plain opcodes, whose gas compiled code takes in advance.
  const reads = ["54", "31", "3b", "3f", "54"].map(
    (opcode, index) => `5f610${index}0052 60f${index % 4}${opcode} 8001`,
  );
  const program = hexToBytes(`0x${reads.join("").replaceAll(" ", "")}`);
  const amsterdam = getFork("Amsterdam");
  const lists = criticalGasAmounts(amsterdam, program).map((gas) => {
    const { blockAccessList = [] } = expectSameOutcome(scenario(amsterdam, program, [gas]), `${gas} gas`);
    return blockAccessList.flatMap(({ address, storageReads }) => [address, ...storageReads]).join();
  });
  expect(new Set(lists).size).toBe(5);
});

test.for([
  ["DUPN", "e680"],
  ["SWAPN", "e780"],
  ["EXCHANGE", "e88e"],
])("an interpreted %s reaches the words that compiled code has left", ([name, instruction]) => {
  // The block after the jump cannot pay for its PUSH0s, so it is left to the interpreter.
  const program = hexToBytes(`0x${"5f".repeat(20)}6017565b${instruction}${"5f".repeat(50)}`);
  const { frames } = expectSameOutcome(scenario(getFork("Amsterdam"), program, [100n]), `${name}`);
  expect(frames[0]).toMatch(/^out of gas /);
});

test("by default, code is compiled only once it is hot", () => {
  const squaring = "0x60035b80026001015a6103e810600257";
  const run = (gas: bigint) => scenario(osaka, hexToBytes(`${squaring}5f5260205ff3`), [gas]);
  expect(observe("auto", run(5000n)).compiledFrames).toBe(0);
  expectSameOutcome(run(1_000_000n), "a hot loop", "auto");
});

test("a running frame survives the eviction of its code", () => {
  const { generation } = machine();
  const evict = () => machine().makeRoom(Infinity);
  const [program] = sample(osaka, 3, 1) as [Uint8Array];
  const input = scenario(osaka, program, [100_000n, 200_000n]);
  setCompiledTier("always");
  expect(transition({ ...input, tracer: { exit: evict } }).receiptsRoot).toBe(
    observe("off", input).outcome.receiptsRoot,
  );
  expect(machine().generation).toBeGreaterThan(generation);
});

test("a transaction that starts in the middle of another leaves its memory and stack alone", () => {
  const outer = scenario(osaka, hexToBytes("0x5a5f5260205ff3"), [1000n, 2000n]);
  const inner = scenario(osaka, hexToBytes("0x5f195f52"), [3000n]);
  setCompiledTier("always");
  const { receiptsRoot } = transition({ ...outer, tracer: { enter: () => void transition(inner) } });
  expect(receiptsRoot).toBe(observe("off", outer).outcome.receiptsRoot);
});
