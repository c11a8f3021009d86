import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { InputError, messageOf } from "../errors.js";

/** The encoding that a text's first bytes show: by its byte-order mark, or by the zero byte of UTF-16 ASCII. */
export function detectEncoding(head: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  const [first, second] = head;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return "utf-8";
}

/** Decodes UTF-8 or UTF-16, without the byte-order mark. A lone CR becomes LF, so every offset holds. */
export function decodeText(bytes: Uint8Array): string {
  return new TextDecoder(detectEncoding(bytes)).decode(bytes).replace(/\r(?!\n)/g, "\n");
}

/** The first line, from 1, that is neither UTF-8 nor UTF-16. Nothing in such a file says which code page it is in. */
export function lineInCodePage(bytes: Uint8Array): number | undefined {
  if (detectEncoding(bytes) !== "utf-8" || isUtf8(bytes)) return undefined;
  const lines = Buffer.from(bytes)
    .toString("latin1")
    .split(/\r\n?|\n/);
  return 1 + lines.findIndex((line) => !isUtf8(Buffer.from(line, "latin1")));
}

const FILE_FAULTS: Record<string, string> = {
  ENOENT: "no such file",
  EISDIR: "is a folder, not a file",
  EACCES: "permission denied",
};

export function readFileBytes(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new InputError(`${path}: ${FILE_FAULTS[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error)}`);
  }
}

export function readTextFile(path: string): string {
  return decodeText(readFileBytes(path));
}

export function parseJson(text: string, source: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${source}: not valid JSON: ${messageOf(error)}`);
  }
}

export function readJsonFile(path: string): unknown {
  return parseJson(readTextFile(path), path);
}
