/** The main thread's end of a worker: it starts the worker, feeds it and buries it. */
import { type MessagePort, receiveMessageOnPort, type Worker } from "node:worker_threads";
import { Activity, describeEnding, type Ending, messageOf, type Place, supervise } from "../../support/index.js";
import type { BatchReport, Failure, FileReport, Job, RunSettings, WorkerMessage, WorkerSetup } from "./messages.js";
import { failureOf } from "./messages.js";
import type { Schedule } from "./schedule.js";
import type { CaseClock } from "./shared-memory.js";
import { takeThread, type WorkerProgram } from "./worker-thread.js";

export interface Supervisor {
  readonly settings: RunSettings;
  readonly schedule: Schedule;
  /** A worker has loaded, and asks for a job. */
  onReady(): void;
  onBatch(report: BatchReport): void;
  onProgress(file: string, share: number): void;
  onFile(job: Job, report: FileReport): void;
  onFileFaults(failures: readonly Failure[]): void;
  onFatal(error: unknown): void;
}

function causeOfDeath(ending: Ending<Place>): string {
  if (ending.kind === "timeout")
    return `${describeEnding(ending)}. If it needs longer, mark it slow() or raise --timeout.`;
  return ending.kind === "error" ? `its worker died: ${messageOf(ending.error)}` : "its worker exited";
}

export class RunThread {
  readonly #activity: CaseClock = new Activity();
  #job: Job | undefined;
  #isDismissed = false;

  constructor(
    private readonly supervisor: Supervisor,
    /** Says, in time, whether this worker is needed. */
    private readonly isNeeded: Promise<boolean>,
    /** Called when the schedule has nothing more for this worker. */
    private readonly onDismissed: () => void,
  ) {}

  /** Gives no thread if the run ended before this one was needed. */
  async start(program: WorkerProgram): Promise<Worker | undefined> {
    if (!(await this.isNeeded)) return undefined;
    const { settings, schedule } = this.supervisor;
    const { thread, port } = takeThread(program);
    port.postMessage({
      ...settings,
      claims: schedule.claims.buffer,
      activity: this.#activity.buffer,
    } satisfies WorkerSetup);
    thread.stdout.on("data", (text) => process.stderr.write(text));
    port.on("message", (message: WorkerMessage) => this.#receive(message, port));
    supervise(thread, this.#activity, (ending) => {
      for (let left = receiveMessageOnPort(port); left; left = receiveMessageOnPort(port)) {
        if (left.message.kind !== "ready") this.#receive(left.message, port);
      }
      port.close();
      this.#bury(causeOfDeath(ending));
    });
    return thread;
  }

  #receive(message: WorkerMessage, port: MessagePort): void {
    const { supervisor } = this;
    try {
      if (message.kind === "batch") supervisor.onBatch(message);
      else if (message.kind === "progress") supervisor.onProgress(message.file, message.share);
      else if (message.kind === "fatal") supervisor.onFatal(message.message);
      else if (message.kind === "file") supervisor.onFile(this.#endJob(), message);
      else if (message.kind === "needs vitest") supervisor.schedule.putOff(this.#endJob());
      else {
        supervisor.onReady();
        this.#job = supervisor.schedule.take();
        this.#isDismissed = this.#job === undefined;
        port.postMessage(this.#job ?? null);
        if (this.#isDismissed) this.onDismissed();
      }
    } catch (error) {
      supervisor.onFatal(error);
    }
  }

  #endJob(): Job {
    const job = this.#job as Job;
    this.#job = undefined;
    this.supervisor.schedule.finish(job);
    return job;
  }

  #bury(cause: string): void {
    const { supervisor } = this;
    // The last place, not the ending's: a thread that is being stopped may still report a batch and claim another.
    const [job, place] = [this.#job, this.#activity.place];
    if (job === undefined) {
      if (!this.#isDismissed) supervisor.onFatal(`the run cannot go on: ${cause}`);
    } else if (place) {
      const [batch, position] = place;
      supervisor.schedule.redo(job, { batch, position, message: cause });
    } else {
      supervisor.schedule.abandon(job);
      supervisor.onFileFaults([failureOf(job.file, undefined, `outside any case, ${cause}`)]);
    }
  }
}
