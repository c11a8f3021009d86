/** Readers for the shape of a value that comes from a user or a file. Each error names the field and the cause. */
import { inspect } from "node:util";
import { InputError } from "./errors.js";

export function badValue(field: string, expected: string, value: unknown): InputError {
  if (value === undefined) return new InputError(`${field}: missing; expected ${expected}`);
  if (value instanceof Promise) return new InputError(`${field}: expected ${expected}, got a promise; await it`);
  const shown = inspect(value, { depth: 0, maxStringLength: 80, maxArrayLength: 4, breakLength: Infinity });
  return new InputError(`${field}: expected ${expected}, got ${shown}`);
}

/** An object literal, even of another realm, and no instance of a class. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function parseObject(value: unknown, field: string): Record<string, unknown> {
  if (typeof value !== "object" || value === null || Array.isArray(value)) throw badValue(field, "an object", value);
  return value as Record<string, unknown>;
}

export function parseList<T>(value: unknown, field: string, parseItem: (item: unknown, field: string) => T): T[] {
  if (!Array.isArray(value)) throw badValue(field, "a list", value);
  return value.map((item, index) => parseItem(item, `${field}[${index}]`));
}

export function parseBoolean(value: unknown, field: string): boolean {
  if (typeof value !== "boolean") throw badValue(field, "true or false", value);
  return value;
}

export function parseString(value: unknown, field: string): string {
  if (typeof value !== "string") throw badValue(field, "a string", value);
  return value;
}

/** Reads a field that may be absent or null. */
export function parseOptional<T>(
  value: unknown,
  field: string,
  parse: (value: unknown, field: string) => T,
): T | undefined {
  return value === undefined || value === null ? undefined : parse(value, field);
}
