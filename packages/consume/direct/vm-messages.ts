/** What the main thread and the workers that run the built-in VM tell each other. */

import type { FixtureFile } from "../../fixtures/index.js";
import type { CaseLabel, InputFault, ReadOptions, Selection } from "../cases/cases.js";
import type { RunOptions } from "../run/options.js";
import type { Outcome } from "../run/results.js";
import type { DirectCase } from "./batch.js";

export interface FileTask {
  files: FixtureFile[];
  shard: ReadOptions["shard"];
  selection: Selection;
  options: Pick<RunOptions, "timeout" | "strictReasons" | "compiledTier">;
  /** How many findings an earlier worker reported before it was lost. */
  alreadyReported: number;
  /** The cases, by position, that cost an earlier worker its life, and how. */
  fatal: ReadonlyMap<number, string>;
}

export interface TraceTask {
  traced: DirectCase;
  /** Where to write the trace. */
  path: string;
  /** In seconds. */
  timeout: number;
}

export type Finding = { label: CaseLabel; outcome: Outcome } | InputFault;

export interface WorkerMessage {
  findings: Finding[];
  /** How much of the files has been dealt with since the last message. */
  bytes: number;
  isLast: boolean;
}

/** The position, in its task, of the case that a worker is running. */
export type CasePlace = [position: number];
