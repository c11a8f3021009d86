import { badValue } from "../support/index.js";
import { minimalHex } from "../types/index.js";
import { parseWord, type Word } from "./dsl/push.js";

/** What may stand in `${}`: a string, which is source text, or a number, bytes or an account, which become a number. */
export type Interpolated = string | Word;

/** The text of a plain string, or of a tagged template with its values. */
export function embeddedSource(source: unknown, values: readonly unknown[], language: string): string {
  if (typeof source === "string") return source;
  if (!Array.isArray(source) || !("raw" in source)) throw badValue(language, "source text", source);
  const texts = values.map((value, index) =>
    typeof value === "string" ? value : minimalHex(parseWord(value, `${language}: value ${index + 1}`)),
  );
  return String.raw(source as TemplateStringsArray, ...texts);
}
