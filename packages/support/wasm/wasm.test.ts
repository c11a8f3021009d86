import { describe, expect, it, vi } from "vitest";
import { type Code, control, func, i32, i64, memory, times, unsignedLeb, v128, type WasmFunction } from "./code.js";
import { encodeLibrary, Linker } from "./linker.js";

const bytesOf = (code: Code) => ([code] as unknown[]).flat(Infinity);

function setUp() {
  const heap = new WebAssembly.Memory({ initial: 1 });
  const table = new WebAssembly.Table({ element: "anyfunc", initial: 2 });
  const linker = new Linker(heap, table);
  const link = (fn: WasmFunction) => linker.link<(...args: unknown[]) => unknown>(fn);
  return { link, table, bytes: new Uint8Array(heap.buffer) };
}

it("runs the case at an index, and the last one for any higher index", () => {
  const pick = func(["i32"], ["i32"], (_, index) =>
    control.cases(
      index,
      times(3, (n) => control.leave(i32.const(10 + n))),
    ),
  );
  expect([0, 1, 2, 3, -1].map((index) => setUp().link(pick)(index))).toEqual([10, 11, 12, 12, 12]);
});

it("loads a library without building it again, and lets later functions call it", () => {
  const double: WasmFunction = { params: ["i32"], results: ["i32"], host: (value: number) => 2 * value };
  const build = vi.fn((_: unknown, value: Code) => i32.add(control.call(double, value), i32.const(1)));
  const odd = func(["i32"], ["i32"], build);
  const library = { imports: [double], exports: [odd] };
  const linker = new Linker(new WebAssembly.Memory({ initial: 1 }));
  linker.load(library, encodeLibrary(library));
  const twice = func(["i32"], ["i32"], (_, value) => control.call(odd, control.call(odd, value)));
  expect(linker.link<(value: number) => number>(twice)(5)).toBe(23);
  expect(build).toHaveBeenCalledOnce();
});

describe("LEB128", () => {
  it.for<[number, number[]]>([
    [127, [0x7f]],
    [128, [0x80, 1]],
    [624_485, [0xe5, 0x8e, 0x26]],
    [2 ** 32 - 1, [0xff, 0xff, 0xff, 0xff, 0x0f]],
  ])("encodes %s unsigned", ([value, bytes]) => {
    expect(bytesOf(unsignedLeb(value))).toEqual(bytes);
  });

  it.for<[number, number[]]>([
    [63, [0x3f]],
    [64, [0xc0, 0]],
    [-64, [0x40]],
    [-65, [0xbf, 0x7f]],
    [-123_456, [0xc0, 0xbb, 0x78]],
  ])("encodes %s signed", ([value, bytes]) => {
    expect([bytesOf(i32.const(value)), bytesOf(i64.const(value))]).toEqual([
      [0x41, ...bytes],
      [0x42, ...bytes],
    ]);
  });

  it("carries 64-bit constants on both sides of each boundary", () => {
    const { link } = setUp();
    for (const value of [31n, 32n, 62n, 63n, 64n].flatMap((bits) => [
      2n ** bits - 1n,
      2n ** bits,
      -(2n ** bits) - 1n,
    ])) {
      expect(link(func([], ["i64"], () => i64.const(value)))()).toBe(BigInt.asIntN(64, value));
    }
  });
});

it("is unsigned unless the name says otherwise", () => {
  const onMinusEight = (operation: (a: Code, b: Code) => Code, result: "i32" | "i64") =>
    setUp().link(func([], [result], () => operation(i64.const(-8), i64.const(2))))();
  expect([i64.lt, i64.ltSigned, i64.gt, i64.ge].map((compare) => onMinusEight(compare, "i32"))).toEqual([0, 1, 1, 1]);
  const results = [i64.shr, i64.shrSigned, i64.div].map((operation) => onMinusEight(operation, "i64"));
  expect(results).toEqual([2n ** 62n - 2n, -2n, 2n ** 63n - 4n]);
});

it("counts a branch's depth through blocks, loops and conditionals", () => {
  const sumBelow = func(["i32"], ["i32"], (newLocal, limit) => {
    const [index, sum] = [newLocal("i32"), newLocal("i32")];
    const advance = [control.set(sum, i32.add(sum, index)), control.set(index, i32.add(index, i32.const(1)))];
    const loop = control.block((end) =>
      control.loop((start) =>
        control.when(i32.lt(index, limit), [advance, control.branch(start)], control.branch(end)),
      ),
    );
    return [loop, sum];
  });
  expect([0, 5].map((limit) => setUp().link(sumBelow)(limit))).toEqual([0, 10]);
});

it("takes more locals, and a longer body, than one byte can count", () => {
  const sum = func([], ["i32"], (newLocal) => {
    const locals = times(200, () => newLocal("i32"));
    return [locals.map((local, index) => control.set(local, i32.const(index))), (locals as Code[]).reduce(i32.add)];
  });
  expect(setUp().link(sum)()).toBe(19_900);
});

it("stores little-endian, and reverses, copies and fills bytes", () => {
  const { link, bytes } = setUp();
  const at = i32.const;
  const write = func([], [], () => [
    i32.store(at(0), at(0x04030201), 200),
    v128.store(at(0), v128.reverseBytes(v128.load(at(188)))),
    memory.copy(at(4), at(200), at(2)),
    memory.fill(at(6), at(9), at(1)),
  ]);
  link(write)();
  expect([...bytes.subarray(0, 8)]).toEqual([4, 3, 2, 1, 1, 2, 9, 0]);
});

it("calls the host, and builds a function once however many modules call it", () => {
  const { link } = setUp();
  let builds = 0;
  const triple: WasmFunction = { params: ["i32"], results: ["i32"], host: (value: number) => 3 * value };
  const shared = func(["i32"], ["i32"], (_, value) => {
    builds++;
    return control.call(triple, value);
  });
  const caller = (value: number) => link(func([], ["i32"], () => control.call(shared, i32.const(value))))();
  expect([caller(1), caller(2), builds]).toEqual([3, 6, 1]);
});

it("calls through the table", () => {
  const { link, table } = setUp();
  const subtract = func(["i32", "i32"], ["i32"], (_, a, b) => i32.sub(a, b));
  table.set(1, link(subtract));
  const call = func(["i32"], ["i32"], (_, slot) => control.callIndirect(subtract, slot, i32.const(7), i32.const(2)));
  expect(link(call)(1)).toBe(5);
  expect(() => link(call)(0)).toThrow(WebAssembly.RuntimeError);
});
