/** The threads that hunt mutants, and what they have found. */
import { Worker } from "node:worker_threads";
import { Activity, describeEnding, type Ending, Progress, packagePath, supervise } from "../../support/index.js";
import {
  type HuntNews,
  type HuntOrder,
  type HuntPlace,
  type HuntSetup,
  type LoadedFile,
  NO_MUTANT,
  type Share,
} from "./hunt-messages.js";
import type { Mutant } from "./mutant.js";

export class HuntingParty {
  /** The id of the fixture that killed each mutant. */
  readonly killers = new Map<number, string>();
  readonly loaded = new Map<number, LoadedFile>();
  /** The runs in which the VM crashed on a mutant. They say nothing of what a client would do. */
  readonly crashes: string[] = [];
  private readonly threads: Worker[] = [];
  private readonly progress: Progress;
  private isOver = false;

  constructor(
    private readonly order: HuntOrder,
    private readonly mutants: readonly Mutant[],
    private readonly size: number,
  ) {
    this.progress = new Progress("mutating", order.files.length + size * mutants.length);
  }

  async hunt(): Promise<void> {
    try {
      await Promise.all(Array.from({ length: this.size }, (_, index) => this.huntWithShare(index + 1)));
    } finally {
      this.isOver = true;
      this.progress.finish();
      await Promise.all(this.threads.map((thread) => thread.terminate()));
    }
  }

  /** Tries every mutant on one share of the files. A thread that is lost leaves its share to a new one. */
  private async huntWithShare(number: number): Promise<void> {
    const share: Share = { number, fatal: new Map(), nextMutant: 0 };
    for (;;) {
      const ending = await this.runThread(share);
      if (this.isOver) return;
      if (ending.place) this.recover(share, ending.place, ending);
      else if (ending.kind === "error") throw ending.error;
      else if (share.nextMutant === this.mutants.length) return;
      else throw new Error(`outside any case, the built-in VM ${describeEnding(ending)}`);
    }
  }

  private runThread(share: Share): Promise<Ending<HuntPlace>> {
    const activity = new Activity<HuntPlace>();
    const workerData: HuntSetup = { order: this.order, share, activity: activity.buffer };
    const thread = new Worker(packagePath("dist/mutate-worker.js"), { workerData });
    this.threads.push(thread.on("message", (news: HuntNews) => this.hear(share, news)));
    return new Promise((resolve) => supervise(thread, activity, resolve));
  }

  private hear(share: Share, news: HuntNews): void {
    if (news.kind === "loaded") {
      if (!this.loaded.has(news.file)) this.advance();
      this.loaded.set(news.file, news);
    } else {
      if (news.killer !== undefined) this.killers.set(news.mutant, news.killer);
      share.nextMutant = news.mutant + 1;
      this.advance();
    }
  }

  private recover(share: Share, [file, fixture, mutant]: HuntPlace, ending: Ending<HuntPlace>): void {
    const cause = describeEnding(ending);
    if (mutant === NO_MUTANT) {
      share.fatal.set(file, new Map(share.fatal.get(file)).set(fixture, cause));
      return;
    }
    const id = this.loaded.get(file)?.ids[fixture];
    // A client that hangs fails the fixture, as one with a wrong result does.
    const killer = ending.kind === "timeout" ? id : undefined;
    if (killer === undefined) {
      const where = `${this.order.files[file]?.name}: ${id}`;
      this.crashes.push(`${where}: under the mutant ${this.mutants[mutant]?.id}, the built-in VM ${cause}`);
    } else Atomics.store(this.order.dead, mutant, 1);
    this.hear(share, { kind: "hunted", mutant, killer });
  }

  private advance(): void {
    this.progress.advance(1, `${this.killers.size} of ${this.mutants.length} killed`);
  }
}
