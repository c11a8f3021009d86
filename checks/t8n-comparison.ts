/** Runs one input through `evmfill t8n`'s code and through geth's `evm t8n`, and lists what differs. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { loadReasons } from "../packages/consume/index.js";
import { fileTracer, transitionInputToJson } from "../packages/fill/t8n/index.js";
import { T8nError, transitionJson } from "../packages/fill/t8n/run-t8n.js";
import type { TraceStep, TransitionInput } from "../packages/vm/index.js";
import { clientPath, run, scratch } from "./support.js";

interface Output {
  alloc: unknown;
  body: unknown;
  result: Record<string, unknown> & { rejected?: { index: number; error: string }[] };
}

/** The output, or the exit code when there is none. */
function onGeth(input: TransitionInput, extraFlags: string[] = []): Output | number | null {
  const flags = [
    ...["alloc", "env", "txs"].map((name) => `--input.${name}=stdin`),
    ...["result", "alloc", "body"].map((name) => `--output.${name}=stdout`),
    `--state.fork=${input.fork.transitionToolName()}`,
    "--state.reward=-1",
  ];
  const { status, stdout } = run(clientPath("evm"), ["t8n", ...flags, ...extraFlags], {
    input: JSON.stringify(transitionInputToJson(input)),
  });
  return status === 0 ? JSON.parse(stdout) : status;
}

function onOurs(input: TransitionInput, traceFolder?: string): Output | number {
  const { txsRlp, ...json } = JSON.parse(JSON.stringify(transitionInputToJson(input)));
  const options = { fork: input.fork.name(), chainId: "1", reward: "-1" };
  try {
    const tracer = traceFolder === undefined ? undefined : fileTracer(traceFolder);
    return JSON.parse(
      JSON.stringify(transitionJson((part) => (part === "txs" ? txsRlp : json[part]), options, tracer)),
    );
  } catch (error) {
    if (error instanceof T8nError) return error.exitCode;
    throw error;
  }
}

const gethReasons = loadReasons("geth");

/** The names of the fields that differ. The wording of a rejection is each tool's own, but geth's must be known. */
export function differencesFromGeth(input: TransitionInput): string[] {
  const [ours, geth] = [onOurs(input), onGeth(input)];
  if (typeof ours !== "object" || typeof geth !== "object" || geth === null) return ours === geth ? [] : ["exit code"];
  const fields = ({ alloc, body, result }: Output): Record<string, unknown> => ({
    ...result,
    alloc: alloc ?? {},
    body,
    rejected: result.rejected?.map(({ index }) => index),
  });
  const [left, right] = [fields(ours), fields(geth)];
  const unmapped = (geth.result.rejected ?? []).filter(({ error }) => gethReasons(error).length === 0);
  return [
    ...Object.keys({ ...left, ...right }).filter((key) => !isDeepStrictEqual(left[key], right[key])),
    ...unmapped.map(({ error }) => error),
  ];
}

function stepsIn(folder: string): string[] {
  const lines = readdirSync(folder)
    .sort()
    .flatMap((name) => readFileSync(join(folder, name), "utf8").split("\n"));
  const steps = lines.filter((line) => line.startsWith('{"pc"')).map((line): TraceStep => JSON.parse(line));
  // geth prints a step again when it fails while executing, which EIP-3155 does not ask for.
  const isRepeat = (step: TraceStep, before?: TraceStep) =>
    step.error && !before?.error && step.pc === before?.pc && step.depth === before.depth && step.gas === before.gas;
  return steps
    .filter((step, index) => !isRepeat(step, steps[index - 1]))
    .map(({ pc, op, gas, stack, depth }) => JSON.stringify({ pc, op, gas, stack, depth }));
}

export function tracesOnBoth(input: TransitionInput): { ours: string[]; geth: string[] } {
  const [ours, geth] = [scratch(), scratch()];
  onOurs(input, ours);
  onGeth(input, ["--trace", `--output.basedir=${geth}`]);
  return { ours: stepsIn(ours), geth: stepsIn(geth) };
}
