/** What `consume direct` needs to know of a client's test runner. */

import type { Output } from "../../support/index.js";
import type { BlockchainCase, EngineCase, StateCase } from "../cases/cases.js";

export type PlainEngineCase = Extract<EngineCase, { format: "blockchain_test_engine" }>;

/** What a client said of one case. */
export interface Verdict {
  pass: boolean;
  error?: string;
  /** Why the client left the case out, where it does so by design. */
  skipped?: string;
  /** The root after a state test. */
  stateRoot?: string;
  /** Why a state test's transaction was rejected; empty if no reason was given, and null if it was accepted. */
  rejection?: string | null;
  /** Every block or payload that was rejected, by its position in the fixture, with the client's message. */
  rejections?: ReadonlyMap<number, string>;
  /** Failing that, the messages in the client's log that may be about the block in each position. */
  loggedRejections?: readonly string[][];
  /** The client compares the reasons for rejections itself, and fails a wrong one. */
  comparesReasons?: boolean;
  /** The client may have given a reason that cannot be told from those of the other cases in the file. */
  isClearerAlone?: boolean;
}

/** Verdicts with the names that the cases have in the file; nothing if the output makes no sense. */
export type Verdicts = [name: string, verdict: Verdict][] | undefined;

/** How a client runs one format. */
export interface FormatRunner<Kind> {
  /** The most cases to put in one file. */
  batchSize: number;
  /** The binary, where the client has one for each format. */
  binary?: string;
  args(file: string): string[];
  /** The arguments with which it reads file names from standard input, and answers each with a JSON list. */
  conversationArgs?: string[];
  /** Whether, in such a conversation, it says nothing of a file that it cannot parse. */
  ignoresBadFiles?: boolean;
  /** Whether standard error goes into `stdout`, in the order of writing. */
  mergesOutput?: boolean;
  /** How to get an EIP-3155 trace. */
  trace?: { args(file: string): string[]; stream: "stdout" | "stderr" };
  /** Why the client cannot judge a case. */
  cannotRun?(found: Kind): string | undefined;
  /** The fixture to hand over, where that is not the case's own. */
  prepare?(found: Kind): object;
  read(output: Output, cases: ReadonlyMap<string, Kind>, file: string): Verdicts;
}

export interface Adapter {
  state_test?: FormatRunner<StateCase>;
  blockchain_test?: FormatRunner<BlockchainCase>;
  blockchain_test_engine?: FormatRunner<PlainEngineCase>;
}

export type Row = Record<string, unknown>;

function parseOrNothing(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function rowsOf(value: unknown): Row[] {
  return Array.isArray(value) ? value.filter((row) => typeof row === "object" && row !== null) : [];
}

/** The JSON list that ends the output. Clients print other text before it. */
function lastJsonList(output: string): Row[] | undefined {
  const text = output.trimEnd();
  if (/(^|\n)null$/.test(text)) return [];
  const list = parseOrNothing(text.slice(text.lastIndexOf("\n[") + 1));
  return Array.isArray(list) ? rowsOf(list) : undefined;
}

/** The lines of the output that are JSON objects. */
export function jsonLines(output: string): Row[] {
  return rowsOf(output.split("\n").map((line) => (line.startsWith("{") ? parseOrNothing(line) : undefined)));
}

export function textOf(value: unknown): string | undefined {
  return typeof value === "string" && value !== "" ? value : undefined;
}

function rejectionsOf({ rejections }: Row): Verdict["rejections"] {
  if (!Array.isArray(rejections)) return undefined;
  return new Map(rowsOf(rejections).map(({ index, error }) => [Number(index), textOf(error) ?? ""]));
}

/** Reads the `{name, pass, error, stateRoot, rejections}` rows that geth began and others copy. */
export function listedVerdicts(output: string): Verdicts {
  return lastJsonList(output)?.map((row) => [
    String(row.name),
    {
      pass: row.pass === true,
      error: textOf(row.error),
      stateRoot: textOf(row.stateRoot),
      rejections: rejectionsOf(row),
    },
  ]);
}
