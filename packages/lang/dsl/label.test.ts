import { expect, it } from "vitest";
import { bytecode, data, Initcode, label, Op } from "../index.js";

it("resolves jumps both ways, and marks", () => {
  const [loop, done, table] = [label("loop"), label("done"), label("table")];
  const code = bytecode(
    loop.jumpdest,
    Op.JUMPI(done, Op.PUSH1(table)),
    Op.JUMP(loop),
    done.jumpdest,
    table.mark,
    "0xaa",
  );
  expect(code.hex).toBe("0x5b600c61000b57610000565baa");
});

it("gives each repeated copy its own labels, and shares the outer ones", () => {
  const [next, end] = [label("next"), label("end")];
  const copy = bytecode(next.push, end.push, next.jumpdest);
  expect(bytecode(copy.repeat(2), end.jumpdest).hex).toBe("0x61000661000e5b61000d61000e5b5b");
});

it("counts labels in deployed code and in data from their own start", () => {
  const start = label();
  const inner = [start.jumpdest, start.push];
  expect(Initcode({ deployCode: inner }).hex).toBe("0x610004600081600b8239f35b610000");
  expect(bytecode(Op.STOP, data(inner)).hex).toBe("0x005b610000");
});

it("knows the length, stack and gas of a fragment whose label is elsewhere", () => {
  const jump = Op.JUMP(label());
  expect([jump.length, jump.maxStackHeight, jump.gasCost("Prague")]).toEqual([4, 1, 11]);
});

it("refuses a label that is missing, placed twice or out of reach", () => {
  const far = label("far");
  expect(() => Op.JUMP(far).hex).toThrow('label "far" is used but never placed');
  expect(() => bytecode(far.mark, far.jumpdest).hex).toThrow('label "far" is placed twice');
  expect(() => bytecode(far.push, Op.STOP.repeat(2 ** 16), far.mark).hex).toThrow("push it with Op.PUSH3");
});

it("resolves thousands of labels", () => {
  const labels = Array.from({ length: 13_000 }, () => label());
  const { bytes } = bytecode(labels.map((each) => [Op.JUMP(each), each.jumpdest]));
  const view = new DataView(bytes.buffer);
  expect(labels.map((_, index) => view.getUint16(5 * index + 1))).toEqual(labels.map((_, index) => 5 * index + 4));
});
