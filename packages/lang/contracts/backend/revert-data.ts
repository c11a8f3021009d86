/** The revert data of a value, in Solidity's forms: https://docs.soliditylang.org/en/latest/abi-spec.html#errors */
import { abiParameter, abiParameters } from "../abi-types.js";
import { asKind } from "../check/shape.js";
import { headOf, type Type } from "../check/types.js";
import { selectorOf, signatureOf } from "../signatures.js";
import { attribute } from "../syntax/ast.js";
import { encode, encodeWithSelector } from "./abi-codec.js";
import { REFUSAL } from "./aborts.js";
import type { Target } from "./unit.js";
import { fieldValues, type Value } from "./values.js";

/** The selector of `Error(string)`. */
export const ERROR_STRING = 0x08c379a0n;

export function revertWith({ builder, unit }: Target, type: Type, value: Value): void {
  const { shape, location } = value;
  const head = headOf(type);
  if (head?.kind === "struct" && attribute(head, "error")) {
    // An `#[error]` struct is a custom error.
    const record = asKind(shape, "record");
    const inputs = abiParameters(record.fields, builder.span);
    const signature = signatureOf(head.name, inputs);
    unit.abi.set(`error ${signature}`, { type: "error", name: head.name, inputs });
    builder.run("REVERT", ...encodeWithSelector(builder, selectorOf(signature), fieldValues(record, location)));
  } else if (shape.words === 0) {
    // A value such as `()` has nothing to encode.
    builder.abort(REFUSAL);
  } else if (shape.kind === "string") {
    builder.run("REVERT", ...encodeWithSelector(builder, ERROR_STRING, [value]));
  } else {
    // Any other value has no selector, so its type is recorded for those who must read the data.
    unit.errorValues.set(shape.name, abiParameter("", shape, builder.span));
    builder.run("REVERT", ...encode(builder, [value]));
  }
}
