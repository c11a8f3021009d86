import { setFlagsFromString } from "node:v8";

/**
 * Suits V8, on every thread, to code that mostly runs for a short time. Call it late: once a flag has changed, Node
 * refuses the cached code of its own modules.
 * @param hasShortCases Thousands of short cases run much code a little each, which repays little inlining.
 */
export function tuneV8({ hasShortCases }: { readonly hasShortCases: boolean }): void {
  // By default garbage may grow to four times the live data, which a long run reaches and a short one does not.
  setFlagsFromString("--heap-growing-percent=100");
  // Node 20 starts its costly optimiser too soon. Later versions have other tiers, and other flags.
  if (!process.versions.node.startsWith("20.")) return;
  setFlagsFromString("--interrupt-budget=400000");
  if (!hasShortCases) return;
  setFlagsFromString("--max-inlined-bytecode-size=100");
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");
}
