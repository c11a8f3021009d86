/** Compares what a fixture states with what follows from the rest of it. */
import { InputError } from "../../types/index.js";

function show(value: unknown): string {
  if (value === undefined) return "absent";
  const text = typeof value === "string" && value !== "" ? value : JSON.stringify(value);
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

/** The fields in which a leading zero counts. */
const BYTE_STRING = /(^|\.)(data|extraData|newCode|rlp|to)$/;

function numberIn(value: unknown): bigint | undefined {
  // ethereum/tests marks a value that is too wide for its field on purpose.
  const text = String(value).replace("0x:bigint ", "");
  if (text === "0x" || typeof value === "boolean") return BigInt(value === true);
  return /^(0x[0-9a-f]+|\d+)$/i.test(text) ? BigInt(text) : undefined;
}

function isSpellingOf(field: string, stated: unknown, derived: unknown): boolean {
  if (isObject(stated) || derived === undefined) return false;
  const digits = (value: unknown) => String(value).toLowerCase().replace(/^0x/, "");
  if (BYTE_STRING.test(field)) return digits(stated) === digits(derived);
  const number = numberIn(stated);
  return number !== undefined && number === numberIn(derived);
}

function compare(field: string, stated: unknown, derived: unknown, source: string, isLax: boolean): void {
  if (stated === derived || (isLax && (stated == null || isSpellingOf(field, stated, derived)))) return;
  if (!isObject(stated) || !isObject(derived)) {
    throw new InputError(
      `${field}: is ${show(stated)}, but ${source} ${derived === undefined ? "none" : show(derived)}`,
    );
  }
  const isList = Array.isArray(derived);
  if (isList) compare(`${field}.length`, stated.length, derived.length, source, false);
  for (const [key, value] of Object.entries(derived)) {
    if (stated[key] !== value)
      compare(isList ? `${field}[${key}]` : `${field}.${key}`, stated[key], value, source, isLax);
  }
}

/**
 * Throws at the first place where the two differ. Only the keys of `derived` are compared; one whose value is undefined
 * must be absent.
 * @param source Where `derived` came from, to be read before its value: "the RLP holds".
 */
export function checkAgreement(field: string, stated: unknown, derived: unknown, source: string): void {
  compare(field, stated, derived, source, false);
}

/** As `checkAgreement`, for a fixture of any age or author: it may leave a field out, or spell a value otherwise. */
export function checkStated(field: string, stated: unknown, derived: unknown, source: string): void {
  compare(field, stated, derived, source, true);
}
