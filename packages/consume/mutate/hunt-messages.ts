/** What the main thread and the threads that hunt mutants tell each other. */
import type { FixtureFile } from "../../fixtures/index.js";

/** In a place, for the right rules. */
export const NO_MUTANT = -1;
/** In a place, for the reading of a file. */
export const NO_FIXTURE = -1;

/** The position of a file among the files, of a fixture in that file, and of a mutant among the mutants. */
export type HuntPlace = readonly [file: number, fixture: number, mutant: number];

/** The fixtures of a file, by position, that cost a thread its life under the right rules, and how. */
export type FatalFixtures = Map<number, string>;

export interface HuntOrder {
  readonly fork: string;
  readonly eips?: readonly number[];
  readonly files: readonly FixtureFile[];
  /** Seconds for one case. */
  readonly timeout: number;
  /** Shared: for each file, the number of the share that it belongs to, or zero while no thread has taken it. */
  readonly owners: Int32Array;
  /** Shared: one flag for each mutant. */
  readonly dead: Int32Array;
}

/** The files that one thread takes, and how far it has come. It outlives the thread. */
export interface Share {
  /** From 1. */
  readonly number: number;
  /** By the position of the file. */
  readonly fatal: Map<number, FatalFixtures>;
  nextMutant: number;
}

export interface HuntSetup {
  readonly order: HuntOrder;
  readonly share: Share;
  readonly activity: SharedArrayBuffer;
}

export interface LoadedFile {
  readonly cases: number;
  /** Of its fixtures, by position. */
  readonly ids: readonly string[];
  readonly unusable: readonly string[];
}

export type HuntNews =
  | ({ readonly kind: "loaded"; readonly file: number } & LoadedFile)
  | { readonly kind: "hunted"; readonly mutant: number; readonly killer?: string };
