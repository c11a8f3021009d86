/** Chooses what runs a frame's code. Nothing in `evm/` knows of `compiled/`: this is where the two meet. */
import { Tier } from "./compiled/tier.js";
import type { Frame } from "./evm/frame.js";
import { runFrames } from "./evm/frames.js";
import { interpret, interpretTraced } from "./evm/interpreter.js";

let isHeapTaken = false;

/** Runs an outermost frame, and all that it calls, to the end. */
export function execute(root: Frame): void {
  const { tracer } = root.context;
  // A user's opcode or a tracer may start another transaction in the middle of this one, which does without the heap.
  const isNested = isHeapTaken;
  const tier = isNested ? undefined : new Tier(root);
  isHeapTaken = true;
  try {
    if (tracer?.beforeStep || tracer?.afterStep) runFrames(root, (frame) => interpretTraced(frame, tracer));
    else if (tier) runFrames(root, (frame) => tier.run(frame));
    else runFrames(root, (frame) => interpret(frame, Infinity));
  } finally {
    isHeapTaken = isNested;
  }
}
