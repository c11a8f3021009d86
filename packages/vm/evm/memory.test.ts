import { expect, test } from "vitest";
import { MAX_UINT256 } from "../../types/index.js";
import { Arena, Memory } from "./memory.js";

test.for([
  ["in its arena", 0],
  ["as it leaves its arena", 1024 - 96],
  ["outside its arena", 1024],
] as const)("a memory keeps its contents and starts out zero %s", ([, start]) => {
  const caller = new Memory();
  caller.placeIn(new Arena(new Uint8Array(1024).fill(0xff).buffer, 1024, 1024), start);
  caller.grow(64);
  caller.writeWord(32, 7n);
  for (const size of [64, 128, 64, 2 ** 26 + 64, 128]) {
    const callee = caller.above();
    callee.grow(32);
    expect(callee.readWord(0)).toBe(0n);
    callee.writeWord(0, MAX_UINT256);
    callee.grow(size);
    expect([callee.readWord(0), callee.readWord(32), callee.readWord(size - 32)]).toEqual([MAX_UINT256, 0n, 0n]);
    callee.writeWord(32, MAX_UINT256);
    callee.writeWord(size - 32, MAX_UINT256);
  }
  caller.grow(256);
  expect([32, 64, 96, 224].map((offset) => caller.readWord(offset))).toEqual([7n, 0n, 0n, 0n]);
});
