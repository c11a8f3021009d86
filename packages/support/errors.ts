import { lazyModule } from "./loading.js";

const levenshtein = lazyModule<typeof import("fastest-levenshtein")>("fastest-levenshtein");

/** A fault in the user's input. Commands print its message with no stack trace and exit with 1. */
export class InputError extends Error {
  override name = "InputError";
}

/** A wrong command line. Commands exit with 2. */
export class UsageError extends InputError {
  override name = "UsageError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** ` Did you mean "x"?` for the known name nearest to a misspelt one, or nothing when none is near. */
export function didYouMean(name: string, known: Iterable<string>): string {
  let best: string | undefined;
  let bestDistance = Math.max(3, name.length / 2 + 1);
  for (const candidate of known) {
    const edits = levenshtein().distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits < bestDistance) [best, bestDistance] = [candidate, edits];
  }
  return best === undefined ? "" : ` Did you mean "${best}"?`;
}

/** Refuses a key that is not known, so that a misspelt field is never ignored. */
export function checkKeys(value: object, known: readonly string[], field: string): void {
  for (const key of Object.keys(value)) {
    if (!known.includes(key)) {
      throw new InputError(
        `${field}: unknown key "${key}".${didYouMean(key, known) || ` Known: ${known.join(", ")}.`}`,
      );
    }
  }
}

/** Runs `action`, and puts `context` (a file, a test, a field) before the message of any input error. */
export function inContext<T>(context: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) error.message = `${context}: ${error.message}`;
    throw error;
  }
}
