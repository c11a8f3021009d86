import { InputError } from "../../types/index.js";

function show(value: unknown): string {
  if (value === undefined) return "absent";
  const text = typeof value === "string" && value !== "" ? value : JSON.stringify(value);
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

/**
 * Throws at the first place where what a fixture states differs from what follows from the rest of it.
 * Only the keys of `derived` are compared; one whose value is undefined must be absent.
 * @param source Where `derived` came from, to be read before its value: "the RLP holds".
 */
export function checkAgreement(field: string, stated: unknown, derived: unknown, source: string): void {
  if (stated === derived) return;
  if (!isObject(stated) || !isObject(derived)) {
    throw new InputError(
      `${field}: is ${show(stated)}, but ${source} ${derived === undefined ? "none" : show(derived)}`,
    );
  }
  if (Array.isArray(derived)) checkAgreement(`${field}.length`, stated.length, derived.length, source);
  for (const [key, value] of Object.entries(derived)) {
    checkAgreement(Array.isArray(derived) ? `${field}[${key}]` : `${field}.${key}`, stated[key], value, source);
  }
}
