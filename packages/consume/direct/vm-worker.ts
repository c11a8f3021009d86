import { Worker } from "node:worker_threads";
import { Activity, type Ending, packagePath, supervise } from "../../support/index.js";
import type { Outcome } from "../run/results.js";
import type { DirectCase } from "./batch.js";
import type { CasePlace, FileTask, TraceTask, WorkerMessage } from "./vm-messages.js";

/** A thread with the built-in VM, which takes one task at a time. */
export class VmWorker {
  private readonly thread: Worker;
  private readonly isLost: () => boolean;
  private ending: Ending<CasePlace> | undefined;
  private onEnd: ((ending: Ending<CasePlace>) => void) | undefined;

  constructor() {
    const activity = new Activity<CasePlace>();
    this.thread = new Worker(packagePath("dist/consume-worker.js"), { workerData: activity.buffer });
    this.isLost = supervise(this.thread, activity, (ending) => {
      this.ending = ending;
      this.onEnd?.(ending);
    });
  }

  /** Gives the thread's ending if it was lost, and then the worker is of no more use. */
  run(task: FileTask | TraceTask, onMessage: (message: WorkerMessage) => void): Promise<Ending<CasePlace> | undefined> {
    return new Promise((resolve) => {
      if (this.ending) return resolve(this.ending);
      const receive = (message: WorkerMessage) => {
        onMessage(message);
        if (!message.isLast || this.isLost()) return;
        this.thread.off("message", receive);
        resolve(undefined);
      };
      this.onEnd = resolve;
      this.thread.on("message", receive).postMessage(task);
    });
  }

  async close(): Promise<void> {
    await this.thread.terminate();
  }
}

/** Writes the case's trace to `path`. There is no outcome if a limit cut the run short. */
export async function traceOnVm(traced: DirectCase, path: string, timeout: number): Promise<Outcome | undefined> {
  const worker = new VmWorker();
  let outcome: Outcome | undefined;
  await worker.run({ traced, path, timeout }, ({ findings: [finding] }) => {
    if (finding && "outcome" in finding) outcome = finding.outcome;
  });
  await worker.close();
  return outcome;
}
