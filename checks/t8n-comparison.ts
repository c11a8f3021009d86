/** Runs one input through `evmfill t8n`'s code and through geth's `evm t8n`, and lists what differs. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { loadReasons } from "../packages/clients/index.js";
import type { Tolerate } from "../packages/fill/t8n/geth-json.js";
import { transitionInputToJson } from "../packages/fill/t8n/input-json.js";
import { T8nError, transitionJson } from "../packages/fill/t8n/run-t8n.js";
import type { TraceStep, TransitionInput } from "../packages/vm/index.js";
import { fileTracer } from "../packages/vm/trace/trace-files.js";
import { clientPath, run, scratch } from "./support.js";

interface Output {
  alloc: unknown;
  body: unknown;
  result: Record<string, unknown> & { rejected?: { index: number; error: string }[] };
}

/** What a tool is asked: its standard input, and its flags. */
export interface Request {
  readonly json: { alloc?: unknown; env?: unknown; txs?: unknown; txsRlp?: unknown };
  readonly fork: string;
  readonly gethFork?: string;
  readonly reward?: string;
}

export function requestOf(input: TransitionInput): Request {
  return { json: transitionInputToJson(input), fork: input.fork.name(), gethFork: input.fork.transitionToolName() };
}

/** The output, or the exit code when there is none. */
export function onGeth(
  { json, fork, gethFork = fork, reward = "-1" }: Request,
  extraFlags: string[] = [],
): Output | number | "panic" {
  const flags = [
    ...["alloc", "env", "txs"].map((name) => `--input.${name}=stdin`),
    ...["result", "alloc", "body"].map((name) => `--output.${name}=stdout`),
    `--state.fork=${gethFork}`,
    `--state.reward=${reward}`,
  ];
  const { status, stdout, stderr } = run(clientPath("evm"), ["t8n", ...flags, ...extraFlags], {
    input: JSON.stringify(json),
  });
  if (status === null || /^panic: /m.test(stderr)) return "panic";
  return status === 0 ? JSON.parse(stdout) : status;
}

export function onOurs(
  { fork, reward = "-1", ...request }: Request,
  traceFolder?: string,
  tolerate?: Tolerate,
): Output | number {
  const { txsRlp, ...json } = JSON.parse(JSON.stringify(request.json));
  const options = { fork, chainId: "1", reward, tolerate };
  try {
    const tracer = traceFolder === undefined ? undefined : fileTracer(traceFolder);
    return JSON.parse(
      JSON.stringify(transitionJson((part) => (part === "txs" && txsRlp) || json[part], options, tracer)),
    );
  } catch (error) {
    if (error instanceof T8nError) return error.exitCode;
    throw error;
  }
}

const gethReasons = loadReasons("geth");

/** The names of the fields that differ. The wording of a rejection is each tool's own, but geth's must be known. */
export function differencesFromGeth(input: TransitionInput): string[] {
  const request = requestOf(input);
  const geth = onGeth(request);
  const errors = typeof geth === "object" ? (geth.result.rejected ?? []).map(({ error }) => error) : [];
  return [...differences(onOurs(request), geth), ...errors.filter((error) => gethReasons(error).length === 0)];
}

export function differences(ours: Output | number, geth: Output | number | "panic"): string[] {
  const ending = (outcome: typeof geth) => (typeof outcome === "object" ? 0 : outcome);
  if (typeof ours !== "object" || typeof geth !== "object")
    return ours === geth ? [] : [`exit code ${ending(ours)}, geth's ${ending(geth)}`];
  const fields = ({ alloc, body, result }: Output): Record<string, unknown> => ({
    ...result,
    alloc: alloc ?? {},
    body,
    rejected: result.rejected?.map(({ index }) => index),
  });
  const [left, right] = [fields(ours), fields(geth)];
  return Object.keys({ ...left, ...right }).filter((key) => !isDeepStrictEqual(left[key], right[key]));
}

/** Of a summary's error, the part that both tools word alike: geth adds the cause of some, and its precompiles' own. */
function errorKind(error: string | undefined): string | undefined {
  if (error === undefined) return undefined;
  if (/^(out of gas|gas uint64 overflow|write protection|max initcode size)/.test(error)) return "cannot pay or write";
  if (error.startsWith("invalid opcode")) return "invalid opcode";
  const shared =
    /^(stack |execution reverted|invalid jump|invalid code|return data|max c|contract |insufficient b|nonce )/;
  return shared.test(error) ? error : "a precompile's";
}

function linesIn(folder: string): string[] {
  const lines = readdirSync(folder)
    .sort()
    .flatMap((name) => readFileSync(join(folder, name), "utf8").split("\n"))
    .filter((line) => line !== "")
    .map((line): TraceStep & { output?: string; gasUsed?: string } => JSON.parse(line));
  // geth prints a step again when it fails while executing, which EIP-3155 does not ask for.
  const isRepeat = (step: TraceStep, before?: TraceStep) =>
    step.error && !before?.error && step.pc === before?.pc && step.depth === before.depth && step.gas === before.gas;
  return lines
    .filter((step, index) => step.pc === undefined || !isRepeat(step, lines[index - 1]))
    .map(({ pc, op, gas, stack, depth, output, gasUsed, error }) =>
      JSON.stringify(pc === undefined ? { output, gasUsed, error: errorKind(error) } : { pc, op, gas, stack, depth }),
    );
}

export function tracesOnBoth(request: Request): { ours: string[]; geth: string[] } {
  const [ours, geth] = [scratch(), scratch()];
  onOurs(request, ours);
  onGeth(request, ["--trace", `--output.basedir=${geth}`]);
  return { ours: linesIn(ours), geth: linesIn(geth) };
}
