/**
 * Checked arithmetic, with Solidity's panic codes. An operation runs on whole words, and its result is then tested:
 * against the type's range if that is narrow, and against the operands if it fills the word.
 */
import type { WordOperator } from "../check/ir.js";
import type { ShapeOf } from "../check/shape.js";
import { rangeOf } from "../check/types.js";
import { DIVISION_BY_ZERO, OVERFLOW } from "./aborts.js";
import type { Builder } from "./builder.js";
import { op, type Word } from "./words.js";

type Width = Pick<ShapeOf<"scalar">, "bits" | "signed">;

/** Keeps the low bits of a word, as a value of the given width. */
export function truncate(value: Word, { bits, signed }: Width): Word {
  if (bits === 256) return value;
  return signed ? op("SIGNEXTEND", bits / 8 - 1, value) : op("AND", value, (1n << BigInt(bits)) - 1n);
}

/** Non-zero unless the word is a value of the given width. */
export function exceeds(value: Word, width: Width): Word | 0 {
  if (width.bits === 256) return 0;
  return width.signed ? op("XOR", truncate(value, width), value) : op("SHR", width.bits, value);
}

function overflows(operator: "+" | "-" | "*", a: Word, b: Word, result: Word, width: Width): Word | 0 {
  // No type lies between 128 and 256 bits, so the result of a narrower one is exact in a word.
  if (width.bits < 256) return exceeds(result, width);
  if (operator !== "*") {
    // A sum below `a`, or a difference above it, has wrapped. With a negative `b` it is the other way round.
    const [less, greater] = width.signed ? (["SLT", "SGT"] as const) : (["LT", "GT"] as const);
    const wrapped = op(operator === "+" ? less : greater, result, a);
    return width.signed ? op("XOR", wrapped, op("SLT", b, 0)) : wrapped;
  }
  // A product has wrapped if dividing it by `a` does not give `b`. That test misses the least value times -1.
  const inexact = op("ISZERO", op("OR", op("ISZERO", a), op("EQ", op(width.signed ? "SDIV" : "DIV", result, a), b)));
  return width.signed ? op("OR", inexact, negatesLeast(b, a, width)) : inexact;
}

function negatesLeast(value: Word, factor: Word, width: Width): Word {
  return op("AND", op("EQ", value, rangeOf(width)[0]), op("EQ", factor, -1));
}

export function binary(
  builder: Builder,
  operator: WordOperator,
  left: Word,
  right: Word,
  width: Width,
  wraps = false,
): Word {
  const { signed } = width;
  switch (operator) {
    case "==":
      return op("EQ", left, right);
    case "<":
      return op(signed ? "SLT" : "LT", left, right);
    case ">":
      return op(signed ? "SGT" : "GT", left, right);
    case "!=":
    case "<=":
    case ">=":
      return op(
        "ISZERO",
        binary(builder, ({ "!=": "==", "<=": ">", ">=": "<" } as const)[operator], left, right, width),
      );
    case "&":
    case "|":
    case "^":
      return op(({ "&": "AND", "|": "OR", "^": "XOR" } as const)[operator], left, right);
    case "<<":
      return truncate(op("SHL", right, left), width);
    case ">>":
      return op(signed ? "SAR" : "SHR", right, left);
  }
  const opcode = (
    { "+": "ADD", "-": "SUB", "*": "MUL", "/": signed ? "SDIV" : "DIV", "%": signed ? "SMOD" : "MOD" } as const
  )[operator];
  if (wraps) return truncate(op(opcode, left, right), width);
  const [a, b] = [builder.reusable(left), builder.reusable(right)];
  if (operator === "/" || operator === "%") {
    builder.abort(DIVISION_BY_ZERO, op("ISZERO", b));
    if (signed && operator === "/") builder.abort(OVERFLOW, negatesLeast(a, b, width));
    return op(opcode, a, b);
  }
  const result = builder.save(op(opcode, a, b));
  builder.abort(OVERFLOW, overflows(operator, a, b, result, width));
  return result;
}
