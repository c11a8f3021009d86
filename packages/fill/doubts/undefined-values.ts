/** A field that is `undefined` takes its default or goes unchecked, so a misspelt name or a missing `await` hides. */
import { isPlainObject, warn } from "../../support/index.js";

/** For these, "none" is the natural other half of a condition, and the test fails if it was not meant. */
const MAY_BE_UNDEFINED = new Set([
  "error",
  "exception",
  "blockException",
  "engineApiErrorCode",
  "rlpModifier",
  "blockchainTestRlpModifier",
  "label",
]);

/** A rejected transaction must have neither. */
const OF_EXECUTION = new Set(["expectedReceipt", "expectedOutput"]);

function isMeant(owner: Record<string, unknown>, key: string): boolean {
  return MAY_BE_UNDEFINED.has(key) || (OF_EXECUTION.has(key) && owner.error !== undefined);
}

function visit(value: unknown, path: (string | number)[]): void {
  const visitPart = (key: string | number, part: unknown) => {
    path.push(key);
    visit(part, path);
    path.pop();
  };
  if (value === undefined) report(path);
  else if (typeof value !== "object" || value === null) return;
  else if (Array.isArray(value)) for (const [index, item] of value.entries()) visitPart(index, item);
  else if (value instanceof Map) for (const [key, item] of value) visitPart(String(key?.address ?? key), item);
  else if (isPlainObject(value)) {
    for (const key in value) if (value[key] !== undefined || !isMeant(value, key)) visitPart(key, value[key]);
  }
}

function report(path: readonly (string | number)[]): void {
  const isName = (part: string | number) => /^[a-z]/i.test(String(part));
  const field = path.map((part) => (isName(part) ? `.${part}` : `[${part}]`)).join("");
  const cause = `${path.findLast(isName)} is undefined, which counts as leaving it out`;
  warn(`${cause}. Is a name misspelt, or an await missing?`, { detail: field.slice(1) });
}

/** @param field What the spec is called, unless it is the whole test's. */
export function warnOfUndefined(spec: unknown, field?: string): void {
  visit(spec, field === undefined ? [] : [field]);
}
