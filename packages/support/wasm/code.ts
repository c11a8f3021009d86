/**
 * WebAssembly instructions as nested expressions: `i64.add(a, i64.const(1))` is the code that leaves the sum.
 * https://webassembly.github.io/spec/core/binary/instructions.html
 */
export type ValueType = "i32" | "i64";

/** A byte, a sequence, or something whose encoding depends on its place in a module. */
export type Code = number | readonly Code[] | Scope | Branch | Call | IndirectCall;

/** A block, loop or conditional. A branch to a loop repeats it; a branch to any other scope leaves it. */
export interface Scope {
  readonly kind: "scope";
  readonly opcode: number;
  body: Code;
}

interface Branch {
  readonly kind: "branch";
  readonly target: Scope;
}

interface Call {
  readonly kind: "call";
  readonly callee: WasmFunction;
}

interface IndirectCall {
  readonly kind: "indirect";
  readonly signature: Signature;
}

export interface Signature {
  readonly params: readonly ValueType[];
  readonly results: readonly ValueType[];
}

/** A variable. It is also the code that reads it. */
export type Local = readonly [opcode: 0x20, index: Code];
export type NewLocal = (type: ValueType) => Local;
export type HostFunction = (...args: never[]) => unknown;

/** A function in WebAssembly, whose body is built when it is first linked, or one in JavaScript. */
export type WasmFunction = Signature &
  ({ readonly build: (newLocal: NewLocal, ...params: Local[]) => Code } | { readonly host: HostFunction });

export function func<const Params extends readonly ValueType[]>(
  params: Params,
  results: readonly ValueType[],
  build: (newLocal: NewLocal, ...params: { -readonly [Index in keyof Params]: Local }) => Code,
): WasmFunction {
  return { params, results, build: build as (newLocal: NewLocal, ...params: Local[]) => Code };
}

export function unsignedLeb(value: number): Code {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsignedLeb(value >>> 7)];
}

function signedLeb(value: number): Code {
  return value >= -0x40 && value < 0x40 ? value & 0x7f : [(value & 0x7f) | 0x80, signedLeb(value >> 7)];
}

function signedLeb64(value: bigint): Code {
  if (value >= -0x8000_0000n && value < 0x8000_0000n) return signedLeb(Number(value));
  return [Number(value & 0x7fn) | 0x80, signedLeb64(value >> 7n)];
}

const unary =
  (opcode: Code) =>
  (a: Code): Code => [a, opcode];
const binary =
  (opcode: Code) =>
  (a: Code, b: Code): Code => [a, b, opcode];
const load =
  (opcode: Code) =>
  (address: Code, offset = 0): Code => [address, opcode, 0, unsignedLeb(offset)];
const store =
  (opcode: Code) =>
  (address: Code, value: Code, offset = 0): Code => [address, value, opcode, 0, unsignedLeb(offset)];

/** Comparisons, shifts and divisions are unsigned unless their name says otherwise. Comparisons leave an i32. */
export const i32 = {
  const: (value: number): Code => [0x41, signedLeb(value | 0)],
  load: load(0x28),
  load8: load(0x2d),
  load16: load(0x2f),
  store: store(0x36),
  store8: store(0x3a),
  eqz: unary(0x45),
  eq: binary(0x46),
  ne: binary(0x47),
  ltSigned: binary(0x48),
  lt: binary(0x49),
  gt: binary(0x4b),
  ge: binary(0x4f),
  clz: unary(0x67),
  add: binary(0x6a),
  sub: binary(0x6b),
  and: binary(0x71),
  or: binary(0x72),
  shl: binary(0x74),
  shr: binary(0x76),
  fromI64: unary(0xa7),
};

export const i64 = {
  const: (value: bigint | number): Code => [
    0x42,
    typeof value === "number" && value === (value | 0)
      ? signedLeb(value)
      : signedLeb64(BigInt.asIntN(64, BigInt(value))),
  ],
  load: load(0x29),
  load8: load(0x31),
  load32Signed: load(0x34),
  load32: load(0x35),
  store: store(0x37),
  store32: store(0x3e),
  eqz: unary(0x50),
  eq: binary(0x51),
  ne: binary(0x52),
  ltSigned: binary(0x53),
  lt: binary(0x54),
  gt: binary(0x56),
  ge: binary(0x5a),
  clz: unary(0x79),
  add: binary(0x7c),
  sub: binary(0x7d),
  mul: binary(0x7e),
  div: binary(0x80),
  and: binary(0x83),
  or: binary(0x84),
  xor: binary(0x85),
  shl: binary(0x86),
  shrSigned: binary(0x87),
  shr: binary(0x88),
  rotl: binary(0x89),
  rotr: binary(0x8a),
  fromI32Signed: unary(0xac),
  fromI32: unary(0xad),
};

/** Only for values within an expression: no local has this type. */
export const f64 = {
  const: (value: number): Code => {
    const bytes = Buffer.alloc(8);
    bytes.writeDoubleLE(value);
    return [0x44, [...bytes]];
  },
  add: binary(0xa0),
  mul: binary(0xa2),
  div: binary(0xa3),
  fromI64Signed: unary(0xb9),
  /** The encoding, as an i64. */
  bits: unary(0xbd),
};

const REVERSED_LANES = [15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0];

/** Vectors halve the number of stores, and are the only way to swap byte order in one instruction. */
export const v128 = {
  zero: [0xfd, 0x0c, REVERSED_LANES.map(() => 0)] as Code,
  load: load([0xfd, 0x00]),
  store: store([0xfd, 0x0b]),
  and: binary([0xfd, 0x4e]),
  reverseBytes: (vector: Code): Code => [vector, 0xfd, 0x0c, REVERSED_LANES, 0xfd, 0x0e],
  fromI64s: (low: Code, high: Code): Code => [low, 0xfd, 0x12, high, 0xfd, 0x1e, 1],
  i64Lane: (vector: Code, lane: 0 | 1): Code => [vector, 0xfd, 0x1d, lane],
};

export const memory = {
  copy: (to: Code, from: Code, size: Code): Code => [to, from, size, 0xfc, 10, 0, 0],
  fill: (to: Code, byte: Code, size: Code): Code => [to, byte, size, 0xfc, 11, 0],
};

function scope(opcode: number, build: (self: Scope) => Code): Scope {
  const self: Scope = { kind: "scope", opcode, body: [] };
  self.body = build(self);
  return self;
}

export const control = {
  set: (local: Local, value: Code): Code => [value, 0x21, local[1]],
  /** Evaluates both values, and keeps one without branching. */
  select: (condition: Code, ifTrue: Code, ifFalse: Code): Code => [ifTrue, ifFalse, condition, 0x1b],
  block: (build: (end: Scope) => Code): Code => scope(0x02, build),
  loop: (build: (start: Scope) => Code): Code => scope(0x03, build),
  when: (condition: Code, then: Code, otherwise?: Code): Code => [
    condition,
    scope(0x04, () => (otherwise === undefined ? then : [then, 0x05, otherwise])),
  ],
  repeatWhile: (condition: Code, body: Code): Code =>
    control.loop((start) => control.when(condition, [body, control.branch(start)])),
  branch: (target: Scope): Code => [0x0c, { kind: "branch", target }],
  branchIf: (condition: Code, target: Scope): Code => [condition, 0x0d, { kind: "branch", target }],
  /** Runs the body at `index`, or the last for any higher index. A body that does not branch falls into the next. */
  cases(index: Code, bodies: readonly Code[]): Code {
    const scopes = bodies.map(() => scope(0x02, () => []));
    let code: Code = [
      index,
      0x0e,
      unsignedLeb(bodies.length - 1),
      scopes.map((target) => ({ kind: "branch", target }) as const),
    ];
    for (const [position, enclosing] of scopes.entries()) {
      enclosing.body = code;
      code = [enclosing, bodies[position] as Code];
    }
    return code;
  },
  leave: (...results: Code[]): Code => [results, 0x0f],
  call: (callee: WasmFunction, ...args: Code[]): Code => [args, 0x10, { kind: "call", callee }],
  /** Calls the function at `index` in the linker's table. */
  callIndirect: (signature: Signature, index: Code, ...args: Code[]): Code => [
    args,
    index,
    0x11,
    { kind: "indirect", signature },
    0,
  ],
};

/** `build(0)` to `build(count - 1)`: an unrolled loop, or a row of locals. */
export function times<T>(count: number, build: (index: number) => T): T[] {
  const items: T[] = [];
  for (let index = 0; index < count; index++) items.push(build(index));
  return items;
}
