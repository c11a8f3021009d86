/** A test function that depends on the time, on chance or on earlier cases gives other fixtures at each fill. */
import { isPlainObject, warn } from "../../support/index.js";
import { equalBytes } from "../../types/index.js";
import type { ResolvedSpec } from "../spec/resolved.js";

function entriesOf(value: unknown): [unknown, unknown][] | undefined {
  if (value instanceof Map || value instanceof Set || Array.isArray(value)) return [...value.entries()];
  return isPlainObject(value) ? Object.entries(value) : undefined;
}

/** The path to the first difference. Functions and instances, such as a check of the output, cannot be compared. */
function differenceOf(first: unknown, second: unknown): string | undefined {
  if (first === second) return undefined;
  if (first instanceof Uint8Array && second instanceof Uint8Array) return equalBytes(first, second) ? undefined : "";
  const [ours, theirs] = [entriesOf(first), entriesOf(second)];
  if (!ours || !theirs) return Object(first) === first && Object(second) === second ? undefined : "";
  if (ours.length !== theirs.length) return "";
  for (const [index, [key, value]] of ours.entries()) {
    const [otherKey, otherValue] = theirs[index] ?? [];
    if (key !== otherKey) return "";
    const rest = differenceOf(value, otherValue);
    if (rest !== undefined) return `.${key}${rest}`;
  }
  return undefined;
}

export function warnIfDifferent(first: ResolvedSpec, second: ResolvedSpec): void {
  const path = differenceOf(first, second);
  if (path === undefined) return;
  const cause = "the test function gives another spec when it runs again, so its fixtures change with every fill";
  warn(cause, { detail: `the first difference is in ${path.slice(1).replace(".signed", "")}` });
}
