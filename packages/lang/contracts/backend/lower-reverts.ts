/** Lowers the ways in which a program gives up: `assert` and `panic`. */
import { bigIntToBytes, concatBytes } from "../../../types/index.js";
import { abiParameter } from "../abi-types.js";
import type { Node, NodeOf } from "../check/ir.js";
import { headOf } from "../check/types.js";
import { nth } from "../syntax/source.js";
import { encodeWithSelector } from "./abi-codec.js";
import { FAILED_ASSERTION } from "./aborts.js";
import { type Location, NOTHING } from "./builder.js";
import type { Lowerer } from "./lower.js";
import { ERROR_STRING, revertWith } from "./revert-data.js";
import { stringWords } from "./values.js";
import { op } from "./words.js";

export function lowerAssert(lowerer: Lowerer, { condition, message }: NodeOf<"assert">): Location {
  const { builder } = lowerer;
  builder.when(op("ISZERO", lowerer.word(condition)), () => {
    if (!message) builder.abort(FAILED_ASSERTION);
    else if (message.kind !== "string") revertWith(lowerer, message.type, lowerer.operand(message, []));
    else {
      // A literal is encoded while compiling, so that assertions with one message share their code.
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
  const logged = unit.options.dialect.logsPanicValue?.(node) ? abiParameter("", shape, span) : undefined;
  const code = unit.panicCode(span, {
    message,
    variant: known && `${headOf(value.type)?.name}::${known.name}`,
    logged,
  });
  if (logged) builder.run("REVERT", ...encodeWithSelector(builder, code, lowerer.operands([value])));
  else {
    // The code alone is the revert data.
    discard(lowerer, value);
    builder.abort({ data: bigIntToBytes(code, 4), reason: `it panics: ${message ?? shape.name}` });
  }
  return NOTHING;
}
