/** Finds a value that no pattern matches, after Maranget, "Warnings for pattern matching" (2007). */
import { fail, nth, type Span } from "../syntax/source.js";
import type { Declarations } from "./declarations.js";
import type { Pattern } from "./ir.js";
import { BOOL, headOf, isScalar, type Type } from "./types.js";

type Row = readonly Pattern[];

/** One of the forms that a type's values take. */
interface Form {
  readonly name: string;
  readonly fields: readonly Type[];
  matches(pattern: Pattern): boolean;
}

const MAX_STEPS = 100_000;
const ANY: Pattern = { kind: "any" };

/** Nothing for a type, such as an integer, that only a wildcard covers. */
function formsOf(declarations: Declarations, type: Type): Form[] | undefined {
  const head = headOf(type);
  const fieldTypes = (variant?: number) => declarations.fieldsOf(type, variant)?.map((field) => field.type);
  if (isScalar(type, BOOL)) {
    return [false, true].map((value) => ({
      name: String(value),
      fields: [],
      matches: (pattern) =>
        pattern.kind === "equals" && pattern.value.kind === "literal" && pattern.value.value === BigInt(value),
    }));
  }
  if (head?.kind === "enum") {
    return head.variants.map(({ name }, index) => ({
      name: `${head.name}::${name}`,
      fields: fieldTypes(index) ?? [],
      matches: (pattern) => pattern.kind === "parts" && pattern.variant === index,
    }));
  }
  const fields = fieldTypes();
  return (
    fields && [{ name: head?.kind === "struct" ? head.name : "", fields, matches: ({ kind }) => kind === "parts" }]
  );
}

function withoutOr(row: Row): Row[] {
  const first = nth(row, 0);
  return first.kind === "or" ? first.options.flatMap((option) => withoutOr([option, ...row.slice(1)])) : [row];
}

export function requireExhaustive(
  declarations: Declarations,
  patterns: Row,
  type: Type,
  span: Span,
  what: string,
): void {
  let steps = 0;
  const uncovered = (rawRows: readonly Row[], types: readonly Type[]): string[] | undefined => {
    steps += 1 + rawRows.length;
    if (steps > MAX_STEPS) fail(span, `${what} has too many cases to check; split it`);
    const [first, ...others] = types;
    if (!first) return rawRows.length === 0 ? [] : undefined;
    const rows = rawRows.flatMap(withoutOr);
    const wild = rows.filter((row) => nth(row, 0).kind === "any");
    const forms = wild.length < rows.length ? formsOf(declarations, first) : undefined;
    if (!forms) {
      const rest = uncovered(
        wild.map((row) => row.slice(1)),
        others,
      );
      return rest && ["_", ...rest];
    }
    for (const { name, fields, matches } of forms) {
      const specialised = rows.flatMap(([head = ANY, ...tail]) => {
        if (head.kind !== "any" && !matches(head)) return [];
        return [[...(head.kind === "parts" ? head.parts : fields.map(() => ANY)), ...tail]];
      });
      const found = uncovered(specialised, [...fields, ...others]);
      const inner = found?.splice(0, fields.length).join(", ");
      if (found) return [inner ? `${name}(${inner})` : name, ...found];
    }
    return undefined;
  };
  const missing = uncovered(
    patterns.map((pattern) => [pattern]),
    [type],
  );
  if (missing) fail(span, `${what} is not exhaustive: \`${missing[0]}\` is not covered`);
}
