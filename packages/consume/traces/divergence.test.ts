import { expect, test } from "vitest";
import { findDivergence } from "./divergence.js";
import { stepsOf } from "./steps.js";

const [STOP, ADD, SLOAD, PUSH0, CALL] = [0x00, 0x01, 0x54, 0x5f, 0xf1];

function step(pc: number, op: number, gas: number, gasCost: number, more = {}): string {
  return JSON.stringify({ pc, op, gas: `0x${gas.toString(16)}`, gasCost, depth: 1, stack: [], ...more });
}

function compare(ours: string[], theirs: string[], isCut = false) {
  return findDivergence({ steps: stepsOf(ours), isCut: false }, { name: "X", steps: stepsOf(theirs), isCut });
}

test("a wrong cost is blamed on its opcode, after the steps before it", () => {
  const trace = (cost: number) => [step(0, PUSH0, 1000, 2), step(1, SLOAD, 998, cost), step(2, ADD, 998 - cost, 3)];
  const { summary, lines } = compare(trace(800), trace(200));
  expect(summary).toBe("SLOAD at pc 1, depth 1 (step 1) costs 200 gas on X and 800 on the built-in VM");
  expect(lines.map((line) => line.replace(/^(.) +(\d).* pc \d +(\w+).*/, "$1$2 $3"))).toEqual([
    " 0 PUSH0",
    "-1 SLOAD",
    "+1 SLOAD",
    "-2 ADD",
    "+2 ADD",
  ]);
  expect(compare(trace(800).slice(0, 2), trace(200).slice(0, 2)).culprit?.opName).toBe("SLOAD");
});

test("a wrong result is blamed on the opcode that pushed it", () => {
  const trace = (sum: string) => [step(0, ADD, 10, 3), step(1, PUSH0, 7, 2, { stack: [sum] })];
  expect(compare(trace("0x3"), trace("0x4")).summary).toMatch(/^ADD at pc 0.* then the stack differs$/);
});

test("a call's wrong cost, which shows only after the callee has returned, is blamed on the call", () => {
  const callee = Array.from({ length: 9 }, (_, pc) => step(pc, PUSH0, 100 - 2 * pc, 2, { depth: 2 }));
  const trace = (after: number) => [step(7, CALL, 5000, 0), ...callee, step(8, ADD, after, 3)];
  expect(compare(trace(4282), trace(4942)).summary).toMatch(/^CALL at pc 7.* X has 660 more gas$/);
});

test("clients' habits are no difference", () => {
  const ours = [
    step(0, CALL, 900, 800),
    step(0, PUSH0, 100, 2, { depth: 2 }),
    step(1, STOP, 98, 0, { depth: 2 }),
    step(1, ADD, 198, 0, { stack: ["0x1"], error: "underflow" }),
  ];
  const last = { stack: [`0x${"1".padStart(64, "0")}`] };
  const theirs = [
    "INFO a log line",
    step(0, CALL, 900, 700),
    ours[1] ?? "",
    step(1, ADD, 198, 3, last),
    step(1, ADD, 198, 3, { ...last, error: "fault" }),
    '{"output":"","gasUsed":"0x1"}',
  ];
  expect(compare(ours, theirs).summary).toMatch(/^the traces agree on all 3 steps/);
});

test("a trace that ends early differs, unless a limit cut it", () => {
  const ours = [step(0, PUSH0, 10, 2), step(1, PUSH0, 8, 2)];
  expect(compare(ours, ours.slice(0, 1)).summary).toMatch(/then X stops$/);
  expect(compare(ours, ours.slice(0, 1), true).summary).toMatch(/^one trace is incomplete/);
});
