/** Decides what each worker does next. */
import type { Casualty, Job } from "./messages.js";
import { Claims } from "./shared-memory.js";
import type { TestFile } from "./test-files.js";

export class Schedule {
  readonly claims: Claims;
  /** The next job is the last. */
  readonly #waiting: Job[];
  readonly #running = new Set<Job>();
  /** Files that wait for workers with vitest. */
  readonly #putOff = new Map<number, Job>();
  readonly #casualties = new Map<number, Casualty[]>();
  takenCount = 0;

  constructor(files: readonly TestFile[]) {
    this.claims = Claims.forFiles(files.length);
    // Large files first, so that the run does not end on one.
    this.#waiting = files
      .map((file, index) => ({ file, index, isLeader: true, casualties: [] }))
      .sort((a, b) => a.file.size - b.file.size);
  }

  get waitingCount(): number {
    return this.claims.isStopped ? 0 : this.#waiting.length;
  }

  /** Whether some worker has got as far as running cases. */
  get isUnderWay(): boolean {
    return [...this.#running].some(({ index }) => this.claims.claimed(index) > 0);
  }

  /** A waiting file, or else a share in the running file that has the fewest workers. */
  take(): Job | undefined {
    if (this.claims.isStopped) return undefined;
    const next = this.#waiting.pop() ?? this.#help();
    if (next === undefined) return undefined;
    const job = { ...next, casualties: this.#casualties.get(next.index) ?? [] };
    this.#running.add(job);
    this.takenCount++;
    return job;
  }

  finish(job: Job): void {
    this.#running.delete(job);
  }

  putOff(job: Job): void {
    this.#putOff.set(job.index, { ...job, isLeader: true });
  }

  /** Lets the files that were put off be taken again, and says whether any waits. */
  resume(): boolean {
    this.#waiting.push(...[...this.#putOff.values()].reverse());
    this.#putOff.clear();
    return this.waitingCount > 0;
  }

  /** The job's worker died in a case. Another runs the batch again, and fails that case without running it. */
  redo(job: Job, casualty: Casualty): void {
    this.finish(job);
    this.#casualties.set(job.index, [...(this.#casualties.get(job.index) ?? []), casualty]);
    this.#waiting.push({ ...job, redo: casualty.batch });
  }

  /** The job's worker died outside any case, so the file cannot go on. */
  abandon(job: Job): void {
    this.finish(job);
    this.claims.close(job.index);
  }

  #help(): Job | undefined {
    const running = [...this.#running];
    const workersOn = (job: Job) => running.filter(({ index }) => index === job.index).length;
    const [job] = running
      .filter(({ index }) => this.claims.claimed(index) >= 0 && !this.#putOff.has(index))
      .sort((a, b) => workersOn(a) - workersOn(b));
    return job && { ...job, isLeader: false, redo: undefined };
  }
}
