import { setFlagsFromString } from "node:v8";
import { MessageChannel, type MessagePort, Worker } from "node:worker_threads";
import { packagePath } from "../../support/index.js";

export interface WorkerThread {
  readonly thread: Worker;
  /** For our messages. The thread's own port carries vitest's. */
  readonly port: MessagePort;
}

function startThread(): WorkerThread {
  // By default garbage may grow to four times the live data, which a long fill reaches and a short one does not.
  setFlagsFromString("--heap-growing-percent=100");
  const { port1, port2 } = new MessageChannel();
  const thread = new Worker(packagePath("dist/fill-worker.js"), {
    workerData: port2,
    transferList: [port2],
    env: { NODE_ENV: "test", ...process.env, TEST: "true", VITEST: "true" },
    execArgv: [
      "--experimental-import-meta-resolve",
      ...process.execArgv.filter((flag) => /^--cpu-prof(-\w+=|$)/.test(flag)),
    ],
    stdout: true,
  });
  return { thread, port: port1 };
}

/**
 * Thousands of short cases run much code a little each. Compiling it all at once with V8's quick compiler, and keeping
 * the optimiser's jobs small, takes about a quarter off such a run. Benchmarks are the opposite, and do without.
 */
export function tuneForShortCases(): void {
  setFlagsFromString("--always-sparkplug");
  setFlagsFromString("--no-turbo-inlining");
}

let warm: WorkerThread | undefined;

/** Has a first worker load its code while the main thread loads vitest. Unused, it does not keep the process alive. */
export function warmUpThread(): void {
  warm ??= startThread();
  warm.thread.unref();
}

export function takeThread(): WorkerThread {
  const taken = warm ?? startThread();
  warm = undefined;
  taken.thread.ref();
  return taken;
}
