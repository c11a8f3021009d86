/** Lowers the ways in which a program gives up: `assert`, `revert` and Sway's `panic`. */
import { bigIntToBytes, concatBytes } from "../../../types/index.js";
import { abiParameter, abiParameters } from "../abi-types.js";
import type { Node, NodeOf } from "../check/ir.js";
import { headOf, type Type } from "../check/types.js";
import { selectorOf, signatureOf } from "../signatures.js";
import { logsValue } from "../sway/panic.js";
import { attribute } from "../syntax/ast.js";
import { nth } from "../syntax/source.js";
import { encode, encodeWithSelector } from "./abi-codec.js";
import { FAILED_ASSERTION, REFUSAL } from "./arithmetic.js";
import { type Location, NOTHING } from "./builder.js";
import { asKind, type Lowerer } from "./lower.js";
import { fieldValues, stringWords, type Value } from "./values.js";
import { op } from "./words.js";

const ERROR_STRING = 0x08c379a0n;

/** A string becomes `Error(string)`, an `#[error]` struct a custom error, and any other value its bare encoding. */
export function revertWith({ builder, unit }: Lowerer, type: Type, value: Value): void {
  const { shape, location } = value;
  const head = headOf(type);
  if (head?.kind === "struct" && attribute(head, "error")) {
    const record = asKind(shape, "record");
    const inputs = abiParameters(record.fields, builder.span);
    const signature = signatureOf(head.name, inputs);
    unit.abi.set(`error ${signature}`, { type: "error", name: head.name, inputs });
    builder.run("REVERT", ...encodeWithSelector(builder, selectorOf(signature), fieldValues(record, location)));
  } else if (shape.words === 0) builder.abort(REFUSAL);
  else if (shape.kind === "string") builder.run("REVERT", ...encodeWithSelector(builder, ERROR_STRING, [value]));
  else {
    unit.errorValues.set(shape.name, abiParameter("", shape, builder.span));
    builder.run("REVERT", ...encode(builder, [value]));
  }
}

export function lowerAssert(lowerer: Lowerer, { condition, message }: NodeOf<"assert">): Location {
  const { builder } = lowerer;
  builder.when(op("ISZERO", lowerer.word(condition)), () => {
    if (!message) builder.abort(FAILED_ASSERTION);
    else if (message.kind !== "string") revertWith(lowerer, message.type, lowerer.operand(message, []));
    else {
      const words = [32n, ...stringWords(message.bytes)].map((value) => bigIntToBytes(value, 32));
      const reason = `an assertion fails: ${new TextDecoder().decode(message.bytes)}`;
      builder.abort({ data: concatBytes([bigIntToBytes(ERROR_STRING, 4), ...words]), reason });
    }
  });
  return NOTHING;
}

/** Runs what a value's expression does, without building the value. */
function discard(lowerer: Lowerer, node: Node): void {
  if (node.kind === "aggregate") for (const { value } of node.parts) discard(lowerer, value);
  else if (node.kind !== "string" && node.kind !== "constant") lowerer.lower(node);
}

export function lowerPanic(lowerer: Lowerer, node: NodeOf<"panic">): Location {
  const { builder, unit } = lowerer;
  const { value, span } = node;
  const shape = lowerer.shapeOf(value);
  const known =
    shape.kind === "enum" && value.kind === "aggregate" ? nth(shape.variants, value.variant ?? 0) : undefined;
  const message = value.kind === "string" ? new TextDecoder().decode(value.bytes) : (known?.message ?? null);
  const logged = logsValue(node, unit.options.logPanicValues) ? abiParameter("", shape, span) : undefined;
  const code = unit.panicCode(span, {
    message,
    variant: known && `${headOf(value.type)?.name}::${known.name}`,
    logged,
  });
  if (logged) builder.run("REVERT", ...encodeWithSelector(builder, code, lowerer.operands([value])));
  else {
    discard(lowerer, value);
    builder.abort({ data: bigIntToBytes(code, 4), reason: `it panics: ${message ?? shape.name}` });
  }
  return NOTHING;
}
