/** Checks Sway's `panic`, and the `#[log_panic_values]` attribute of the function that holds it. */

import { LOG_PANIC_VALUES } from "../panic-logging.js";
import { attribute, type ExprOf, type FunctionItem } from "../syntax/ast.js";
import { fail } from "../syntax/source.js";
import type { BodyChecker } from "./body-checker.js";
import type { Node, NodeOf } from "./ir.js";
import type { Program } from "./program.js";
import { headOf, NEVER, show } from "./types.js";

function loggingOf(item: FunctionItem): NodeOf<"panic">["logging"] {
  const found = attribute(item, "log_panic_values");
  if (!found) return undefined;
  const choices = [...LOG_PANIC_VALUES, "never_if_only_non_unit" as const];
  const choice = choices.find((name) => found.args.length === 1 && found.args[0]?.name === name);
  return choice ?? fail(found.span, `\`log_panic_values\` takes one of: ${choices.join(", ")}`);
}

export function checkPanic(checker: BodyChecker, expr: ExprOf<"panic">): Node {
  const value = checker.check(expr.value);
  const head = headOf(checker.known(value));
  if (value.kind !== "string" && !(head?.kind === "enum" && attribute(head, "error_type"))) {
    fail(value.span, `\`panic\` takes a string literal or an \`#[error_type]\` enum, not a \`${show(value.type)}\``);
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
