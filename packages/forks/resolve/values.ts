/** Checks on what the author of an EIP wrote, and on what the author's functions return. */
import { badValue, didYouMean, InputError, messageOf } from "../../support/index.js";
import { Rejection } from "../../types/index.js";

export function checkCount(value: unknown, field: string, max = Number.MAX_SAFE_INTEGER): number {
  if (typeof value !== "number" || !Number.isInteger(value) || value < 0 || value > max) {
    throw badValue(field, `an integer from 0 to ${max}`, value);
  }
  return value;
}

export function checkFlag(value: unknown, field: string): boolean {
  if (typeof value !== "boolean") throw badValue(field, "true or false", value);
  return value;
}

export function checkFunction(value: unknown, field: string): void {
  if (typeof value !== "function") throw badValue(field, "a function", value);
}

export function checkName(name: string, known: object, kind: string): void {
  if (!Object.hasOwn(known, name))
    throw new InputError(`unknown ${kind} "${name}".${didYouMean(name, Object.keys(known))}`);
}

/** A rejection passes through an EIP's function, and so does the VM's halt, which is no error and has no message. */
function isSignal(thrown: unknown): boolean {
  return thrown instanceof Rejection || (typeof thrown === "object" && thrown !== null && "keepsGas" in thrown);
}

/**
 * The function of an EIP, made safe to call: a fault in it is the author's error, and never a verdict.
 * @param read Checks what it returns.
 */
export function guarded<Args extends unknown[], Result>(
  field: string,
  action: (...args: Args) => Result,
  read: (result: unknown, field: string) => unknown = refusePromise,
): (...args: Args) => Result {
  checkFunction(action, field);
  return (...args) => {
    let result: unknown;
    try {
      result = action(...args);
    } catch (thrown) {
      throw isSignal(thrown) ? thrown : new InputError(`${field} threw: ${messageOf(thrown)}`);
    }
    return read(result, field) as Result;
  };
}

function refusePromise(result: unknown, field: string): unknown {
  if (result instanceof Promise) throw new InputError(`${field}: must not be async`);
  return result;
}

type Reader = Parameters<typeof guarded>[2];

/** A copy of a definition, in which each function that `readers` names is guarded. */
export function withGuards<Definition extends object>(
  definition: Definition,
  field: string,
  readers: { readonly [Key in keyof Definition]?: Reader },
): Definition {
  const copy = { ...definition } as Record<string, unknown>;
  for (const [key, read] of Object.entries<Reader>(readers)) {
    if (copy[key] !== undefined) copy[key] = guarded(`${field}: ${key}`, copy[key] as () => unknown, read);
  }
  return copy as Definition;
}
