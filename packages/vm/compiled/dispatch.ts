/** How compiled blocks pass control to each other, and back to JavaScript. */
import { wasm } from "../../support/index.js";
import { REGISTER } from "./layout.js";

const { i32, i64, control } = wasm;
const { set, when, loop, branchIf, leave, callIndirect } = control;

/** `(pc, stackTop) => (outcome, stackTop)`. An outcome is the next position, plus at most one of the flags below. */
export const BLOCK_SIGNATURE = { params: ["i32", "i32"], results: ["i32", "i32"] } as const;

export const POSITION_MASK = 2 ** 26 - 1;
/** The position was taken from the stack, and has to be checked. If that fails, JavaScript gets the jumping block's. */
export const JUMPED = 2 ** 26;
/** The block at the position has not run, because it would fail. The interpreter finds out where and how. */
export const REFUSED = 2 ** 27;
/** An opcode could not pay for its operands, after the fixed gas of its whole block was taken. */
export const OUT_OF_GAS = 2 ** 28;
export const OUT_OF_BOUNDS = 2 ** 29;

type NarrowRegister = Exclude<keyof typeof REGISTER, "gas" | "epoch">;
const ORIGIN = i32.const(0);

export const register = (name: NarrowRegister) => i32.load(ORIGIN, REGISTER[name]);
export const setRegister = (name: NarrowRegister, value: wasm.Code) => i32.store(ORIGIN, value, REGISTER[name]);
export const gasLeft = i64.load(ORIGIN, REGISTER.gas);
export const epoch = i64.load(ORIGIN, REGISTER.epoch);

/** Takes gas, or runs `otherwise`, which must not fall through. `amount` is evaluated twice. */
export function chargeOr(amount: wasm.Code, otherwise: wasm.Code): wasm.Code {
  return [when(i64.lt(gasLeft, amount), otherwise), i64.store(ORIGIN, i64.sub(gasLeft, amount), REGISTER.gas)];
}

/** `(pc) => outcome`: runs the compiled block at `pc`, and those that follow it, for as long as there are any. */
export const dispatch = wasm.func(["i32"], ["i32"], (newLocal, pc) => {
  const [stackTop, outcome, entry] = [newLocal("i32"), newLocal("i32"), newLocal("i32")];
  const readEntry = (position: wasm.Code) =>
    set(entry, i32.load(i32.add(register("entries"), i32.shl(position, i32.const(2)))));
  const slot = i32.shr(entry, i32.const(1));
  const target = i32.sub(outcome, i32.const(JUMPED));
  const finish = (result: wasm.Code) => [setRegister("stackTop", stackTop), leave(result)];
  const failJump = finish(i32.or(pc, i32.const(JUMPED)));
  return [
    i64.store(ORIGIN, i64.add(epoch, i64.const(1)), REGISTER.epoch),
    set(stackTop, register("stackTop")),
    readEntry(pc),
    loop((next) => [
      // The call leaves two values, which the two assignments take in turn.
      set(outcome, set(stackTop, callIndirect(BLOCK_SIGNATURE, slot, pc, stackTop))),
      when(
        i32.lt(outcome, i32.const(JUMPED)),
        [set(pc, outcome), readEntry(pc)],
        [
          when(i32.ge(target, register("codeSize")), [
            when(i32.ge(outcome, i32.const(REFUSED)), finish(outcome)),
            failJump,
          ]),
          readEntry(target),
          when(i32.eqz(i32.and(entry, i32.const(1))), failJump),
          set(pc, target),
        ],
      ),
      branchIf(slot, next),
    ]),
    finish(pc),
  ];
});
