import { MessageChannel, type MessagePort, Worker } from "node:worker_threads";
import { packagePath } from "../../support/index.js";

export interface WorkerThread {
  readonly thread: Worker;
  /** For our messages. The thread's own port carries vitest's. */
  readonly port: MessagePort;
}

function startThread(): WorkerThread {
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
