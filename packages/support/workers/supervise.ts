/** Times a worker thread and tells how it ended. Only ending its thread can stop synchronous code. */
import type { Worker } from "node:worker_threads";
import { messageOf } from "../errors.js";
import type { Activity, Place } from "./activity.js";

const TICK_MS = 100;

type Cause =
  | { readonly kind: "timeout"; readonly seconds: number }
  | { readonly kind: "error"; readonly error: unknown }
  | { readonly kind: "exit" };

/** How a thread ended, and what it was working on. */
export type Ending<P extends Place> = Cause & { readonly place: P | undefined };

/**
 * Ends the thread when a step outlasts its limit. `onEnd` is called once, in the thread's `exit` event. The result
 * says whether the thread is lost, which it is from the moment when it is told to stop.
 */
export function supervise<P extends Place>(
  thread: Worker,
  activity: Activity<P>,
  onEnd: (ending: Ending<P>) => void,
): () => boolean {
  let ending: Ending<P> | undefined;
  let [step, elapsed] = [0, 0];
  // Counting ticks, not time, spares the work of a machine that was suspended.
  const watchdog = setInterval(() => {
    const { limitMilliseconds, place } = activity;
    const current = activity.step;
    elapsed = current === step ? elapsed + TICK_MS : 0;
    step = current;
    if (step === 0 || elapsed === 0 || elapsed < limitMilliseconds) return;
    ending ??= { kind: "timeout", seconds: limitMilliseconds / 1000, place };
    void thread.terminate();
  }, TICK_MS);
  thread.on("error", (error) => {
    ending ??= { kind: "error", error, place: activity.place };
  });
  thread.on("exit", () => {
    clearInterval(watchdog);
    ending ??= { kind: "exit", place: activity.place };
    onEnd(ending);
  });
  return () => ending !== undefined;
}

/** What became of the code that a thread ran, as in "the VM timed out after 3 s". */
export function describeEnding(ending: Cause): string {
  if (ending.kind === "timeout") return `timed out after ${ending.seconds} s`;
  return `crashed: ${ending.kind === "error" ? messageOf(ending.error) : "its thread ended"}`;
}
