/** A worker that runs fixtures on the built-in VM. */
import { appendFileSync } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";
import type { Genesis } from "../../fixtures/index.js";
import { isBuiltinName } from "../../forks/index.js";
import { Activity, InputError, MAX_OUTPUT_BYTES, messageOf } from "../../support/index.js";
import { eip3155Tracer, setCompiledTier } from "../../vm/index.js";
import { builtinCases, type RunOptions, runEngineCase, type Verdict, withGenesis } from "../builtin/index.js";
import { benchmarkGas, withoutMeasuredBlock } from "../cases/benchmarks.js";
import { type Case, readCases } from "../cases/cases.js";
import { genesisOf } from "../node/genesis.js";
import { failed, measurement, type Outcome, PASSED } from "../run/results.js";
import type { CasePlace, FileTask, Finding, TraceTask, WorkerMessage } from "./vm-messages.js";

const REPORT_EVERY_MS = 200;
const clock = new Activity<CasePlace>(workerData);

class TraceTooLong extends Error {}

function send(message: WorkerMessage): void {
  parentPort?.postMessage(message);
}

let lastGroup: { key: string; genesis: Genesis } | undefined;

/** @param path The case's file, from which a pre-allocation group is found. */
function verdictOf(found: Case, path: string, options: RunOptions): Verdict | undefined {
  if (found.format === "blockchain_test_engine") return runEngineCase(found.fixture, options);
  if (found.format !== "blockchain_test_engine_x") return builtinCases(found.fixture)[0]?.run(options);
  const { key, load } = genesisOf(found, path);
  if (lastGroup?.key !== key) lastGroup = { key, genesis: load() };
  return runEngineCase(withGenesis(found.fixture, lastGroup.genesis), options);
}

function run(found: Case, options: RunOptions, path = found.file): Outcome {
  try {
    const verdict = verdictOf(found, path, options);
    if (!verdict?.pass) return failed(verdict?.error ?? "the built-in VM does not run this format");
    return verdict.warning ? { status: "passed", warning: verdict.warning } : PASSED;
  } catch (error) {
    if (error instanceof TraceTooLong) throw error;
    return failed(error instanceof InputError ? error.message : `the built-in VM crashed: ${messageOf(error)}`);
  }
}

function runAndMeasure(found: Case, path: string, options: RunOptions): Outcome {
  const startedAt = performance.now();
  const outcome = run(found, options, path);
  const gas = benchmarkGas(found);
  if (gas === undefined || found.format !== "blockchain_test" || outcome.status !== "passed") return outcome;
  const endedAt = performance.now();
  run({ ...found, fixture: withoutMeasuredBlock(found.fixture) }, options);
  return { ...outcome, benchmark: measurement(gas, endedAt - startedAt - (performance.now() - endedAt)) };
}

/** Loading the config file takes longer than most runs, so it waits for a fork that may be the user's. */
async function learnForks(names: readonly string[]): Promise<void> {
  if (names.every(isBuiltinName)) return;
  const { loadConfig } = await import("../../project/index.js");
  // The main thread has said what is wrong with the file.
  await loadConfig().catch(() => {});
}

async function runFiles({ files, shard, selection, options, alreadyReported, fatal }: FileTask): Promise<void> {
  await learnForks(selection.forks);
  const { timeout, strictReasons, compiledTier = "auto" } = options;
  setCompiledTier(compiledTier);
  let message: WorkerMessage = { findings: [], bytes: 0, isLast: false };
  let sentAt = performance.now();
  let position = -1;
  let path = "";
  const onBytes = (bytes: number) => {
    if (position >= alreadyReported || alreadyReported === 0) message.bytes += bytes;
  };
  const findingOf = (found: Case): Finding => {
    const cause = fatal.get(position);
    clock.begin(timeout, [position]);
    const outcome = cause ? failed(cause) : runAndMeasure(found, path, { ignoreReasons: !strictReasons });
    clock.rest();
    return { label: { id: found.id, file: found.file, format: found.format, fork: found.fork }, outcome };
  };
  function* allCases() {
    for (const file of files) {
      path = file.path;
      yield* readCases(file, selection, { shard, onBytes });
    }
  }
  for (const found of allCases()) {
    if (++position < alreadyReported) continue;
    if (!("fault" in found)) await learnForks([found.fork]);
    message.findings.push("fault" in found ? found : findingOf(found));
    if (performance.now() - sentAt < REPORT_EVERY_MS) continue;
    send(message);
    message = { findings: [], bytes: 0, isLast: false };
    sentAt = performance.now();
  }
  send({ ...message, isLast: true });
}

/** Reports no finding if the trace grew as long as a client's may be. */
async function trace({ traced, path, timeout }: TraceTask): Promise<void> {
  await learnForks([traced.fork]);
  let text = "";
  let written = 0;
  const flush = () => {
    appendFileSync(path, text);
    written += text.length;
    text = "";
  };
  const tracer = eip3155Tracer((line) => {
    text += `${JSON.stringify(line)}\n`;
    if (text.length > 2 ** 16) flush();
    if (written > MAX_OUTPUT_BYTES) throw new TraceTooLong();
  });
  const findings: Finding[] = [];
  clock.begin(timeout, [0]);
  try {
    findings.push({ label: traced, outcome: run(traced, { tracer, outcomeOnly: true }) });
  } catch (error) {
    if (!(error instanceof TraceTooLong)) throw error;
  }
  flush();
  send({ findings, bytes: 0, isLast: true });
}

parentPort?.on("message", (task: FileTask | TraceTask) => ("traced" in task ? trace(task) : runFiles(task)));
