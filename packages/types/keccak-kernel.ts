/**
 * Keccak-256 in WebAssembly. It is a sponge: each 136 bytes of input are XORed into a state of 25 lanes of 64 bits,
 * which 24 rounds of the steps θ, ρ, π, χ and ι then permute. The padding starts with 0x01, where that of
 * SHA3-256 has 0x06, so Node's hash cannot serve.
 * https://keccak.team/keccak_specs_summary.html
 */
import { wasm } from "../support/index.js";

const { control, func, i32, i64, times } = wasm;

const { set, loop, branchIf, repeatWhile, when, call } = control;

/** Bytes absorbed for each permutation. */
export const KECCAK_RATE = 136;
const LANES = 25;
const ROUNDS = 24;
/** The workspace is the start of memory, since a fixed address needs no register. Each round writes the other state. */
const [STATE, OTHER_STATE, CONSTANTS] = [0, 8 * LANES, 16 * LANES];
export const KECCAK_DIGEST = STATE;
export const KECCAK_WORKSPACE_SIZE = CONSTANTS + 8 * ROUNDS;
const ORIGIN = i32.const(0);

/** The rotation of lane x + 5y. */
const ROTATIONS = [0, 1, 62, 28, 27, 36, 44, 6, 55, 20, 3, 10, 43, 25, 39, 41, 45, 15, 21, 8, 18, 2, 61, 56, 14];

/** These lanes are kept inverted, which spares χ most of its NOTs. The technique is called lane complementing. */
const INVERTED = [1, 2, 8, 12, 17, 20];

/** Writes the round constants, which come from a linear feedback shift register. Needed once for a memory. */
export function prepareKeccakWorkspace(buffer: ArrayBuffer): void {
  const constants = new DataView(buffer, CONSTANTS);
  let register = 1;
  for (let round = 0; round < ROUNDS; round++) {
    let constant = 0n;
    for (let bit = 0; bit < 7; bit++) {
      if (register & 1) constant |= 1n << BigInt(2 ** bit - 1);
      register = (register << 1) ^ (register & 0x80 ? 0x171 : 0);
    }
    constants.setBigUint64(8 * round, constant, true);
  }
}

const not = (value: wasm.Code) => i64.xor(value, i64.const(-1));

/** A lane's value, or its inverse. */
interface Lane {
  readonly value: wasm.Code;
  readonly isInverted: boolean;
}

/** `a ^ (~b & c)`, or its inverse, with one NOT at most. */
function chi(a: Lane, b: Lane, c: Lane, isInverted: boolean): wasm.Code {
  const as = (lane: Lane, inverted: boolean) => (lane.isInverted === inverted ? lane.value : not(lane.value));
  const invertsTerm = b.isInverted === c.isInverted ? a.isInverted !== isInverted : c.isInverted;
  const term = invertsTerm ? i64.or(as(b, false), as(c, true)) : i64.and(as(b, true), as(c, false));
  return i64.xor(as(a, invertsTerm !== isInverted), term);
}

/** A round works on one row at a time, and sums the next round's parities as it goes, so that few values are live. */
const permute = func([], [], (newLocal) => {
  const row = () => {
    const locals = times(5, () => newLocal("i64"));
    return (x: number) => locals[x % 5] as wasm.Local;
  };
  const [parity, effect, moved] = [row(), row(), row()];
  const [result, constants] = [newLocal("i64"), newLocal("i32")];
  const isParityInverted = (x: number) => INVERTED.filter((index) => index % 5 === x % 5).length % 2 === 1;

  const roundOfRow = (y: number, from: number, to: number, constant: wasm.Code) => {
    const sourceOf = (x: number) => ((x + 3 * y) % 5) + 5 * (x % 5);
    const movedLane = (x: number): Lane => {
      const source = sourceOf(x);
      const isEffectInverted = isParityInverted(source + 4) !== isParityInverted(source + 1);
      return { value: moved(x), isInverted: INVERTED.includes(source) !== isEffectInverted };
    };
    const rhoPi = times(5, (x) => {
      const source = sourceOf(x);
      const lane = i64.xor(i64.load(ORIGIN, from + 8 * source), effect(source));
      return set(moved(x), i64.rotl(lane, i64.const(ROTATIONS[source] as number)));
    });
    const chiIota = times(5, (x) => {
      const index = x + 5 * y;
      const lane = chi(movedLane(x), movedLane(x + 1), movedLane(x + 2), INVERTED.includes(index));
      return [
        set(result, index === 0 ? i64.xor(lane, constant) : lane),
        i64.store(ORIGIN, result, to + 8 * index),
        set(parity(x), y === 0 ? result : i64.xor(parity(x), result)),
      ];
    });
    return [rhoPi, chiIota];
  };
  const round = (from: number, to: number, constant: wasm.Code) => [
    times(5, (x) => set(effect(x), i64.xor(parity(x + 4), i64.rotl(parity(x + 1), i64.const(1))))),
    times(5, (y) => roundOfRow(y, from, to, constant)),
  ];

  return [
    times(5, (x) => set(parity(x), times(5, (y) => i64.load(ORIGIN, STATE + 8 * (x + 5 * y))).reduce(i64.xor))),
    loop((start) => [
      round(STATE, OTHER_STATE, i64.load(constants, CONSTANTS)),
      round(OTHER_STATE, STATE, i64.load(constants, CONSTANTS + 8)),
      set(constants, i32.add(constants, i32.const(16))),
      branchIf(i32.lt(constants, i32.const(8 * ROUNDS)), start),
    ]),
  ];
});

const xorInto = (offset: number, value: wasm.Code, base = ORIGIN) =>
  i64.store(base, i64.xor(i64.load(base, STATE + offset), value), STATE + offset);

/**
 * `(input, size, isFirst, isLast)`: absorbs one part of the input, and after the last leaves the digest. Every other
 * part must be a multiple of the rate. It reads, and ignores, up to eight bytes past the input.
 */
export const keccakAbsorb = func(["i32", "i32", "i32", "i32"], [], (newLocal, input, size, isFirst, isLast) => {
  const lane = newLocal("i32");
  const padding = newLocal("i64");
  const advance = (bytes: number) => [
    set(input, i32.add(input, i32.const(bytes))),
    set(size, i32.sub(size, i32.const(bytes))),
  ];
  const reset = times(LANES, (index) =>
    i64.store(ORIGIN, i64.const(INVERTED.includes(index) ? -1 : 0), STATE + 8 * index),
  );
  return [
    when(isFirst, reset),
    repeatWhile(i32.ge(size, i32.const(KECCAK_RATE)), [
      times(KECCAK_RATE / 8, (index) => xorInto(8 * index, i64.load(input, 8 * index))),
      call(permute),
      advance(KECCAK_RATE),
    ]),
    when(isLast, [
      repeatWhile(i32.ge(size, i32.const(8)), [
        xorInto(0, i64.load(input), lane),
        set(lane, i32.add(lane, i32.const(8))),
        advance(8),
      ]),
      set(padding, i64.shl(i64.const(1), i64.fromI32(i32.shl(size, i32.const(3))))),
      xorInto(0, i64.or(padding, i64.and(i64.load(input), i64.sub(padding, i64.const(1)))), lane),
      xorInto(KECCAK_RATE - 8, i64.const(1n << 63n)),
      call(permute),
      INVERTED.map((index) => xorInto(8 * index, i64.const(-1))),
    ]),
  ];
});

export const KECCAK_LIBRARY: wasm.Library = { imports: [], exports: [keccakAbsorb] };
