import { abiParameters } from "../abi-types.js";
import type { Program } from "../check/program.js";
import { applied, integer } from "../check/types.js";
import { selectorOf, signatureOf } from "../signatures.js";
import { attribute, type Path, type StructItem } from "../syntax/ast.js";
import { fail, nth } from "../syntax/source.js";

function isLibrarySol(program: Program, message: StructItem, path: Path): boolean {
  const { entity } = program.resolvePath(path, program.moduleScope(message));
  return entity?.kind === "function" && entity.name === "sol" && entity.span.source.isLibrary;
}

/** The selector of a `msg` variant, and the name that its function has in the ABI. */
export function selectorOfMessage(program: Program, message: StructItem): { name: string; selector: bigint } {
  const expr =
    attribute(message, "selector")?.value ?? fail(message.span, 'a message needs `#[selector = sol("name(types)")]`');
  const shape = program.shapes.of(applied(message), message.span);
  const inputs = abiParameters(shape.kind === "record" ? shape.fields : [], message.span);
  const isSol = expr.kind === "call" && expr.args.length === 1 && isLibrarySol(program, message, expr.path);
  const text = isSol ? nth(expr.args, 0).value : undefined;
  if (text?.kind === "string") {
    const name = /^[A-Za-z_$][\w$]*/.exec(text.value)?.[0] ?? "name";
    const expected = signatureOf(name, inputs);
    if (text.value !== expected)
      fail(text.span, `this does not match the fields of \`${message.name}\`, which give "${expected}"`);
    return { name, selector: selectorOf(expected) };
  }
  const selector = nth(program.evaluate(program.constantBody(expr, program.moduleScope(message), integer(32))), 0);
  const camelCase = message.name.replace(/^./, (first) => first.toLowerCase());
  const snakeCase = camelCase.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
  const name = [snakeCase, message.name].find((guess) => selectorOf(signatureOf(guess, inputs)) === selector);
  return { name: name ?? camelCase, selector };
}
