/** What a run does with each case. Filling is one action; sending a case to a node is another. */
import type { Batch, SelectedCase } from "./selection.js";

/** Runs on a worker. Whatever a method returns, apart from `undefined`, is cloned and given to `onResult`. */
export interface CaseAction<Result> {
  /** Throws to fail the case, or `SkippedCase` to skip it. The runner has applied `skip`, and inverts the outcome of an `xfail` case. */
  run(selected: SelectedCase, batch: Batch): Promise<Result | undefined>;
  /** Has `run` take `skip` and `xfail` cases like any other. */
  readonly ignoresMarks?: boolean;
  /** Results count only once their batch has ended: a batch whose worker dies is run again. */
  endBatch?(batch: Batch): Result | undefined;
}

/** The default export of an action's module, a `NAME.entry.ts` file. It is called once on each worker. */
export type ActionFactory<Options, Result> = (options: Options) => CaseAction<Result> | Promise<CaseAction<Result>>;
