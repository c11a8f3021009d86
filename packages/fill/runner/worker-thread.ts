import { MessageChannel, type MessagePort, Worker } from "node:worker_threads";
import { packagePath } from "../../support/index.js";

export interface WorkerThread {
  readonly thread: Worker;
  /** For our messages. The thread's own port carries vitest's. */
  readonly port: MessagePort;
}

export type WorkerProgram = "fill-worker" | "vitest-worker";

/** The loaders need the first two, and the last keeps Node from announcing them. */
const NODE_FLAGS = [
  "--experimental-import-meta-resolve",
  "--experimental-vm-modules",
  "--disable-warning=ExperimentalWarning",
].filter((flag) => process.allowedNodeEnvironmentFlags.has(flag));

function startThread(program: WorkerProgram): WorkerThread {
  const { port1, port2 } = new MessageChannel();
  const thread = new Worker(packagePath(`dist/${program}.js`), {
    workerData: port2,
    transferList: [port2],
    env: { NODE_ENV: "test", ...process.env, TEST: "true", VITEST: "true" },
    execArgv: [...NODE_FLAGS, ...process.execArgv.filter((flag) => /^--cpu-prof(-\w+=|$)/.test(flag))],
    stdout: true,
  });
  return { thread, port: port1 };
}

let warm: WorkerThread | undefined;

/** Has a first worker load its code while the main thread plans the run. Unused, it does not keep the process alive. */
export function warmUpThread(): void {
  warm ??= startThread("fill-worker");
  warm.thread.unref();
}

export function takeThread(program: WorkerProgram): WorkerThread {
  if (program !== "fill-worker" || warm === undefined) return startThread(program);
  const taken = warm;
  warm = undefined;
  taken.thread.ref();
  return taken;
}
