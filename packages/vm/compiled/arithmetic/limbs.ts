/**
 * Code for 64-bit values, the limbs of a word. A limb that is known at compile time is a bigint, and operations on it
 * are folded. Most words are small or masked, so that their upper limbs fold away.
 */
import { wasm } from "../../../support/index.js";

const { i64, control } = wasm;

export type Limb = bigint | wasm.Code;

export const ALL_ONES = 2n ** 64n - 1n;
export const LOW_HALF = 2n ** 32n - 1n;

export function code(limb: Limb): wasm.Code {
  return typeof limb === "bigint" ? i64.const(limb) : limb;
}

function operation(emit: (a: wasm.Code, b: wasm.Code) => wasm.Code, fold: (a: bigint, b: bigint) => bigint) {
  return (a: Limb, b: Limb): Limb =>
    typeof a === "bigint" && typeof b === "bigint" ? fold(a, b) & ALL_ONES : emit(code(a), code(b));
}

/** An operation that leaves its other operand as it is when given `neutral`, and gives `absorbing` when given that. */
function commutative(apply: (a: Limb, b: Limb) => Limb, neutral: bigint, absorbing?: bigint) {
  return (a: Limb, b: Limb): Limb => {
    if (a === neutral || b === absorbing) return b;
    return b === neutral || a === absorbing ? a : apply(a, b);
  };
}

function shift(apply: (a: Limb, bits: Limb) => Limb) {
  return (a: Limb, bits: Limb): Limb => (a === 0n || bits === 0n ? a : apply(a, bits));
}

const sum = operation(i64.add, (a, b) => a + b);
const difference = operation(i64.sub, (a, b) => a - b);
const product = operation(i64.mul, (a, b) => a * b);
const conjunction = operation(i64.and, (a, b) => a & b);
const disjunction = operation(i64.or, (a, b) => a | b);
const exclusion = operation(i64.xor, (a, b) => a ^ b);
const below = operation(
  (a, b) => i64.fromI32(i64.lt(a, b)),
  (a, b) => (a < b ? 1n : 0n),
);

export const add = commutative(sum, 0n);
export const sub = (a: Limb, b: Limb): Limb => (b === 0n ? a : difference(a, b));
export const mul = commutative(product, 1n, 0n);
export const and = commutative(conjunction, ALL_ONES, 0n);
export const or = commutative(disjunction, 0n, ALL_ONES);
export const xor = commutative(exclusion, 0n);
/** Shifts are by 0 to 63 bits. */
export const shl = shift(operation(i64.shl, (a, bits) => a << bits));
export const shr = shift(operation(i64.shr, (a, bits) => a >> bits));
export const sar = shift(operation(i64.shrSigned, (a, bits) => BigInt.asIntN(64, a) >> bits));

/** One or zero. */
export const lessThan = (a: Limb, b: Limb): Limb => (b === 0n || a === b ? 0n : below(a, b));

/** One or zero. */
export function isZero(a: Limb): Limb {
  return typeof a === "bigint" ? BigInt(a === 0n) : i64.fromI32(i64.eqz(a));
}

/** An i32 for `when` and `branchIf`. */
export function isNonZero(a: Limb): wasm.Code {
  return i64.ne(code(a), i64.const(0));
}

export function choose(condition: Limb, ifNonZero: Limb, ifZero: Limb): Limb {
  if (typeof condition === "bigint") return condition === 0n ? ifZero : ifNonZero;
  return control.select(isNonZero(condition), code(ifNonZero), code(ifZero));
}

/** The low 32 bits as an i32: an address or a size. */
export function asI32(a: Limb): wasm.Code {
  return typeof a === "bigint" ? wasm.i32.const(Number(a & LOW_HALF)) : wasm.i32.fromI64(a);
}
