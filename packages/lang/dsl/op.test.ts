import { inspect } from "node:util";
import { describe, expect, it } from "vitest";
import { defineEip, defineFork, OPCODES, type OpcodeName } from "../../forks/index.js";
import { bytecode, codeToBytes, computeCreate2Address, computeCreateAddress, Op, push } from "../index.js";
import { KEYWORDS } from "./signatures.js";

/** What a caller in plain JavaScript can write. */
const loose = Op as unknown as Record<string, (...args: unknown[]) => unknown>;
const address = `0x${"11".repeat(20)}` as const;

describe("encoding", () => {
  it.each([
    [Op.ADD, "0x01"],
    [Op.ADD(), "0x01"],
    [Op.NOOP, "0x5b"],
    [Op.SSTORE(1, 2), "0x6002600155"],
    [Op.SSTORE(1, Op.CHAINID), "0x46600155"],
    [Op.SSTORE({ value: 2 }), "0x6002600055"],
    [Op.SSTORE({ keyWarm: true }), "0x55"],
    [Op.BALANCE({ address: "0x04" }), "0x600431"],
    [Op.POP(0), "0x600050"],
    [Op.POP(256), "0x61010050"],
    [Op.POP(-1), `0x7f${"ff".repeat(32)}50`],
    [Op.POP("0x0000ff"), "0x60ff50"],
    [Op.POP(Uint8Array.of(0, 1, 2)), "0x61010250"],
    [Op.POP([Op.PUSH0, "0x80"]), "0x5f8050"],
    [Op.PUSH2(5), "0x610005"],
    [Op.PUSH2(-2), "0x61fffe"],
    [Op.PUSH20({ address }), `0x73${address.slice(2)}`],
    [Op.CALL({ address: 4, value: 1 }), "0x6000600060006000600160045af1"],
    [Op.LOG2({ topic2: 9 }), "0x6009600060006000a2"],
    [Op.CALL.unchecked(1, 2), "0x60026001f1"],
    [Op.SLOTNUM, "0x4b"],
    [Op.PUSH1(1).repeat(3), "0x600160016001"],
    [Op.ADD.repeat(0), "0x"],
    [push(2 ** 16), "0x62010000"],
  ])("%o is %s", (code, hex) => {
    expect(code.hex).toBe(hex);
    expect(code.length).toBe(hex.length / 2 - 1);
  });

  it("encodes the examples of EIP-8024", () => {
    const code = [Op.DUPN(17), Op.SWAPN(108), Op.EXCHANGE(2, 3), Op.EXCHANGE(1, 19), Op.EXCHANGE(14, 16)];
    expect(bytecode(code).hex).toBe("0xe680e7dbe89de82fe850");
  });

  it("takes any object with an address for that address", () => {
    const account = { address, key: "0x01", nonce: 0 };
    const pushed = `0x73${address.slice(2)}`;
    expect(Op.BALANCE(account).hex).toBe(`${pushed}31`);
    expect(Op.SLOAD(account).hex).toBe(`${pushed}54`);
    expect(Op.BALANCE({ address: account, addressWarm: true }).hex).toBe(`${pushed}31`);
  });

  it("has a keyword for each item that an opcode pops", () => {
    for (const [name, keywords] of Object.entries(KEYWORDS)) {
      expect(keywords, name).toHaveLength(OPCODES[name as OpcodeName].pops);
    }
  });

  it("is not changed through the bytes that went in or came out", () => {
    const input = Uint8Array.of(1);
    const code = bytecode(input);
    input[0] = 2;
    code.bytes[0] = 3;
    expect(code.hex).toBe("0x01");
  });

  it("joins code that is nested as deeply as it is long", () => {
    let [array, chain] = [[] as unknown[], bytecode()];
    for (let i = 0; i < 20_000; i++) [array, chain] = [[array, Op.JUMPDEST], chain.concat(Op.JUMPDEST)];
    expect(codeToBytes(array)).toEqual(new Uint8Array(20_000).fill(0x5b));
    expect(chain.equals(Op.JUMPDEST.repeat(20_000))).toBe(true);
  });

  it("prints as its name or its bytes", () => {
    expect([`${Op.CALL}`, `${Op.POP(1)}`, inspect(Op.POP(1))]).toEqual(["CALL", "0x600150", "Bytecode(0x600150)"]);
  });
});

describe("mistakes", () => {
  const cycle: unknown[] = [];
  cycle.push(cycle);

  it.each<[() => unknown, string]>([
    [() => loose.SSTROE, 'unknown opcode Op.SSTROE. Did you mean "SSTORE"?'],
    [() => loose.add, 'Did you mean "ADD"?'],
    [() => loose.CALL?.({ adress: 1 }), 'Op.CALL: unknown key "adress". Did you mean "address"?'],
    [() => loose.BALANCE?.({ address, adressWarm: true }), 'Did you mean "addressWarm"?'],
    [() => loose.STATICCALL?.({ value: 1 }), 'Op.STATICCALL: unknown key "value"'],
    [() => loose.SSTORE?.(1), "Op.SSTORE takes 2 arguments (key, value), got 1"],
    [() => loose.DUP1?.(1), "Op.DUP1 takes 0 arguments, got 1"],
    [() => loose.ADD?.({ a: 1 }), "Op.ADD has no named arguments"],
    [() => loose.SSTORE?.(1, undefined), "Op.SSTORE: value: missing"],
    [() => loose.SSTORE?.({ key: 1, value: null }), "Op.SSTORE: value: expected an integer"],
    [() => loose.SLOAD?.({ keyWarm: 1 }), "Op.SLOAD: keyWarm: expected true or false"],
    [() => loose.POP?.("10"), "hex that starts with 0x"],
    [() => Op.POP(1e18), "10n ** 18n"],
    [() => Op.POP(2n ** 256n), "a value that fits 32 bytes"],
    [() => Op.PUSH1(256), "Op.PUSH1: expected a value that fits 1 byte, got 256"],
    [() => Op.PUSH1(-129), "fits 1 byte"],
    [() => Op.DUPN(16), "a depth from 17 to 235"],
    [() => Op.EXCHANGE(15, 16), "n + m <= 30"],
    [() => Op.ADD.repeat(-1), "repeat: expected a non-negative integer"],
    [() => Op.ADD.repeat(1e12), "past the limit"],
    [() => (Op.ADD as never) + (Op.POP as never), "cannot be joined with +"],
    [() => codeToBytes([Op.ADD, 5], "pre.code"), "pre.code: expected Bytecode"],
    [() => codeToBytes("0x123"), "even number of digits"],
    [() => codeToBytes(cycle), "an array holds itself"],
  ])("%#: %s", (mistake, message) => {
    expect(mistake).toThrow(message);
  });
});

it("knows an opcode once an EIP defines it", () => {
  expect("TRIPLE" in Op).toBe(false);
  const opcode = { name: "TRIPLE", byte: 0x0c, pops: 1, pushes: 3, gas: 7, execute: () => [0n, 0n, 0n] };
  const fork = defineFork("Triple", { parent: "Prague", eips: [defineEip(99_001, { opcodes: [opcode] })] });
  const code = bytecode(loose.TRIPLE?.(5) as never);
  expect([code.hex, code.pushedStackItems, code.gasCost(fork)]).toEqual(["0x60050c", 3, 10]);
  expect(() => loose.TRIPLE?.(1, 2)).toThrow("takes 1 argument");
  expect(() => code.gasCost("Prague")).toThrow("TRIPLE at offset 2 has no gas cost: Prague lacks it");
});

describe("addresses", () => {
  it("gives CREATE's", () => {
    const creator = { address: "0xa94f5374fce5edbc8e2a8697c15331677e6ebf0b" } as const;
    expect(computeCreateAddress({ address: creator })).toBe("0x6295ee1b4f6dd65047762f924ecd367c17eabf8f");
  });

  it("gives that of example 4 of EIP-1014", () => {
    const options = { address: 0xdeadbeef, salt: 0xcafebabe, initcode: "0xdeadbeef" };
    const expected = "0x60f3f640a8508fc6a86d45df051962668e1e8ac7";
    expect(computeCreate2Address(options)).toBe(expected);
    expect(computeCreateAddress({ ...options, opcode: Op.CREATE2 })).toBe(expected);
  });
});
