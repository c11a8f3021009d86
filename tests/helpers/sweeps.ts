import { named } from "./precompile-call.js";

/** Parameter values that split a sweep by the rule that its values test, so that a failing case names the rule. */
export function byRule<Value>(values: readonly Value[], ruleOf: (value: Value) => string) {
  const groups: Record<string, Value[]> = {};
  for (const value of values) groups[ruleOf(value)] = [...(groups[ruleOf(value)] ?? []), value];
  return named(groups);
}
