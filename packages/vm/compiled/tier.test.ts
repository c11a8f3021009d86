import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { defineEip, defineFork, type Fork, getFork, OPCODES } from "../../forks/index.js";
import {
  bytesToBigInt,
  bytesToHex,
  createAddress,
  EMPTY_ACCOUNT,
  hexToBytes,
  wordToAddress,
} from "../../types/index.js";
import { type TransitionInput, transition } from "../block/transition.js";
import type { Frame } from "../evm/frame.js";
import { OUT_OF_GAS } from "../evm/halt.js";
import { CompiledFrame } from "./compiled-frame.js";
import { machine } from "./machine.js";
import { setCompiledTier, type TierMode } from "./mode.js";
import { batches, criticalGasAmounts, programs, scenario } from "./testdata/random-programs.js";

afterEach(() => setCompiledTier("auto"));

const osaka = getFork("Osaka");

/** All that a transition shows: its result, and how each frame ended. */
function observe(mode: TierMode, input: TransitionInput) {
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

function expectSameOutcome(input: TransitionInput, label: string, modes: TierMode[] = ["eager", "always"]) {
  const reference = observe("off", input);
  expect(reference.compiledFrames).toBe(0);
  for (const mode of modes) {
    const { outcome, compiledFrames } = observe(mode, input);
    expect(outcome, `${mode}: ${label}`).toEqual(reference.outcome);
    expect(compiledFrames).toBeGreaterThan(0);
  }
  return reference.outcome;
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
            context.readMemory(a % 300n, 3n);
            return [a - b, a];
          },
        },
      ],
    }),
  ],
});

const sample = (fork: Fork, seed: number, numRuns: number) => fc.sample(programs(fork.rules), { seed, numRuns });

/** Every price differs by one, up or down. SWAP1 is gone, and MUL costs more than an entry of the interpreter holds. */
function mutated(fork: Fork): Fork {
  const { gas, limits, opcodes } = fork.rules;
  const prices = Object.entries(gas).map(([name, price], index) => [name, price + (price > 1 && index % 2 ? -1 : 1)]);
  const changed = new Map(opcodes).set(OPCODES.MUL.byte, { ...OPCODES.MUL, name: "MUL", gas: 256 });
  changed.delete(OPCODES.SWAP1.byte);
  return fork.withRules({
    ...fork.rules,
    gas: Object.fromEntries(prices),
    limits: { ...limits, stack: limits.stack - 1 },
    opcodes: changed,
  });
}

test.for<[string, Fork]>([
  ["Frontier", getFork("Frontier")],
  ["Osaka", osaka],
  ["Amsterdam", getFork("Amsterdam")],
  ["a user's fork", draft],
  ["mutated rules", mutated(osaka)],
])("the tiers agree on generated programs, wherever gas runs out, on %s", { timeout: 60_000 }, ([, fork]) => {
  const endings = new Set<string>();
  for (const program of sample(fork, 1, 40)) {
    for (const amounts of batches(criticalGasAmounts(fork, program))) {
      const { frames } = expectSameOutcome(scenario(fork, program, amounts), bytesToHex(program));
      for (const frame of frames) endings.add(frame.replace(/ \d.*/, ""));
    }
  }
  expect([...endings]).toEqual(expect.arrayContaining(["undefined", "out of gas", "stack underflow"]));
});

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
  ["DUPN", "e6"],
  ["SWAPN", "e7"],
  ["EXCHANGE", "e8"],
])("the tiers agree on every immediate of %s", ([name, opcode]) => {
  const pushes = Array.from({ length: 200 }, (_, index) => `60${index.toString(16).padStart(2, "0")}`).join("");
  // Folds the whole stack into one word, in which the order counts.
  const digest = `${"60030201".repeat(199)}5f5260205ff3`;
  const amsterdam = getFork("Amsterdam");
  for (let immediate = 0; immediate < 256; immediate++) {
    const program = hexToBytes(`0x${pushes}${opcode}${immediate.toString(16).padStart(2, "0")}${digest}`);
    const modes: TierMode[] = immediate % 32 === 0 ? ["eager", "always"] : ["eager"];
    expectSameOutcome(scenario(amsterdam, program, [10_000n]), `${name} ${immediate}`, modes);
  }
});

test("the tiers agree on a PUSH of every size, whole or cut short by the end of the code", () => {
  for (let size = 1; size <= 32; size++) {
    const push = `${(OPCODES.PUSH0.byte + size).toString(16)}${"f1e2d3c4b5a69788".repeat(8).slice(0, 2 * size)}`;
    for (const code of [`5f19${push}5f5260205ff3`, push.slice(0, -2)]) {
      expectSameOutcome(scenario(osaka, hexToBytes(`0x${code}`), [100n]), code);
    }
  }
});

test.for(["SDIV", "SAR", "PUSH20", "DUP3", "MLOAD", "TLOAD"] as const)(
  "an EIP's own %s is left to the reference",
  (name) => {
    const { byte, pops, pushes } = OPCODES[name];
    const execute = vi.fn(() => Array<bigint>(pushes).fill(77n));
    const opcodes = new Map(osaka.rules.opcodes).set(byte, { ...OPCODES[name], name, immediate: 0, execute });
    const fork = osaka.withRules({ ...osaka.rules, opcodes });
    const program = Uint8Array.of(...Array(pops).fill(0x5f), byte, ...hexToBytes("0x5f526100205ff3"));
    const { frames } = expectSameOutcome(scenario(fork, program, [1000n]), name);
    expect(frames[0]).toContain(`${"0".repeat(62)}4d`);
  },
);

test.for([
  ["an EIP's own PUSH3", "PUSH3", 3, "invalid jump destination"],
  ["an opcode with no immediate in the place of PUSH3", "MINE", 0, "undefined"],
  ["an opcode with an immediate in the place of PUSH3", "MINE", 3, "undefined"],
] as const)("a jump to the byte after %s follows the rules' own opcodes", ([label, name, immediate, reason]) => {
  const own = { ...OPCODES.PUSH3, name, immediate, execute: () => [0n] };
  const fork = osaka.withRules({ ...osaka.rules, opcodes: new Map(osaka.rules.opcodes).set(own.byte, own) });
  // PUSH1 4, JUMP, the opcode, JUMPDEST, and zeros.
  const { frames } = expectSameOutcome(scenario(fork, hexToBytes("0x600456625b0000"), [1000n]), label);
  expect(frames[0]).toMatch(new RegExp(`^${reason} `));
});

/** Adds to a word while more than 1,000 gas is left, and returns it. */
const longLoop = (body: string) => hexToBytes(`0x60035b${body}5a6103e8106002575f5260205ff3`);
const SQUARING = "8002600101";

test("by default, a short transaction stays with the reference, and only a long loop is compiled", () => {
  const install = vi.spyOn(machine(), "install");
  const run = (gas: bigint) => scenario(osaka, longLoop(SQUARING), [gas]);
  expect(observe("auto", run(1500n)).compiledFrames).toBe(0);
  expectSameOutcome(run(500_000n), "a short loop", ["auto"]);
  expect(install).not.toHaveBeenCalled();
  expectSameOutcome(run(6_000_000n), "a long loop", ["auto"]);
  expect(install).toHaveBeenCalledOnce();
  install.mockRestore();
});

const programOfDigits = (code: string) => hexToBytes(`0x${code.replaceAll(" ", "")}`);

function withContracts(input: TransitionInput, contracts: Record<string, string>): TransitionInput {
  const alloc = new Map(input.alloc);
  for (const [address, code] of Object.entries(contracts)) {
    alloc.set(wordToAddress(BigInt(address)), { ...EMPTY_ACCOUNT, code: programOfDigits(code) });
  }
  return { ...input, alloc };
}

/** Runs code with many amounts of gas, beside other contracts. Returns how the run with the most ended. */
function lastFrame(fork: Fork, code: string, contracts: Record<string, string> = {}) {
  const program = programOfDigits(code);
  const outcomes = batches(criticalGasAmounts(fork, program)).map((batch) =>
    expectSameOutcome(withContracts(scenario(fork, program, batch), contracts), code),
  );
  return outcomes.at(-1)?.frames.at(-2);
}

/** In the default mode, runs one part of a frame in the reference and the other in WebAssembly. Returns how it ended. */
function frameThatHeatsUp(cold: string, hot: string, contracts: Record<string, string> = {}) {
  const input = scenario(osaka, programOfDigits(`${cold} ${"5f50".repeat(1000)} ${hot}`), [500_000n]);
  return expectSameOutcome(withContracts(input, contracts), hot, ["auto"]).frames.at(-2);
}

test("by default, a callee that ends within a few steps stays with the reference, however often it is called", () => {
  const hotCallees = (callee: string) => {
    const input = scenario(osaka, longLoop("5f5f5f5f60a15afa50"), [200_000n]);
    const runs = vi.spyOn(CompiledFrame.prototype, "run");
    transition(withContracts(input, { "0xa1": callee }));
    const { length } = (runs.mock.contexts as CompiledFrame[]).filter(({ frame }) => frame.depth === 2);
    runs.mockRestore();
    return length;
  };
  expect(hotCallees("5f5ff3")).toBe(0);
  expect(hotCallees("5f50".repeat(10))).toBeGreaterThan(100);
});

test.for([
  ["SLOAD", "54", "55"],
  ["TLOAD", "5c", "5d"],
])("%s sees what its frame or a delegate has stored since it last read the slot", ([, load, store]) => {
  const key = `7f${"9e".repeat(32)}`;
  const show = (at: string) => `${key}${load} 60${at}53`;
  const stores = `${show("00")} 6011${key}${store} ${show("01")} 60225f${store} ${show("02")}`;
  const twoInARow = `5f5f 6044${key} ${store}${store} ${show("03")}`;
  const delegation = `5f5f5f5f60a15af450 ${show("04")}`;
  const ending = lastFrame(osaka, `${stores} ${twoInARow} ${delegation} 60055ff3`, { "0xa1": `6033${key}${store}` });
  expect(ending).toContain(" 0x0011114433 ");
});

test("hot code finds the slots that cold code has written, on both sides of the limit of small keys", () => {
  const keys = ["3fffffff", "40000000", "7fffffff", "80000000"];
  const stores = keys.map((key, index) => `600${index + 1}63${key}55 600${index + 5}63${key}5d`);
  const reads = keys.map((key, index) => `63${key}54 63${key}5c 60041b17 600${index}53`);
  expect(frameThatHeatsUp(stores.join(""), `${reads.join("")} 60045ff3`)).toContain(" 0x51627384 ");
});

test("return data of the same size is replaced by the next call's, and deployed code is not", () => {
  const call = (address: string, to: string) => `600160${to}5f5f60${address}5afa50`;
  const creation = "67 60775f5360015ff3 5f52 600860185ff0";
  const copyOfCode = "60015f6002833c";
  const contracts = { "0xa1": "60115f5360015ff3", "0xa2": "60225f5360015ffd" };
  const code = `${call("a1", "00")} ${creation} ${call("a1", "00")} ${call("a2", "01")} ${copyOfCode} 60035ff3`;
  expect(lastFrame(osaka, code, contracts)).toContain(" 0x112277 ");
});

test("RETURNDATACOPY reads the latest call's data, also after a callee has read other data", () => {
  const callAndCopy = (address: string, to: string) => `5f5f5f5f60${address}5afa50 60015f60${to}3e`;
  const contracts = {
    "0xa1": "60115f5360015ff3",
    "0xa2": "60225f5360015ff3",
    "0xa3": `${callAndCopy("a1", "01")}60335f5360015ff3`.replaceAll(" ", ""),
  };
  const code = `${callAndCopy("a1", "00")} ${callAndCopy("a2", "01")} ${callAndCopy("a3", "02")} 60035ff3`;
  expect(lastFrame(osaka, code, contracts)).toContain(" 0x112233 ");
  // Here the shortest callees stay in the reference, and leave their caller's registers alone.
  expect(frameThatHeatsUp("", code, contracts)).toContain(" 0x112233 ");
});

test.for(["Osaka", "Amsterdam"])("EXTCODECOPY follows the address, whichever code it read before, on %s", (name) => {
  const sources = ["a1", "a1", "a1", "a2", "a1", "a2", "a2", "a2", "a3", "a3", "a3", "a1"];
  const copies = sources.map(
    (address, index) => `6002 6001 60${(2 * index).toString(16).padStart(2, "0")} 60${address} 3c`,
  );
  const ending = lastFrame(getFork(name), `5f195f52 ${copies.join("")} 60185ff3`, { "0xa1": "001112", "0xa2": "0021" });
  expect(ending).toContain(" 0x111211121112210011122100210021000000000000001112 ");
});

test("EXTCODECOPY sees the code that an account has gained since it was last read", () => {
  const created = createAddress(wordToAddress(0xd001n), 1n).slice(2);
  const reads = `73${created} ${"60015f5f833c".repeat(3)} 50`;
  const creation = "67 60775f5360015ff3 5f52 600860185ff050";
  expect(lastFrame(osaka, `${reads} ${creation} ${reads} 60015ff3`)).toContain(" 0x77 ");
});

test("an EIP's opcode can use its helpers on a full stack", () => {
  const fill = "6001".repeat(38);
  // The stack is full as STAMP runs, and each of its words is then added up.
  const ending = lastFrame(draft, `${fill} 6009 6002 0c ${"01".repeat(39)} 5f52 60205ff3`);
  expect(ending).toContain(`${"0".repeat(62)}21 `);
});

test("a callee reads the call data that an EIP's opcode gives it", () => {
  const relay = defineEip(99_002, {
    opcodes: [
      {
        name: "RELAY",
        byte: 0x0c,
        pops: 0,
        pushes: 1,
        gas: 9,
        execute: (_, { call }) =>
          call({ to: wordToAddress(0xa1n), input: Uint8Array.of(0xab, 0xcd) }, ({ output }) => [bytesToBigInt(output)]),
      },
    ],
  });
  const fork = defineFork("TierRelay", { parent: "Osaka", eips: [relay] });
  expect(lastFrame(fork, "0c 5f52 60205ff3", { "0xa1": "5f355f5260205ff3" })).toContain(" 0xabcd00");
});

test("a running frame survives the eviction of its code", () => {
  const { generation } = machine();
  const evict = () => machine().evict();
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
