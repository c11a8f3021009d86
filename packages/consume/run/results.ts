/** What a run produces. The JSON report is a `RunReport` as it stands. */

import type { Tally } from "../../support/index.js";
import type { CaseLabel } from "../cases/cases.js";

export interface ClientInfo {
  /** Unique within a run. */
  name: string;
  /** Which program it is, and so which YAML files describe it. */
  kind: string;
  version?: string;
  /** The value of `--bin` that selected it. */
  bin?: string;
}

export interface Outcome {
  status: "passed" | "failed" | "skipped";
  /** The cause of a failure, or the reason for a skip. */
  message?: string;
  warning?: string;
  /** The client rejected what it should, but whether for the right reason is not known. `warning` says why. */
  reasonNotCompared?: true;
  benchmark?: Measurement;
}

export interface Measurement {
  gas: number;
  /** For the measured block alone. */
  seconds: number;
  mgasPerSecond: number;
}

export interface Divergence {
  /** One sentence: which opcode is to blame, or that the traces agree. */
  summary: string;
  /** The step to blame, counted from 0. */
  culprit?: { step: number; opName: string; pc: number; depth: number };
  /** The steps up to the first that differs, as aligned text. `-` marks the built-in VM and `+` the client. */
  lines: string[];
}

export interface CaseResult extends Outcome, Pick<CaseLabel, "id" | "file"> {
  /** All three are absent for a file or fixture that could not be read. */
  client?: string;
  format?: CaseLabel["format"];
  fork?: string;
  /** The reason listed for it. A case that fails as listed is skipped, and one that passes all the same is passed. */
  expectedFailure?: string;
  divergence?: Divergence;
  /** A command that runs this case alone. */
  reproduce?: string;
}

export interface RunReport {
  command: string;
  input: string;
  clients: ClientInfo[];
  seconds: number;
  totals: Tally;
  results: CaseResult[];
}

export const PASSED: Outcome = { status: "passed" };

export function failed(message: string): Outcome {
  return { status: "failed", message };
}

export function skipped(message: string): Outcome {
  return { status: "skipped", message };
}

/** Below this, the difference of two timings is noise. */
const LEAST_SECONDS = 0.001;

export function measurement(gas: number, elapsedMs: number): Measurement {
  const seconds = Math.max(elapsedMs / 1000, LEAST_SECONDS);
  return { gas, seconds, mgasPerSecond: gas / 1e6 / seconds };
}

export function tally(results: Iterable<Pick<Outcome, "status">>): Tally {
  const totals = { passed: 0, failed: 0, skipped: 0 };
  for (const { status } of results) totals[status]++;
  return totals;
}
