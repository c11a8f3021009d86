/** Colour and safe text for a terminal. */
import { stripVTControlCharacters } from "node:util";

export interface OutputStream {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;

export type Style = keyof typeof STYLES;

export function isTerminal(stream: OutputStream): boolean {
  return stream.isTTY === true && process.env.TERM !== "dumb";
}

/** Styles text that is bound for `stream`, unless that is no terminal or NO_COLOR is set. */
export function paint(style: Style, text: string, stream: OutputStream = process.stdout): string {
  return isTerminal(stream) && !process.env.NO_COLOR ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** Text from a file or another program, with nothing left in it that could steer a terminal. */
export function printable(text: string): string {
  return stripVTControlCharacters(text).replace(/[^\P{Cc}\n\t]/gu, "");
}

export function indent(text: string, spaces = 2): string {
  return text.replace(/^(?=.)/gm, " ".repeat(spaces));
}

export interface Tally {
  passed: number;
  failed: number;
  skipped: number;
}

/** The line that ends a run. Scripts read it, so it has no colour. */
export function tallyLine({ passed, failed, skipped }: Tally): string {
  return `${passed} passed, ${failed} failed, ${skipped} skipped`;
}

function shellWord(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  if (!/\p{Cc}/u.test(word)) return `'${word.replaceAll("'", "'\\''")}'`;
  // A control character cannot be shown or copied, so it goes as the escapes of its bytes.
  const escaped = (character: string) => Buffer.from(character).toString("hex").replace(/../g, "\\x$&");
  return `$'${word.replace(/[\p{Cc}'\\]/gu, escaped)}'`;
}

/** A command as a shell such as bash needs it typed. For display only: we never start a shell. */
export function shellLine(words: readonly string[]): string {
  return words.map(shellWord).join(" ");
}
