/** solc is handed decoded text, so it cannot refuse a file in a legacy code page as its own program does. */
import { InputError } from "../../../support/index.js";

const LOST_LETTER = "\ufffd";
const COMMENT_OR_STRING = /\/\/.*|\/\*[\s\S]*?\*\/|(["'])(?:(?!\1)[^\\\n]|\\[\s\S])*\1/g;

/** Gives the text, unless a string has lost a letter, which would then be wrong in the code. Comments may. */
export function withSoundStrings(path: string, text: string): string {
  if (!text.includes(LOST_LETTER)) return text;
  for (const { 0: token, 1: quote, index } of text.matchAll(COMMENT_OR_STRING)) {
    if (!quote || !token.includes(LOST_LETTER)) continue;
    const line = text.slice(0, index).split("\n").length;
    throw new InputError(`${path}:${line}: this string is not valid UTF-8; save the file as UTF-8`);
  }
  return text;
}
