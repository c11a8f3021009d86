import { closeSync, openSync, readSync } from "node:fs";
import { InputError, messageOf } from "../errors.js";
import { detectEncoding } from "./text-file.js";

const CHUNK_BYTES = 1 << 18;

function* rawChunks(path: string): Generator<Buffer> {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    for (;;) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const size = readSync(descriptor, chunk);
      if (size === 0) return;
      yield chunk.subarray(0, size);
    }
  } catch (error) {
    throw new InputError(`cannot be read: ${messageOf(error)}`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** A text file as pieces of UTF-8 with no byte-order mark, whether it was saved as UTF-8 or as UTF-16. */
export function* utf8Chunks(path: string): Generator<Buffer> {
  let decoder: TextDecoder | undefined;
  let isFirst = true;
  for (let chunk of rawChunks(path)) {
    if (isFirst) {
      const encoding = detectEncoding(chunk);
      if (encoding !== "utf-8") decoder = new TextDecoder(encoding);
      else if (chunk.toString("hex", 0, 3) === "efbbbf") chunk = chunk.subarray(3);
      isFirst = false;
    }
    yield decoder ? Buffer.from(decoder.decode(chunk, { stream: true })) : chunk;
  }
}

export function* fileLines(path: string): Generator<string> {
  const decoder = new TextDecoder();
  let rest = "";
  for (const chunk of rawChunks(path)) {
    const lines = decoder.decode(chunk, { stream: true }).split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? "";
    yield* lines;
  }
  if (rest !== "") yield rest;
}
