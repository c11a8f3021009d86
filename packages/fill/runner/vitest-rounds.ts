/** Runs the files that need vitest, on workers of a pool of vitest's. */
import type { Worker } from "node:worker_threads";
import type { PoolWorker, WorkerRequest } from "vitest/node";
import { openVitest } from "../../project/index.js";
import { packagePath } from "../../support/index.js";
import { runRounds } from "./rounds.js";
import type { RunThread, Supervisor } from "./run-thread.js";

const POOL_NAME = "evmfill";

class PoolThread implements PoolWorker {
  readonly name = POOL_NAME;
  #thread: Worker | undefined;

  constructor(private readonly owner: RunThread | undefined) {}

  async start(): Promise<void> {
    this.#thread = await this.owner?.start("vitest-worker");
    if (this.#thread === undefined) throw new Error("the run ended before this worker was needed");
  }

  async stop(): Promise<void> {
    await this.#thread?.terminate();
  }

  on(event: string, listener: (argument: unknown) => void): void {
    // vitest takes either event as the end; by `exit` the schedule knows what must be run again.
    if (event !== "error") this.#thread?.on(event, listener);
  }

  off(event: string, listener: (argument: unknown) => void): void {
    this.#thread?.off(event, listener);
  }

  send(message: WorkerRequest): void {
    this.#thread?.postMessage(message);
  }

  deserialize(data: unknown): unknown {
    return data;
  }
}

export async function runUnderVitest(supervisor: Supervisor, workers: number): Promise<void> {
  let unstarted: RunThread[] = [];
  const vitest = await openVitest(supervisor.settings.project.root, {
    pool: { name: POOL_NAME, createPoolWorker: () => new PoolThread(unstarted.shift()) },
    maxWorkers: workers,
    isolate: false,
    disableConsoleIntercept: true,
    passWithNoTests: true,
    // The supervisor keeps the time: it can also stop a test that never yields.
    testTimeout: 0,
    hookTimeout: 0,
  });
  // vitest sets the exit code when a worker dies or was not needed, but the verdict is the caller's.
  const { exitCode } = process;
  try {
    await runRounds(supervisor, workers, async (threads) => {
      unstarted = [...threads];
      const project = vitest.getRootProject();
      await vitest.runTestSpecifications(threads.map(() => project.createSpecification(packagePath("bin/fill.js"))));
      return vitest.state.getUnhandledErrors()[0];
    });
  } finally {
    await vitest.close();
    process.exitCode = exitCode;
  }
}
