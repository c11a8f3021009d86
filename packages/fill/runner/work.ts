/** What a worker does: it takes jobs from the schedule until none is left. */
import { once } from "node:events";
import { pathToFileURL } from "node:url";
import { type MessagePort, workerData } from "node:worker_threads";
import { Activity, InputError, messageOf, setStrict } from "../../support/index.js";
// Every test file imports this, and here it loads while the main thread is still starting.
import "../index.js";
import { onDefine, type TestDefinition, takeOpenChains } from "../test-case.js";
import type { ActionFactory } from "./action.js";
import { FileRun, type WorkerContext } from "./file-run.js";
import type { ModuleLoader } from "./loading/module-loader.js";
import type { Job, WorkerMessage, WorkerSetup } from "./messages.js";
import { createSelector } from "./selection.js";
import { Claims } from "./shared-memory.js";
import { neverDefined, uniqueNames } from "./test-faults.js";

const port = workerData as MessagePort;
const send = (message: WorkerMessage) => port.postMessage(message);

/** Threads share a process, so a test that signals its own would end the whole run. */
function guardProcess(): void {
  process.exit = (code = process.exitCode ?? 0) => {
    throw new Error(`process.exit unexpectedly called with "${code}"`);
  };
  const kill = process.kill.bind(process);
  process.kill = (pid, signal) => {
    if (pid !== process.pid || signal === 0) return kill(pid, signal);
    throw new Error(`the test tried to kill its own process (${signal ?? "SIGTERM"})`);
  };
}

async function runFiller(path: string, run: FileRun): Promise<void> {
  const defineTests = /\.fe$/i.test(path)
    ? (await import("../contracts/source-tests.js")).defineSourceTests
    : (await import("../static/index.js")).defineFillerTests;
  const tests: TestDefinition[] = [];
  onDefine((definition) => tests.push(definition));
  try {
    await defineTests(path);
  } catch (error) {
    takeOpenChains();
    return run.fail(error);
  }
  run.testCount = tests.length;
  for (const definition of tests) await run.runTest(definition);
}

async function runModule(path: string, run: FileRun, loader: ModuleLoader): Promise<"needs vitest" | undefined> {
  const checkName = uniqueNames();
  onDefine((definition) => {
    checkName(definition);
    run.testCount++;
    loader.test(definition.name, () => run.runTest(definition));
  });
  const faults = await loader.run(path);
  if (faults === "needs vitest") return faults;
  for (const { error, task } of faults) run.fail(error, task);
  const chains = takeOpenChains();
  // An error while loading leaves its chain open too.
  for (const chain of faults.length > 0 ? [] : chains) {
    run.fail({ message: neverDefined(chain) }, chain.name);
  }
  return undefined;
}

async function nextJob(): Promise<Job | null> {
  send({ kind: "ready" });
  const [job] = await once(port, "message");
  return job;
}

async function takeJobs(loader: ModuleLoader): Promise<void> {
  const [settings] = (await once(port, "message")) as [WorkerSetup];
  const { project, action, selection, timeout } = settings;
  // A test that waits for nothing must run out of time, and not end its thread.
  port.on("message", () => {});
  guardProcess();
  setStrict(settings.strict === true);
  if (project.configFile !== undefined) {
    const faults = await loader.run(project.configFile);
    if (faults === "needs vitest") {
      while (await nextJob()) send({ kind: "needs vitest" });
      return;
    }
    if (faults[0]) throw new InputError(`${project.configFile}: ${(faults[0].error as Error).message}`);
    loader.keep();
  }
  const { default: createAction }: { default: ActionFactory<unknown, unknown> } = await import(
    pathToFileURL(action.entry).href
  );
  const context: WorkerContext = {
    ...settings,
    claimed: new Claims(settings.claims),
    clock: new Activity(settings.activity),
    select: createSelector(selection),
    perform: await createAction(action.options),
    send,
  };
  for (let job = await nextJob(); job; job = await nextJob()) {
    const run = new FileRun(context, job);
    context.clock.begin(timeout);
    const { isFiller, path } = job.file;
    const outcome = await (isFiller ? runFiller(path, run) : runModule(path, run, loader));
    context.clock.rest();
    run.report.imports = loader.release();
    if (outcome === "needs vitest") {
      send({ kind: outcome });
      continue;
    }
    if (job.isLeader || run.report.failures.length === 0) context.claimed.close(job.index);
    send(run.report);
  }
}

export async function work(loader: ModuleLoader): Promise<void> {
  await takeJobs(loader).catch((error: unknown) => send({ kind: "fatal", message: messageOf(error) }));
  // What tests logged travels through the main thread, and would be lost with this one.
  await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write("", done))));
}
