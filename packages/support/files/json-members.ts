/** Cuts a JSON object into its members without parsing them, so that a file of any size needs little memory. */
import { InputError } from "../errors.js";

/** A little under the longest string that V8 can hold. */
const MAX_MEMBER_BYTES = 500 * 2 ** 20;

const [QUOTE, BACKSLASH, COMMA, SPACE] = [0x22, 0x5c, 0x2c, 0x20];
const [OPEN_OBJECT, CLOSE_OBJECT, OPEN_LIST, CLOSE_LIST] = [0x7b, 0x7d, 0x5b, 0x5d];

interface JsonMember {
  key: string;
  /** The value's JSON text, which has not been checked. */
  value: Buffer;
}

/** Follows nesting and strings from one chunk to the next. */
class Scanner {
  depth = 0;
  private isInString = false;
  private isEscaped = false;

  /** The position of the next comma or closing bracket of the outer object, or -1. */
  nextBoundary(chunk: Buffer, from: number): number {
    let at = this.isInString ? this.skipString(chunk, from) : from;
    while (at < chunk.length) {
      const byte = chunk[at++];
      if (byte === SPACE) continue;
      if (byte === QUOTE) at = this.skipString(chunk, at);
      else if (byte === OPEN_OBJECT || byte === OPEN_LIST) this.depth++;
      else if (byte === CLOSE_OBJECT || byte === CLOSE_LIST) {
        if (--this.depth === 0) return at - 1;
      } else if (byte === COMMA && this.depth === 1) return at - 1;
    }
    return -1;
  }

  /** The position after the closing quote, or the chunk's end if the string goes on. */
  skipString(chunk: Buffer, from: number): number {
    let at = this.isEscaped ? from + 1 : from;
    while (at < chunk.length) {
      const byte = chunk[at++];
      if (byte === BACKSLASH) at++;
      else if (byte === QUOTE) {
        this.isInString = this.isEscaped = false;
        return at;
      }
    }
    this.isInString = true;
    this.isEscaped = at > chunk.length;
    return chunk.length;
  }
}

function skipBlanks(bytes: Buffer, from: number): number {
  let at = from;
  while (at < bytes.length && " \n\r\t".includes(String.fromCharCode(bytes[at] ?? 0))) at++;
  return at;
}

function invalid(cause: string): InputError {
  return new InputError(`not valid JSON: ${cause}`);
}

function splitMember(bytes: Buffer, number: number): JsonMember {
  const start = skipBlanks(bytes, 0);
  const end = new Scanner().skipString(bytes, start + 1);
  const colon = skipBlanks(bytes, end);
  try {
    if (bytes[start] === QUOTE && bytes[colon] === 0x3a) {
      return { key: JSON.parse(bytes.toString("utf8", start, end)), value: bytes.subarray(colon + 1) };
    }
  } catch {
    // A bad escape in the key is reported below.
  }
  throw invalid(`entry ${number} does not start with a quoted name and a colon`);
}

export function* jsonMembers(chunks: Iterable<Buffer>, maxBytes = MAX_MEMBER_BYTES): Generator<JsonMember> {
  const scanner = new Scanner();
  let hasOpened = false;
  let count = 0;
  let parts: Buffer[] = [];
  let partBytes = 0;
  for (const chunk of chunks) {
    let at = 0;
    while (at < chunk.length) {
      if (scanner.depth === 0) {
        at = skipBlanks(chunk, at);
        if (at === chunk.length) break;
        if (hasOpened) throw invalid("text follows the closing brace");
        if (chunk[at++] !== OPEN_OBJECT) throw new InputError("not a JSON object of test ids and fixtures");
        hasOpened = true;
        scanner.depth = 1;
      }
      const boundary = scanner.nextBoundary(chunk, at);
      const part = chunk.subarray(at, boundary < 0 ? chunk.length : boundary);
      parts.push(part);
      partBytes += part.length;
      if (partBytes > maxBytes) {
        throw new InputError(`entry ${count + 1} is over the limit of ${maxBytes / 2 ** 20} MB for one fixture`);
      }
      if (boundary < 0) break;
      if (chunk[boundary] === CLOSE_LIST) throw invalid(`a bracket does not match in entry ${count + 1}`);
      const bytes = parts.length === 1 ? part : Buffer.concat(parts);
      [parts, partBytes, at] = [[], 0, boundary + 1];
      const isEmptyObject = count === 0 && scanner.depth === 0 && skipBlanks(bytes, 0) === bytes.length;
      if (!isEmptyObject) yield splitMember(bytes, ++count);
    }
  }
  if (!hasOpened) throw invalid("the file is empty");
  if (scanner.depth > 0) throw invalid(`the file ends in the middle of entry ${count + 1}`);
}
