/** The parameters of a test, and the ids that they give to its cases. */
import type { Fork } from "../../forks/index.js";
import { badValue, InputError, parseString } from "../../support/index.js";
import { bytesToHex } from "../../types/index.js";
import type { Pre } from "../spec/pre.js";
import { checkSpec, ifGiven } from "../spec/values.js";
import { checkMarks, type MarksSpec } from "./marks.js";

interface ParamOptions {
  readonly id?: string;
  readonly marks?: MarksSpec;
  /** Where the value comes from, such as `file:line`. A failure of its cases names it. */
  readonly origin?: string;
}

/** A parameter's value with an id or marks of its own. */
export class Param<Value> {
  constructor(
    readonly value: Value,
    readonly options: ParamOptions,
  ) {}
}

export function param<const Value>(value: Value, options: ParamOptions): Param<Value> {
  checkSpec(options, ["id", "marks", "origin"], "param");
  for (const key of ["id", "origin"] as const) ifGiven(options[key], `param.${key}`, parseString);
  ifGiven(options.marks, "param.marks", checkMarks);
  return new Param(value, options);
}

export type ValueOf<Entry> = Entry extends Param<infer Value> ? Value : Entry;

/** The context entries that a list of names and one row of values make. */
export type Row<Names extends readonly string[], Values> = {
  [Index in Extract<keyof Names, `${number}`> as Names[Index] & string]: Values[Index & keyof Values];
};

/** A list with one value for each name. */
export type RowOf<Names extends readonly string[]> = { readonly [Index in keyof Names]: unknown };

export interface ParameterOptions<Value> {
  /** Keeps only the values that it accepts. */
  readonly selector?: (value: Value, fork: Fork) => boolean;
  readonly marks?: MarksSpec | ((value: Value, fork: Fork) => MarksSpec | null | undefined);
  /** One id for each value, or a function that gives it. */
  readonly ids?: readonly string[] | ((value: Value) => string);
}

/** One value of a parameter, or one row of values for several. */
export interface Choice {
  readonly id: string;
  readonly origin?: string;
  readonly marks: readonly MarksSpec[];
  bind(pre: Pre): Record<string, unknown>;
}

export interface Parameter {
  readonly names: readonly string[];
  choices(fork: Fork): Choice[];
}

const MAX_ID_VALUE_LENGTH = 66;

/** How a value reads in an id; undefined when it has no short form. */
function idText(value: unknown): string | undefined {
  if (value instanceof Uint8Array) return idText(bytesToHex(value));
  if (value === null || (typeof value !== "object" && typeof value !== "function")) {
    const text = String(value);
    return text.length <= MAX_ID_VALUE_LENGTH || typeof value === "bigint" ? text : undefined;
  }
  // Opcodes have a name as a field, and forks as a method.
  const { name } = value as { name?: unknown };
  const text = typeof name === "function" ? String(value) : name;
  return typeof text === "string" && text !== "" ? text : undefined;
}

function snakeCase(name: string): string {
  return name.replace(/(?<=[a-z0-9])[A-Z]/g, "_$&").toLowerCase();
}

function parseNames(names: unknown, marker: string): string[] {
  const list: unknown[] = Array.isArray(names) ? names : [names];
  if (list.length === 0) throw badValue(marker, "at least one name", names);
  return list.map((name) => {
    if (typeof name === "string" && /^[A-Za-z_$][\w$]*$/.test(name)) return name;
    throw badValue(marker, 'a name, or a list of names such as ["a", "b"]', name);
  });
}

export function checkParameterOptions(options: object, marker: string, moreKeys: readonly string[] = []): void {
  checkSpec(options, ["selector", "marks", "ids", ...moreKeys], marker);
}

/** @param valuesOn The entries for a fork: values, or rows when `names` is a list, each bare or in a `param`. */
export function defineParameter<Value>(
  marker: string,
  givenNames: string | readonly string[],
  valuesOn: (fork: Fork) => readonly unknown[],
  { selector, marks, ids }: ParameterOptions<Value>,
): Parameter {
  const names = parseNames(givenNames, marker);
  const field = `${marker}(${names.join(", ")})`;
  const prefixes = names.map(snakeCase);

  function choice(entry: unknown, index: number, fork: Fork): Choice[] {
    const own = entry instanceof Param ? entry.options : undefined;
    const value = (entry instanceof Param ? entry.value : entry) as Value;
    const row: unknown = typeof givenNames === "string" ? [value] : value;
    if (!Array.isArray(row) || row.length !== names.length) {
      throw badValue(`${field}[${index}]`, `a list of ${names.length} values`, value);
    }
    if (selector && !selector(value, fork)) return [];
    const shared = ifGiven(
      typeof marks === "function" ? (marks(value, fork) ?? undefined) : marks,
      `${field}: marks`,
      checkMarks,
    );
    const id =
      own?.id ??
      (typeof ids === "function" ? parseString(ids(value), `${field}: ids`) : ids?.[index]) ??
      row.map((item, column) => `${prefixes[column]}_${idText(item) ?? index}`).join("-");
    const entries = Object.fromEntries(names.map((name, column) => [name, row[column]]));
    return [
      {
        id,
        origin: own?.origin,
        marks: [shared, own?.marks].filter((spec) => spec !== undefined),
        bind: () => entries,
      },
    ];
  }

  return {
    names,
    choices(fork) {
      const entries = valuesOn(fork);
      if (!Array.isArray(entries)) throw badValue(field, "a list of values", entries);
      if (Array.isArray(ids) && ids.length !== entries.length) {
        throw new InputError(`${field}: ${ids.length} ids for ${entries.length} values`);
      }
      return entries.flatMap((entry, index) => choice(entry, index, fork));
    },
  };
}

/** Every combination of one choice for each parameter. The last parameter varies fastest. */
export function combinations(parameters: readonly Parameter[], fork: Fork): Choice[][] {
  let rows: Choice[][] = [[]];
  for (const parameter of parameters) {
    const choices = parameter.choices(fork);
    rows = rows.flatMap((row) => choices.map((choice) => [...row, choice]));
  }
  return rows;
}
