/** Checks Sway's `panic`, and the `#[log_panic_values]` attribute of the function that holds it. */

import { bigIntToBytes, concatBytes } from "../../../types/index.js";
import { LOG_PANIC_VALUES } from "../panic-logging.js";
import { attribute, type ExprOf, type FunctionItem } from "../syntax/ast.js";
import { fail } from "../syntax/source.js";
import type { BodyChecker } from "./body-checker.js";
import type { Node, NodeOf } from "./ir.js";
import type { Program } from "./program.js";
import { headOf, isBuiltin, NEVER, show } from "./types.js";

function loggingOf(item: FunctionItem): NodeOf<"panic">["logging"] {
  const found = attribute(item, "log_panic_values");
  if (!found) return undefined;
  // Sway's proposal spells this setting in two ways.
  const given = found.args.map(({ name }) => name.replace(/^never_on_/, "never_if_")).join();
  const choices = [...LOG_PANIC_VALUES, "never_if_only_non_unit" as const];
  const choice = choices.find((name) => name === given);
  return choice ?? fail(found.span, `\`log_panic_values\` takes one of: ${choices.join(", ")}`);
}

/** The literal that a constant string comes to. Any other node is left as it is. */
function asLiteral(program: Program, node: Node): Node {
  if (!isBuiltin(node.type, "str")) return node;
  if (node.kind === "local")
    return node.local.constant && !node.local.mutable ? asLiteral(program, node.local.constant) : node;
  if (node.kind !== "constant") return node;
  const [length, ...words] = program.wordsOf(node.item);
  const bytes = concatBytes(words.map((word) => bigIntToBytes(word, 32))).subarray(0, Number(length));
  return { kind: "string", bytes, type: node.type, span: node.span };
}

export function checkPanic(checker: BodyChecker, expr: ExprOf<"panic">): Node {
  const value = asLiteral(checker.program, checker.check(expr.value));
  const head = headOf(checker.known(value));
  if (value.kind !== "string" && !(head?.kind === "enum" && attribute(head, "error_type"))) {
    fail(value.span, `\`panic\` takes a constant string or an \`#[error_type]\` enum, not a \`${show(value.type)}\``);
  }
  const { owner } = checker;
  if (typeof owner !== "string") checker.program.panicking.add(owner);
  return {
    kind: "panic",
    value,
    logging: typeof owner === "string" ? undefined : loggingOf(owner),
    type: NEVER,
    span: expr.span,
  };
}

/** Call it once the function's body has been checked. */
export function warnOfIdleLogging(program: Program, item: FunctionItem): void {
  if (loggingOf(item) && !program.panicking.has(item)) {
    const { span } = attribute(item, "log_panic_values") ?? item;
    program.warn(span, `\`log_panic_values\` has no effect, since \`${item.name}\` holds no \`panic\``);
  }
}
