/** The running frame as WebAssembly sees it, and how a stretch of code tells the way that it ended. */
import { wasm } from "../../support/index.js";
import { PRICES, Register } from "./layout.js";

const { i32, i64, control } = wasm;

/**
 * `(at, stackTop) => (outcome, stackTop)`, where `at` is the address of the first instruction. An outcome is the address
 * of the next one, plus at most one of the flags below.
 */
export const BLOCK_SIGNATURE = { params: ["i32", "i32"], results: ["i32", "i32"] } as const;

export const ADDRESS_MASK = 2 ** 24 - 1;
/** What lies at the address has not run, because it would fail or is not in WebAssembly. The reference takes a step. */
export const REFUSED = 2 ** 24;
/** The interpreter has used up its steps. */
export const PAUSED = 2 ** 25;
export const BAD_JUMP = 2 ** 26;
/** An opcode could not pay for its operands, after the fixed gas of its whole block was taken. */
export const OUT_OF_GAS = 2 ** 27;
export const OUT_OF_BOUNDS = 2 ** 28;

type NarrowRegister = Exclude<keyof typeof Register, "gas" | "epoch">;
const ORIGIN = i32.const(0);

export const register = (name: NarrowRegister) => i32.load(ORIGIN, Register[name]);
export const setRegister = (name: NarrowRegister, value: wasm.Code) => i32.store(ORIGIN, value, Register[name]);
export const gasLeft = i64.load(ORIGIN, Register.gas);
export const setGasLeft = (gas: wasm.Code) => i64.store(ORIGIN, gas, Register.gas);
export const epoch = i64.load(ORIGIN, Register.epoch);
export const startEpoch = i64.store(ORIGIN, i64.add(epoch, i64.const(1)), Register.epoch);
export const priceOf = (name: keyof typeof PRICES) => i64.load(ORIGIN, PRICES[name]);

/** Takes gas, or runs `otherwise`, which must not fall through. `amount` is evaluated twice. */
export function chargeOr(amount: wasm.Code, otherwise: wasm.Code): wasm.Code {
  return [control.when(i64.lt(gasLeft, amount), otherwise), setGasLeft(i64.sub(gasLeft, amount))];
}
