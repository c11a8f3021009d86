/** The error for a failed expectation. Only now is the execution repeated with a tracer, so passing tests pay nothing. */
import { type Address, InputError } from "../../types/index.js";
import { builtinTool, type TransitionInput } from "../../vm/index.js";
import { CallRecorder } from "./call-tree.js";
import { describeChanges, firstLines } from "./state-changes.js";

export interface FailureContext {
  /** What was executed on the way to the failure, oldest first. */
  readonly executions: readonly TransitionInput[];
  readonly labels: ReadonlyMap<Address, string>;
}

const MAX_MISMATCHES = 20;

function section(title: string, lines: readonly string[]): string[][] {
  return lines.length === 0 ? [] : [[title, ...lines.map((line) => `  ${line}`)]];
}

function explain(input: TransitionInput, labels: FailureContext["labels"]): string[][] {
  const recorder = new CallRecorder(labels);
  const { alloc } = builtinTool.transition({ ...input, tracer: recorder });
  const where = input.mode === "block" ? ` in block ${input.env.number}` : "";
  const hidden = input.fork.systemContracts().filter((address) => !recorder.called.has(address));
  return [
    ...section(`Account changes${where}:`, describeChanges(input.alloc, alloc, labels, hidden)),
    ...section(`Calls${where}:`, recorder.tree()),
    ...recorder.halts,
  ];
}

/** Throws if there is any mismatch. */
export function failOn(mismatches: readonly string[], context?: FailureContext): void {
  if (mismatches.length === 0) return;
  const explanation = context?.executions.flatMap((input) => explain(input, context.labels)) ?? [];
  const paragraphs = [firstLines(mismatches, MAX_MISMATCHES), ...explanation];
  throw new InputError(paragraphs.map((lines) => lines.join("\n")).join("\n\n"));
}
