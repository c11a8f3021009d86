/** The error for a failed expectation. Only now is the execution repeated with a tracer, so passing tests pay nothing. */

import { InputError } from "../../support/index.js";
import type { Address, Alloc } from "../../types/index.js";
import { builtinTool, type Tracer, type TransitionInput } from "../../vm/index.js";
import { CallRecorder } from "./call-tree.js";
import { describeChanges, firstLines } from "./state-changes.js";

export interface FailureContext {
  /** What was executed on the way to the failure, oldest first. */
  readonly executions: readonly TransitionInput[];
  readonly labels: ReadonlyMap<Address, string>;
}

const MAX_MISMATCHES = 20;
const MAX_STEPS = 1_000_000;
const TOO_LONG = Symbol("too many steps to trace");

function section(title: string, lines: readonly string[]): string[][] {
  return lines.length === 0 ? [] : [[title, ...lines.map((line) => `  ${line}`)]];
}

/** Repeats an execution. If it proves long, it starts again with calls only, which is fast. */
function record(
  input: TransitionInput,
  labels: FailureContext["labels"],
  watchesSteps = true,
): { recorder: CallRecorder; alloc: Alloc } {
  const recorder = new CallRecorder(labels);
  let steps = 0;
  const tracer: Tracer = {
    beginTransaction: (_, index) => recorder.beginTransaction(index),
    enter: (frame) => recorder.enter(frame),
    exit: (frame) => recorder.exit(frame),
  };
  if (watchesSteps) {
    tracer.beforeStep = (frame) => {
      if (++steps > MAX_STEPS) throw TOO_LONG;
      recorder.beforeStep(frame);
    };
  }
  try {
    return { recorder, alloc: builtinTool.transition({ ...input, tracer }).alloc };
  } catch (thrown) {
    if (thrown !== TOO_LONG) throw thrown;
    return record(input, labels, false);
  }
}

function explain(input: TransitionInput, labels: FailureContext["labels"]): string[][] {
  const { recorder, alloc } = record(input, labels);
  const where = input.mode === "block" ? ` in block ${input.env.number}` : "";
  const hidden = input.fork.systemContracts().filter((address) => !recorder.called.has(address));
  return [
    ...section(`Account changes${where}:`, describeChanges(input.alloc, alloc, labels, hidden)),
    ...section(`Calls${where}:`, recorder.tree()),
    ...recorder.halts,
  ];
}

/** A failure names a line of its test at the end of its first paragraph. */
export function withPlace(message: string, place: string): string {
  return message.replace(/(?=\n\n)|$/, () => `\n  at ${place}`);
}

/** Throws if there is any mismatch. */
export function failOn(mismatches: readonly string[], context?: FailureContext): void {
  if (mismatches.length === 0) return;
  const explanation = context?.executions.flatMap((input) => explain(input, context.labels)) ?? [];
  const paragraphs = [firstLines(mismatches, MAX_MISMATCHES), ...explanation];
  throw new InputError(paragraphs.map((lines) => lines.join("\n")).join("\n\n"));
}
