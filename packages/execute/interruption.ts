/** Turns Ctrl-C into an orderly end, since a run that just died would leave its funds on the chain. */
import { constants } from "node:os";

const SIGNALS: readonly NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP"];
/** A terminal signals the whole process group, and `npx` passes its own copy on, so one Ctrl-C can arrive twice. */
const ECHO_MS = 500;

export const HOW_TO_RECOVER = "To get the funds back, run the same command again with --recover.";

/** Tells the worker's thread to send no more than it takes to return the funds. */
export class StopFlag {
  constructor(readonly buffer = new SharedArrayBuffer(1)) {}

  raise(): void {
    Atomics.store(new Uint8Array(this.buffer), 0, 1);
  }

  get isRaised(): boolean {
    return Atomics.load(new Uint8Array(this.buffer), 0) === 1;
  }
}

/** Runs `work`, and aborts its signal at the first of the process's. A second ends the process. */
export async function interruptibly<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  let first: { at: number; exitCode: number } | undefined;
  const onSignal = (name: NodeJS.Signals) => {
    if (first === undefined) {
      first = { at: performance.now(), exitCode: 128 + constants.signals[name] };
      controller.abort();
      // After a hang-up there is no terminal to write to, which must not end the process.
      for (const stream of [process.stdout, process.stderr]) stream.removeAllListeners("error").on("error", () => {});
      console.error("\nStopping, and returning the funds. Press Ctrl-C again to leave at once.");
    } else if (name !== "SIGHUP" && performance.now() - first.at > ECHO_MS) {
      console.error(`\nLeft before the funds were returned. ${HOW_TO_RECOVER}`);
      process.exit(first.exitCode);
    }
  };
  // vitest adds listeners that exit at once.
  const dropRival = (event: string | symbol, listener: () => void) => {
    if (SIGNALS.some((name) => name === event)) queueMicrotask(() => process.off(event, listener));
  };
  for (const name of SIGNALS) process.on(name, onSignal);
  process.on("newListener", dropRival);
  try {
    return await work(controller.signal);
  } finally {
    process.off("newListener", dropRival);
    for (const name of SIGNALS) process.off(name, onSignal);
    if (first) process.exitCode = first.exitCode;
  }
}
