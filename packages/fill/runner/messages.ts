/** What passes between the main thread and its workers. */

import type { Project } from "../../project/index.js";
import type { Tally } from "../../support/index.js";
import type { Selection } from "./selection.js";
import type { CasePlace } from "./shared-memory.js";
import type { TestFile } from "./test-files.js";
import type { PlacedWarning } from "./warning-log.js";

export interface Failure {
  /** Of a case, a test or a file. */
  readonly id: string;
  /** The argument that selects it again. */
  readonly path: string;
  readonly message: string;
  readonly fork?: string;
}

/** `name` is that of a test, or the title of a case. */
export function failureOf(file: TestFile, name: string | undefined, message: string): Failure {
  const suffix = name === undefined ? "" : `::${name}`;
  return { id: file.id + suffix, path: (file.isInProject ? file.id : file.path) + suffix, message };
}

export interface RunSettings {
  readonly project: Project;
  readonly selection: Selection;
  /** `entry` is the absolute path of a module whose default export is an `ActionFactory`. */
  readonly action: { readonly entry: string; readonly options: unknown };
  /** Whether the counts are of fixtures or of cases. */
  readonly counting: "fixtures" | "cases";
  /** Seconds for one case, and for loading one file. */
  readonly timeout: number;
  readonly stopAtFailure?: boolean;
  readonly strict?: boolean;
}

/** The first message to a worker. */
export interface WorkerSetup extends RunSettings {
  readonly claims: SharedArrayBuffer;
  readonly activity: SharedArrayBuffer;
}

/** A case that took its worker down. */
export interface Casualty extends CasePlace {
  readonly message: string;
}

/** Load a file and run each batch of it that no other worker has claimed. */
export interface Job {
  readonly file: TestFile;
  /** The file's position in the run. */
  readonly index: number;
  /** Of the workers on one file, only the leader reports on the file itself. */
  readonly isLeader: boolean;
  /** A batch to run again, since the worker that claimed it died. */
  readonly redo?: number;
  readonly casualties: readonly Casualty[];
}

export interface BatchReport extends Tally {
  readonly kind: "batch";
  readonly failures: Failure[];
  readonly warnings: PlacedWarning[];
  readonly results: unknown[];
}

export interface FileReport {
  readonly kind: "file";
  /** Faults outside any case. */
  readonly failures: Failure[];
  /** Those given outside any case. */
  readonly warnings: PlacedWarning[];
  /** Over all shards. */
  selectedCases: number;
  testsWithoutFork: number;
  benchmarksLeftOut: number;
  /** The user's modules that the file loaded, the config file's among them. */
  imports: string[];
}

export type WorkerMessage =
  | { readonly kind: "ready" }
  /** The worker has no vitest, and has left its job alone. */
  | { readonly kind: "needs vitest" }
  | { readonly kind: "fatal"; readonly message: string }
  /** How much more of its file a worker has done, as a fraction. */
  | { readonly kind: "progress"; readonly file: string; readonly share: number }
  | BatchReport
  | FileReport;
