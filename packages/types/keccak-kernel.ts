/**
 * Keccak-256 in WebAssembly. It is a sponge: each 136 bytes of input are XORed into a state of 25 lanes of 64 bits,
 * which 24 rounds of the steps θ, ρ, π, χ and ι then permute. One round is unrolled, with the lanes in locals. The
 * padding starts with 0x01, where that of SHA3-256 has 0x06, so Node's hash cannot serve.
 * https://keccak.team/keccak_specs_summary.html
 */
import { wasm } from "../support/index.js";

const { control, func, i32, i64, times } = wasm;

const { set, loop, branchIf, repeatWhile, when, call } = control;

/** Bytes absorbed for each permutation. */
export const KECCAK_RATE = 136;
const LANES = 25;
const ROUNDS = 24;
const CONSTANTS_OFFSET = 8 * LANES;
/** The memory that a hasher needs: the state, which ends up starting with the digest, then the round constants. */
export const KECCAK_WORKSPACE_SIZE = CONSTANTS_OFFSET + 8 * ROUNDS;

/** The rotation of lane x + 5y. */
const ROTATIONS = [0, 1, 62, 28, 27, 36, 44, 6, 55, 20, 3, 10, 43, 25, 39, 41, 45, 15, 21, 8, 18, 2, 61, 56, 14];

/** Writes the round constants, which come from a linear feedback shift register. Needed once for a workspace. */
export function prepareKeccakWorkspace(buffer: ArrayBuffer, workspace: number): void {
  const constants = new DataView(buffer, workspace + CONSTANTS_OFFSET);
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

const permute = func(["i32"], [], (newLocal, workspace) => {
  const row = (length: number) => {
    const locals = times(length, () => newLocal("i64"));
    return (index: number) => locals[index % length] as wasm.Local;
  };
  const [lane, moved, parity, effect] = [row(LANES), row(LANES), row(5), row(5)];
  const round = newLocal("i32");

  const theta = [
    times(5, (x) => set(parity(x), times<wasm.Code>(5, (y) => lane(x + 5 * y)).reduce(i64.xor))),
    times(5, (x) => set(effect(x), i64.xor(parity(x + 4), i64.rotl(parity(x + 1), i64.const(1))))),
  ];
  const rhoPi = ROTATIONS.map((rotation, index) => {
    const [x, y] = [index % 5, Math.floor(index / 5)];
    return set(moved(y + 5 * (2 * x + 3 * y)), i64.rotl(i64.xor(lane(index), effect(x)), i64.const(rotation)));
  });
  const chi = times(LANES, (index) => {
    const along = (step: number) => moved(index - (index % 5) + ((index + step) % 5));
    return set(lane(index), i64.xor(along(0), i64.and(i64.xor(along(1), i64.const(-1)), along(2))));
  });
  const iota = set(lane(0), i64.xor(lane(0), i64.load(i32.add(workspace, round), CONSTANTS_OFFSET)));

  return [
    times(LANES, (index) => set(lane(index), i64.load(workspace, 8 * index))),
    loop((start) => [
      [theta, rhoPi, chi, iota],
      set(round, i32.add(round, i32.const(8))),
      branchIf(i32.lt(round, i32.const(8 * ROUNDS)), start),
    ]),
    times(LANES, (index) => i64.store(workspace, lane(index), 8 * index)),
  ];
});

const xorInto = (address: wasm.Code, value: wasm.Code, offset = 0) =>
  i64.store(address, i64.xor(i64.load(address, offset), value), offset);

/** `(workspace)`: starts a hash. */
export const keccakReset = func(["i32"], [], (_, workspace) =>
  times(LANES, (index) => i64.store(workspace, i64.const(0), 8 * index)),
);

/**
 * `(workspace, input, size, isLast)`: absorbs input. Every part but the last must be a multiple of the rate.
 * It reads, and ignores, up to eight bytes past the input.
 */
export const keccakAbsorb = func(["i32", "i32", "i32", "i32"], [], (newLocal, workspace, input, size, isLast) => {
  const lane = newLocal("i32");
  const padding = newLocal("i64");
  const advance = (bytes: number) => [
    set(input, i32.add(input, i32.const(bytes))),
    set(size, i32.sub(size, i32.const(bytes))),
  ];
  return [
    repeatWhile(i32.ge(size, i32.const(KECCAK_RATE)), [
      times(KECCAK_RATE / 8, (index) => xorInto(workspace, i64.load(input, 8 * index), 8 * index)),
      call(permute, workspace),
      advance(KECCAK_RATE),
    ]),
    when(isLast, [
      set(lane, workspace),
      repeatWhile(i32.ge(size, i32.const(8)), [
        xorInto(lane, i64.load(input)),
        set(lane, i32.add(lane, i32.const(8))),
        advance(8),
      ]),
      set(padding, i64.shl(i64.const(1), i64.fromI32(i32.shl(size, i32.const(3))))),
      xorInto(lane, i64.or(padding, i64.and(i64.load(input), i64.sub(padding, i64.const(1))))),
      xorInto(workspace, i64.const(1n << 63n), KECCAK_RATE - 8),
      call(permute, workspace),
    ]),
  ];
});
