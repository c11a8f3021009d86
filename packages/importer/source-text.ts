/** Prints values as TypeScript. Text from a fixture only ever becomes a string literal, so it can never be code. */
import { bytesToHex } from "../types/index.js";

/** Source that is printed as it is. Only our own words may go into one. */
export class Expression {
  constructor(readonly text: string) {}
}

/** An object whose keys are expressions, or that spreads a part in on a condition. */
export class Members {
  constructor(readonly members: readonly Member[]) {}
}

export type Member =
  readonly [key: string | Expression, value: unknown] | { readonly when: string; readonly value: unknown };

const WIDTH = 120;
const INDENT = "  ";

export function stringLiteral(text: string): string {
  return JSON.stringify(text).replace(
    /[^\x20-\x7e]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Amounts in decimal; what is too large for one, and so probably a word, in hex. */
export function numberLiteral(value: bigint | number): string {
  if (value >= 10n ** 30n) return `0x${value.toString(16)}n`;
  const digits = value < 10_000 ? String(value) : String(value).replace(/\B(?=(\d{3})+$)/g, "_");
  return value > Number.MAX_SAFE_INTEGER ? `${digits}n` : digits;
}

/** On one line if that fits. Otherwise one item a line, or as many as fit where all are short. */
function bracketed(open: string, items: readonly string[], close: string, indent: string): string {
  const padding = open === "{" && items.length > 0 ? " " : "";
  const flat = `${open}${padding}${items.join(", ")}${padding}${close}`;
  // Room is left for the key before it.
  if (!flat.includes("\n") && indent.length + flat.length < WIDTH - 24) return flat;
  const isPacked = open === "[" && items.every((item) => item.startsWith("Op.") || item.length < 12);
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.at(-1);
    if (isPacked && last !== undefined && last.length + item.length + 2 <= WIDTH)
      lines[lines.length - 1] = `${last} ${item},`;
    else lines.push(`${indent}${INDENT}${item},`);
  }
  return `${open}\n${lines.join("\n")}\n${indent}${close}`;
}

function printMember(member: Member, indent: string): string {
  if ("when" in member) return `...(${member.when} && ${print(member.value, indent)})`;
  const [key, value] = member;
  const name =
    key instanceof Expression ? `[${key.text}]` : /^([a-z]\w*|\d{1,15})$/i.test(key) ? key : stringLiteral(key);
  return value instanceof Expression && value.text === name ? name : `${name}: ${print(value, indent)}`;
}

/** Members that are undefined are left out. */
export function print(value: unknown, indent = ""): string {
  if (value instanceof Expression) return value.text;
  if (typeof value === "string") return stringLiteral(value);
  if (typeof value === "bigint" || typeof value === "number") return numberLiteral(value);
  if (value instanceof Uint8Array) return stringLiteral(bytesToHex(value));
  if (typeof value !== "object" || value === null) return String(value);
  const inner = indent + INDENT;
  if (Array.isArray(value))
    return bracketed(
      "[",
      value.map((item) => print(item, inner)),
      "]",
      indent,
    );
  const members = value instanceof Members ? value.members : Object.entries(value);
  const given = members.filter((member) => ("when" in member ? member.value : member[1]) !== undefined);
  return bracketed(
    "{",
    given.map((member) => printMember(member, inner)),
    "}",
    indent,
  );
}
