/** Any code that runs for a case, a test or a file can warn. The runner knows which of them is running. */
import { isMainThread } from "node:worker_threads";
import { InputError } from "./errors.js";

export interface Warning {
  /** The same text for every case, since warnings are counted by test and cause. */
  readonly cause: string;
  /** What differs between cases, such as an address. That of one case is shown. */
  readonly detail?: string;
  /** The test's name, for a warning that is given while its file loads. */
  readonly test?: string;
}

let listener: ((warning: Warning) => void) | undefined;

export function onWarning(next: typeof listener): void {
  listener = next;
}

let strict = false;

/** From now on, on this thread, a warning fails whatever gave it. Throws if the set-up has given one already. */
export function setStrict(isOn: boolean): void {
  strict = isOn;
  if (strict && setupWarnings.size > 0) throw new InputError("the fill is strict, so the warnings above are errors");
}

export function isStrict(): boolean {
  return strict;
}

export function warn(cause: string, more: Omit<Warning, "cause"> = {}): void {
  if (strict)
    throw new InputError(`${cause}\n  ${[more.detail, "(a warning, and the fill is strict)"].join(" ").trim()}`);
  listener?.({ cause, ...more });
}

const setupWarnings = new Set<string>();

/** For what belongs to no test, such as the config file. Every thread loads that, so only the main one speaks. */
export function warnOfSetup(text: string): void {
  if (isMainThread && !setupWarnings.has(text)) console.error(`warning: ${text}`);
  setupWarnings.add(text);
}
