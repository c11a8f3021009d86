import { Worker } from "node:worker_threads";
import { messageOf, packagePath } from "../../support/index.js";
import type { Outcome } from "../run/results.js";
import type { DirectCase } from "./batch.js";
import { BETWEEN_CASES, type FileTask, type TraceTask, type WorkerMessage } from "./vm-messages.js";

const WATCH_EVERY_MS = 100;

/** How a worker was lost, and the position of the case that it was running. */
interface Loss {
  cause: string;
  position: number;
}

/** A thread with the built-in VM. The VM is synchronous, so only ending the thread can enforce a time limit. */
export class VmWorker {
  private readonly running = new Int32Array(new SharedArrayBuffer(4)).fill(BETWEEN_CASES);
  private readonly worker = new Worker(packagePath("dist/consume-worker.js"), {
    workerData: this.running,
  });

  /** After a loss, the worker is of no more use. */
  run(
    task: FileTask | TraceTask,
    seconds: number,
    onMessage: (message: WorkerMessage) => void,
  ): Promise<Loss | undefined> {
    const { worker, running } = this;
    return new Promise((resolve) => {
      let loss: Loss | undefined;
      let seen = { position: BETWEEN_CASES, since: 0 };
      const watch = setInterval(() => {
        const position = Atomics.load(running, 0);
        if (position !== seen.position) seen = { position, since: performance.now() };
        if (position === BETWEEN_CASES || performance.now() - seen.since < 1000 * seconds) return;
        loss ??= { cause: `timed out after ${seconds} s`, position };
        void worker.terminate();
      }, WATCH_EVERY_MS);
      const settle = (outcome: Loss | undefined) => {
        clearInterval(watch);
        worker.off("message", receive).off("error", onError).off("exit", onExit);
        resolve(outcome);
      };
      const receive = (message: WorkerMessage) => {
        onMessage(message);
        if (message.isLast && !loss) settle(undefined);
      };
      const lossBy = (cause: string) => ({ cause: `crashed: ${cause}`, position: Atomics.load(running, 0) });
      const onError = (error: unknown) => {
        loss ??= lossBy(messageOf(error));
      };
      const onExit = () => settle(loss ?? lossBy("its thread ended"));
      worker.on("message", receive).on("error", onError).on("exit", onExit).postMessage(task);
    });
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }
}

/** Writes the case's trace to `path`. There is no outcome if a limit cut the run short. */
export async function traceOnVm(traced: DirectCase, path: string, seconds: number): Promise<Outcome | undefined> {
  const worker = new VmWorker();
  let outcome: Outcome | undefined;
  await worker.run({ traced, path }, seconds, ({ findings: [finding] }) => {
    if (finding && "outcome" in finding) outcome = finding.outcome;
  });
  await worker.close();
  return outcome;
}
