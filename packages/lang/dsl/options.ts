import { checkKeys, parseObject } from "../../support/index.js";

/** Refuses anything but an object with known keys, for callers that the type checker has not seen. */
export function checkOptions(options: unknown, known: readonly string[], field: string): Record<string, unknown> {
  const given = parseObject(options, field);
  checkKeys(given, known, field);
  return given;
}
