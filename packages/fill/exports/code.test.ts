/** Runs generated code on the VM, which `lang` itself may not import. */
import { describe, expect, it } from "vitest";
import { allForks, type Fork, getFork } from "../../forks/index.js";
import {
  type Account,
  type Address,
  addressOfKey,
  bytesToHex,
  EMPTY_ACCOUNT,
  keccakHash,
  signTransaction,
  ZERO_ADDRESS,
} from "../../types/index.js";
import { builtinTool, type Frame } from "../../vm/index.js";
import {
  type Bytecode,
  bytecode,
  CalldataCase,
  Case,
  type Code,
  CodeGasMeasure,
  Conditional,
  Create2PreimageLayout,
  CreatePreimageLayout,
  computeCreate2Address,
  computeCreateAddress,
  FixedIterationsBytecode,
  Initcode,
  lll,
  Macros,
  Op,
  SequentialAddressLayout,
  Switch,
  While,
  WhileGas,
} from "./code.js";

const KEY = `0x${"01".repeat(32)}` as const;
const CONTRACT: Address = `0x${"c0".repeat(20)}`;
const OTHER: Address = `0x${"0e".repeat(20)}`;
const ABSENT: Address = `0x${"ab".repeat(20)}`;

/** Slot 9 of the contract starts as 5. */
function execute(code: Code, { fork = getFork("Prague"), input = "0x" as Code, gasLimit = 5_000_000n } = {}) {
  const alloc = new Map<Address, Account>([
    [addressOfKey(KEY), { ...EMPTY_ACCOUNT, balance: 10n ** 18n }],
    [CONTRACT, { nonce: 1n, balance: 100n, code: bytecode(code).bytes, storage: new Map([[9n, 5n]]) }],
    [OTHER, { ...EMPTY_ACCOUNT, balance: 1n }],
  ]);
  const data = bytecode(input).bytes;
  const tx = signTransaction({ type: 0, nonce: 0n, gasPrice: 1n, gasLimit, to: CONTRACT, value: 0n, data }, KEY);
  const env = { coinbase: ZERO_ADDRESS, number: 1n, timestamp: 1n, gasLimit, difficulty: 0n };
  const seen = { gas: 0, stateGas: 0, refund: 0, output: "", halt: undefined as string | undefined };
  const tracer = {
    enter(frame: Frame) {
      if (frame.depth === 0) seen.gas = frame.gas;
    },
    exit({ depth, gas, stateGasUsed, state, output, halt }: Frame) {
      if (depth > 0) return;
      const outcome = { stateGas: stateGasUsed, refund: state.refund, output: bytesToHex(output), halt: halt?.reason };
      Object.assign(seen, outcome, { gas: seen.gas - gas });
    },
  };
  const after = builtinTool.transition({ fork, chainId: 1n, alloc, env, txs: [tx], mode: "state", tracer }).alloc;
  return { ...seen, after, slot: (key: number) => after.get(CONTRACT)?.storage.get(BigInt(key)) ?? 0n };
}

describe("gasCost, stateGasCost and refund agree with execution", () => {
  const write = (key: number, ...values: number[]) =>
    values.slice(1).map((newValue, index) => {
      const history = { originalValue: values[0], currentValue: values[index], newValue, keyWarm: index > 0 };
      return Op.SSTORE.withMetadata(history)(key, newValue);
    });
  const initcode = Initcode({ deployCode: Op.STOP.repeat(5) });
  const creation = { size: initcode.length, initCodeSize: initcode.length };
  const storeInitcode = Op.MSTORE({ value: `${initcode.hex}${"00".repeat(32 - initcode.length)}`, newMemorySize: 32 });
  const samples: Record<string, Code> = {
    arithmetic: [Op.MULMOD(1, Op.ADD(2, 3), 4), Op.EXP.withMetadata({ exponent: 256 })(2, 256), Op.JUMPDEST],
    memory: [
      Op.MSTORE({ offset: 32_000, newMemorySize: 32_032 }),
      Op.CODECOPY({ size: 33, dataSize: 33 }),
      Op.SHA3({ size: 40_000, dataSize: 40_000, oldMemorySize: 32_032, newMemorySize: 40_000 }),
      Op.LOG3({ size: 7, dataSize: 7 }),
    ],
    reads: [Op.SLOAD(9), Op.SLOAD({ key: 9, keyWarm: true }), Op.BALANCE(OTHER), Op.EXTCODESIZE(ABSENT)],
    copy: Op.EXTCODECOPY({ address: Op.ADDRESS, size: 64, addressWarm: true, dataSize: 64, newMemorySize: 64 }),
    "new slot": write(1, 0, 1, 2),
    "new slot, undone": write(1, 0, 1, 0),
    "idle writes": [write(1, 0, 0), write(9, 5, 5)],
    "cleared slot": write(9, 5, 0),
    "cleared slot, restored": write(9, 5, 0, 5),
    "changed slot, cleared": write(9, 5, 6, 0),
    calls: [Op.CALL({ gas: 0, address: OTHER }), Op.CALL({ gas: 0, address: ABSENT, accountNew: true })],
    selfdestruct: Op.SELFDESTRUCT({ address: ABSENT, accountNew: true }),
  };
  const agree = (code: Bytecode, fork: Fork, returned = 0) => {
    const { gas, stateGas, refund, halt } = execute(code, { fork });
    const predicted = {
      gas: code.gasCost(fork) - returned,
      stateGas: code.stateGasCost(fork),
      refund: code.refund(fork),
    };
    expect({ gas, stateGas, refund, halt }, `${fork}`).toEqual(predicted);
  };

  it.each(Object.entries(samples))("%s", (_, code) => {
    for (const fork of allForks()) agree(bytecode(code), fork);
  });

  it("a call with value, less the stipend that comes back", () => {
    const call = Op.CALL({ gas: 0, address: ABSENT, value: 1, valueTransfer: true, accountNew: true });
    for (const fork of allForks()) agree(call, fork, 2300);
  });

  it("a creation", () => {
    for (const fork of allForks()) {
      for (const name of fork.createOpcodes()) {
        const code = storeInitcode.concat(Op[name](creation));
        expect(execute(code, { fork }).gas, `${fork} ${name}`).toBe(code.gasCost(fork) + initcode.gasCost(fork));
      }
    }
    expect([initcode.executionGas("Prague"), initcode.deploymentGas("Prague")]).toEqual([24, 1000]);
  });
});

describe("generators", () => {
  it.each([0, 1])("Conditional on %i runs one branch, and goes on", (condition) => {
    const long = Op.JUMPDEST.repeat(300);
    const branch = Conditional({ condition, ifTrue: [long, Op.SSTORE(1, 1)], ifFalse: [long, Op.SSTORE(0, 1)] });
    const { slot } = execute([long, branch, Op.SSTORE(2, 1)]);
    expect([slot(0), slot(1), slot(2)]).toEqual([BigInt(1 - condition), BigInt(condition), 1n]);
  });

  it("While runs its body at least once, and forever without a condition", () => {
    const body = Op.SSTORE(0, Op.ADD(Op.SLOAD(0), 1));
    expect(execute([Op.JUMPDEST, While({ body, condition: Op.LT(Op.SLOAD(0), 5) })]).slot(0)).toBe(5n);
    expect(execute(While({ body, condition: 0 })).slot(0)).toBe(1n);
    expect(execute(While({ body: [] }), { gasLimit: 30_000n }).halt).toBe("out of gas");
  });

  it("WhileGas leaves the gas asked for, and less than one round more", () => {
    const loop = WhileGas({ body: Op.POP(Op.ADDRESS), fork: "Prague", extraGas: 100 });
    for (let extra = 1000; extra < 1040; extra++) {
      const { gas, halt } = execute(loop, { gasLimit: BigInt(21_000 + extra) });
      expect(halt).toBeUndefined();
      expect(extra - gas).toBeGreaterThanOrEqual(100);
      expect(extra - gas).toBeLessThanOrEqual(100 + loop.gasCost("Prague"));
    }
  });

  it.each([
    [1, 10n],
    [2, 20n],
    [3, 30n],
    [0, 40n],
  ])("Switch on %i takes the first true case only", (word, expected) => {
    const add = (amount: number) => [Op.JUMPDEST.repeat(120), Op.SSTORE(0, Op.ADD(Op.SLOAD(0), amount))];
    const cases = [
      CalldataCase({ value: 1, action: add(10) }),
      CalldataCase({ value: 2, action: add(20) }),
      Case({ condition: Op.CALLDATALOAD(0), action: add(30) }),
    ];
    const input = Op.PUSH32(word).bytes.subarray(1);
    const { slot } = execute([Switch({ cases, defaultAction: add(40) }), Op.SSTORE(1, 1)], { input });
    expect([slot(0), slot(1)]).toEqual([expected, 1n]);
  });

  it("CodeGasMeasure stores the gas of the code alone", () => {
    const measure = CodeGasMeasure({ code: Op.BALANCE(ABSENT), overheadCost: 3, extraStackItems: 1, sstoreKey: 4 });
    expect(execute(measure).slot(4)).toBe(2600n);
  });

  it.each([0, 244, 245, 400])("Initcode deploys its code after a prefix of %i bytes", (length) => {
    const options = { deployCode: "0x0102", initcodePrefix: Op.JUMPDEST.repeat(length), paddingByte: 0xff };
    const initcode = Initcode({ ...options, initcodeLength: 500 });
    const { after } = execute([Macros.MSTORE(initcode), Op.CREATE({ size: initcode.length })]);
    expect([initcode.length, initcode.bytes.at(-1)]).toEqual([500, 0xff]);
    expect(after.get(computeCreateAddress({ address: CONTRACT, nonce: 1 }))?.code).toEqual(Uint8Array.of(1, 2));
    expect(() => Initcode({ ...options, initcodeLength: 12 })).toThrow("initcodeLength is 12, but the code takes");
  });

  it("Macros.MSTORE keeps the memory around a short last word", () => {
    const code = [Macros.MSTORE("ff".repeat(64)), Macros.MSTORE(`0x00${"11".repeat(33)}`, 2), Op.RETURN(0, 40)];
    expect(execute(code).output).toBe(`0xffff00${"11".repeat(33)}ffffffff`);
  });

  it("FixedIterationsBytecode costs what its rounds use", () => {
    const loop = (keyWarm: boolean) =>
      While({ body: Op.POP(Op.SLOAD({ key: 9, keyWarm })), condition: [Op.PUSH1(1), Op.SWAP1, Op.SUB, Op.DUP1] });
    const parts = { setup: Op.PUSH1(4), iterating: loop(false), warmIterating: loop(true), cleanup: Op.POP };
    const code = FixedIterationsBytecode({ ...parts, iterationCount: 4 });
    expect(code.gasCost("Prague")).toBe(execute(code).gas);
  });

  it("address layouts give each address in turn, at the gas that they state", () => {
    const walk = (layout: Bytecode & { addressOp(): Bytecode }, next: Bytecode) => {
      const code = bytecode(layout, Op.SSTORE(0, layout.addressOp()), next, Op.SSTORE(1, layout.addressOp()));
      const { slot, gas } = execute(code);
      expect(gas).toBe(code.gasCost("Prague"));
      return [slot(0), slot(1)];
    };
    const sequential = SequentialAddressLayout({ startingAddress: 0x1000, increment: 16, offset: 5 });
    expect(walk(sequential, sequential.incrementAddressOp())).toEqual([0x1000n, 0x1010n]);

    const initCodeHash = keccakHash(Op.STOP.bytes);
    const salted = Create2PreimageLayout({ factoryAddress: Op.ADDRESS, salt: 7, initCodeHash, offset: 40 });
    const bySalt = (salt: number) => BigInt(computeCreate2Address({ address: CONTRACT, salt, initcode: Op.STOP }));
    expect(walk(salted, salted.incrementSaltOp())).toEqual([7, 8].map(bySalt));

    const byNonce = (nonce: bigint) => BigInt(computeCreateAddress({ address: OTHER, nonce }));
    for (const nonce of [0n, 127n, 255n, 2n ** 16n - 1n, 2n ** 56n - 1n, 2n ** 64n - 2n]) {
      const counted = CreatePreimageLayout({ senderAddress: OTHER, nonce });
      expect(walk(counted, counted.incrementNonceOp())).toEqual([nonce, nonce + 1n].map(byNonce));
    }
  });

  it("Macros.OOG runs out of gas", () => {
    expect(execute(Macros.OOG).halt).toBe("out of gas");
  });
});

it.each([
  ["(switch 0 1 7 2 3)", 2n],
  ["(switch 0 1 0 2 3)", 3n],
  ["(if (&& 1 0 1) 4 5)", 5n],
  ["(|| 0 0 6)", 6n],
  ["(- 10 3 2)", 5n],
  ["{ (set 'sum 0) (for (set 'i 1) (<= @i 4) [i] (+ @i 1) [sum] (+ @sum @i)) (get 'sum) }", 10n],
  ["{ (until (= @0 3) [0] (+ @0 1)) (with 'x @0 (* @x @x)) }", 9n],
  ["{ (alloc 33) (alloc 1) }", 64n],
  ['{ (lit 30 "a" 0x62) @0 }', 0x6162n],
  ["{ (perm 'first) (perm 'second) (second 8) (+ second @@1) }", 16n],
  ["(EXTCODESIZE (create (returnlll (ADD 1 2))))", 6n],
])("LLL: %s is %i", (expression, value) => {
  expect(execute(lll`(SSTORE 7 ${expression})`).slot(7)).toBe(value);
});
