import { appendFileSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { transactionHash } from "../../types/index.js";
import type { Tracer } from "../evm/context.js";
import { eip3155Tracer, type TraceOptions } from "./eip3155.js";

const FLUSH_SIZE = 1 << 16;

/** Traces as JSON lines, handed to `write` in pieces of bounded size. */
function linesTracer(write: (text: string) => void, options: TraceOptions): Tracer {
  let pending = "";
  return eip3155Tracer((line) => {
    pending += `${JSON.stringify(line)}\n`;
    if (pending.length < FLUSH_SIZE && "pc" in line) return;
    write(pending);
    pending = "";
  }, options);
}

/** Writes `trace-<index>-<transaction hash>.jsonl` for each transaction, as geth does. */
export function fileTracer(folder: string, options: TraceOptions = {}): Tracer {
  let path = "";
  const tracer = linesTracer((text) => appendFileSync(path, text), options);
  return {
    ...tracer,
    beginTransaction(tx, index) {
      path = join(folder, `trace-${index}-${transactionHash(tx)}.jsonl`);
      writeFileSync(path, "");
      tracer.beginTransaction?.(tx, index);
    },
  };
}

/** Execution never yields, so a stream would queue the whole trace in memory when the reader is slow. */
function writeBlocking(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let offset = 0; offset < bytes.length; ) {
    try {
      offset += writeSync(descriptor, bytes, offset);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export function standardErrorTracer(options: TraceOptions): Tracer {
  return linesTracer((text) => writeBlocking(2, text), options);
}
