/**
 * BLAKE2b's compression in WebAssembly, with the state in locals and one cycle of rounds unrolled.
 * https://www.rfc-editor.org/rfc/rfc7693#section-3.2
 */
import { lazy, wasm } from "../../../support/index.js";
import { copyOf } from "../../bytes.js";
import { IV, LANES, messageIndex, ROTATIONS, ROUNDS_IN_CYCLE } from "./constants.js";

const { func, i32, i64, times } = wasm;
const { set, block, loop, branch, branchIf, when, repeatWhile, call } = wasm.control;

const word = (index: number) => i64.load(i32.const(8 * index));

/** The working vector follows the input's words. */
const VECTOR = 26;
/** A running function is never swapped for its optimised code, so long runs are cut into calls of whole cycles. */
const ROUNDS_A_CALL = 100 * ROUNDS_IN_CYCLE;

const setWord = (index: number, value: wasm.Code) => i64.store(i32.const(8 * index), value);
const flip = (index: number, bits: wasm.Code) => setWord(index, i64.xor(word(index), bits));

const mixRounds = func(["i32"], [], (newLocal, rounds) => {
  const locals = times(16, () => newLocal("i64"));
  const v = (index: number) => locals[index] as wasm.Local;
  const rotateInto = (target: number, other: number, bits: bigint) =>
    set(v(target), i64.rotr(i64.xor(v(target), v(other)), i64.const(bits)));
  const round = (number: number) =>
    LANES.map(([a, b, c, d], lane) =>
      ROTATIONS.map(([first, second], half) => [
        set(v(a), i64.add(i64.add(v(a), word(8 + messageIndex(number, 2 * lane + half))), v(b))),
        rotateInto(d, a, first),
        set(v(c), i64.add(v(c), v(d))),
        rotateInto(b, c, second),
      ]),
    );
  return [
    locals.map((local, index) => set(local, word(VECTOR + index))),
    block((done) =>
      loop((again) => [
        times(ROUNDS_IN_CYCLE, (number) => [
          branchIf(i32.eqz(rounds), done),
          set(rounds, i32.sub(rounds, i32.const(1))),
          round(number),
        ]),
        branch(again),
      ]),
    ),
    locals.map((local, index) => setWord(VECTOR + index, local)),
  ];
});

const compress = func(["i32", "i32"], [], (_, rounds, final) => [
  IV.map((constant, index) => [setWord(VECTOR + index, word(index)), setWord(VECTOR + 8 + index, i64.const(constant))]),
  times(2, (index) => flip(VECTOR + 12 + index, word(24 + index))),
  when(final, flip(VECTOR + 14, i64.const(-1))),
  repeatWhile(i32.gt(rounds, i32.const(ROUNDS_A_CALL)), [
    call(mixRounds, i32.const(ROUNDS_A_CALL)),
    set(rounds, i32.sub(rounds, i32.const(ROUNDS_A_CALL))),
  ]),
  call(mixRounds, rounds),
  times(8, (index) => flip(index, i64.xor(word(VECTOR + index), word(VECTOR + 8 + index)))),
]);

const workspace = lazy(() => {
  const memory = new WebAssembly.Memory({ initial: 1 });
  const run = new wasm.Linker(memory).link<(rounds: number, final: number) => void>(compress);
  return { run, heap: new Uint8Array(memory.buffer), state: new Uint8Array(memory.buffer, 0, 64) };
});

/** Takes what `portableCompress` takes. */
export function fastCompress(rounds: number, words: Uint8Array, final: boolean): Uint8Array {
  const { run, heap, state } = workspace();
  heap.set(words);
  run(rounds, Number(final));
  return copyOf(state);
}
