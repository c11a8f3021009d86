import fc from "fast-check";
import { expect, it } from "vitest";
import { type Bytecode, bytecode, data, Op } from "../index.js";

/** Each opcode with what it does to a real stack; `at` throws on an underflow. */
type Step = readonly [code: Bytecode, run: (stack: number[]) => void];

function at(stack: number[], depth: number): void {
  if (stack.length < depth) throw new RangeError();
}

const replace = (pops: number, pushes: number) => (stack: number[]) => {
  at(stack, pops);
  stack.splice(stack.length - pops, pops, ...Array(pushes).fill(1));
};
const reach = (depth: number, pushes: number) => (stack: number[]) => {
  at(stack, depth);
  replace(0, pushes)(stack);
};

const STEPS: Step[] = [
  [Op.PUSH2(0x5050), replace(0, 1)],
  [Op.POP, replace(1, 0)],
  [Op.ADD, replace(2, 1)],
  [Op.CALL, replace(7, 1)],
  [bytecode("0x5f5f"), replace(0, 2)],
  [Op.DUP3, reach(3, 1)],
  [Op.SWAP4, reach(5, 0)],
  [Op.DUPN(17), reach(17, 1)],
  [Op.SWAPN(18), reach(19, 0)],
  [Op.EXCHANGE(2, 9), reach(10, 0)],
];

function simulate(steps: Step[], height: number) {
  const stack = Array(height).fill(0);
  let peak = height;
  try {
    for (const [, run] of steps) {
      run(stack);
      peak = Math.max(peak, stack.length);
    }
  } catch {
    return undefined;
  }
  return { peak, growth: stack.length - height };
}

it("equals a step-by-step simulation, however the code was joined", () => {
  const groups = fc.array(fc.tuple(fc.array(fc.constantFrom(...STEPS), { maxLength: 5 }), fc.nat(3)), { maxLength: 5 });
  fc.assert(
    fc.property(groups, (parts) => {
      const code = bytecode(parts.map(([steps, count]) => bytecode(steps.map(([step]) => step)).repeat(count)));
      const steps = parts.flatMap(([group, count]) => Array<Step[]>(count).fill(group).flat());
      const growth = code.pushedStackItems - code.poppedStackItems;
      expect(simulate(steps, code.minStackHeight)).toEqual({ peak: code.maxStackHeight, growth });
      if (code.minStackHeight > 0) expect(simulate(steps, code.minStackHeight - 1)).toBeUndefined();
    }),
    { seed: 1, numRuns: 300 },
  );
});

it("counts what is taken from below the fragment, and what is left", () => {
  const counts = (code: Bytecode) => [code.poppedStackItems, code.pushedStackItems];
  expect(counts(bytecode(Op.PUSH0, Op.ADD, Op.CALLER))).toEqual([1, 2]);
  expect(counts(Op.DUP5)).toEqual([0, 1]);
  expect(counts(bytecode(Op.CALLER, data(Op.CALL)))).toEqual([0, 1]);
});

it("knows whether code ends the frame", () => {
  const ends = [Op.RETURN(0, 0), Op.INVALID, Op.SELFDESTRUCT(0), Op.PUSH1(0), Op.STOP.concat(Op.POP), bytecode()];
  expect(ends.map((code) => code.terminating)).toEqual([true, true, false, false, false, false]);
});
