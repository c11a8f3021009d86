/** Reads EIP-3155 traces, and evens out the ways in which clients write the same step. */
import { OPCODES } from "../../forks/index.js";
import { lazy } from "../../support/index.js";
import { jsonLines, type Row } from "../adapters/adapter.js";

export interface Step {
  pc: number;
  op: number;
  opName: string;
  depth: number;
  gas: bigint;
  gasCost: bigint;
  /** Minimal hex, with the top last. Absent if the client leaves it out. */
  stack?: string[];
  error?: string;
}

const opcodeNames = lazy(
  () => new Map<number, string>(Object.entries(OPCODES).map(([name, { byte }]) => [byte, name])),
);

function stepOf(row: Row): Step | undefined {
  try {
    const integer = (value: unknown) => BigInt(value as string | number);
    const op = Number(integer(row.op));
    return {
      pc: Number(integer(row.pc)),
      op,
      opName: opcodeNames().get(op) ?? `0x${op.toString(16)}`,
      depth: Number(integer(row.depth)),
      gas: integer(row.gas),
      gasCost: integer(row.gasCost ?? 0),
      stack: Array.isArray(row.stack) ? row.stack.map((word) => `0x${integer(word).toString(16)}`) : undefined,
      error: row.error ? String(row.error) : undefined,
    };
  } catch {
    // A summary, a result or a log line.
    return undefined;
  }
}

/** The steps among a client's lines of output. */
export function* stepsOf(lines: Iterable<string>): Generator<Step> {
  let held: Step | undefined;
  for (const line of lines) {
    const step = jsonLines(line).map(stepOf)[0];
    if (!step) continue;
    // geth prints a step that fails twice, the second time with the error.
    if (
      held &&
      step.error &&
      !held.error &&
      step.pc === held.pc &&
      step.depth === held.depth &&
      step.gas === held.gas
    ) {
      held.error = step.error;
      continue;
    }
    if (held) yield held;
    held = step;
  }
  if (held) yield held;
}
