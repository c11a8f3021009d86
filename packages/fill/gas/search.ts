/** Finds the lowest gas limit with which a state test does the same, and still passes. */

import { InputError } from "../../support/index.js";
import { encodeTransaction, type Hex, signTransaction } from "../../types/index.js";
import { builtinTool, type TransitionTool } from "../../vm/index.js";
import { fillSpec } from "../building/fill-spec.js";
import type { ResolvedSpec, ResolvedStateSpec } from "../spec/resolved.js";
import { ExecutionDigest } from "./execution-digest.js";

export type GasSearchResult = { readonly original: bigint } & (
  | { readonly minimal: bigint }
  | { readonly minimal: null; readonly reason: string }
);

interface Run {
  readonly digest: string;
  readonly gasUsed: bigint;
  readonly burned: number;
}

/** Ends a trial early, before the failure is explained at length to nobody. */
class Diverged extends Error {}

/** Fills the test with another gas limit. Throws if it fails, or if its digest is not the one `expected`. */
function runWith(spec: ResolvedStateSpec, secretKey: Hex, gasLimit: bigint, expected?: string): Run {
  let run: Run | undefined;
  const tool: TransitionTool = {
    version: builtinTool.version,
    transition(input) {
      const tracer = new ExecutionDigest();
      const result = builtinTool.transition({ ...input, tracer });
      run = { digest: tracer.finish(result), gasUsed: result.receipts[0]?.gasUsed ?? 0n, burned: tracer.burned };
      if (expected !== undefined && run.digest !== expected) throw new Diverged();
      return result;
    },
  };
  const signed = signTransaction({ ...spec.tx.signed, gasLimit }, secretKey);
  const tx = { ...spec.tx, signed, bytes: encodeTransaction(signed) };
  fillSpec({ ...spec, tx }, { tool, formats: ["state_test"] }, {});
  return run as Run;
}

/** A limit that passes, one above a limit that fails. `guesses` are tried first, to narrow the range. */
function bisect(passing: bigint, guesses: bigint[], passes: (gasLimit: bigint) => boolean): bigint {
  let [low, high] = [-1n, passing];
  while (high - low > 1n) {
    const middle = guesses.shift() ?? (low + high) / 2n;
    if (middle <= low || middle >= high) continue;
    if (passes(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/**
 * For a state test that fills. The search always runs on the built-in VM.
 * @param mayBurnLess Lets a frame that fails do so with less gas, which ends a test of being just short of it.
 */
export function findMinimalGasLimit(spec: ResolvedSpec, maxGasLimit?: bigint, mayBurnLess = false): GasSearchResult {
  if (spec.kind !== "state") throw new InputError("only a state test has one gas limit to search for");
  const { signed, secretKey, error } = spec.tx;
  const original = signed.gasLimit;
  const none = (reason: string) => ({ original, minimal: null, reason });
  if (error.length > 0) return none("the transaction is meant to be rejected");
  if (!secretKey) return none("the test gives its own signature");

  const { digest, gasUsed, burned } = runWith(spec, secretKey, original);
  const changeAt = (gasLimit: bigint) => {
    try {
      const run = runWith(spec, secretKey, gasLimit, digest);
      // The calldata floor can hide a change from the receipt.
      return mayBurnLess || (run.gasUsed === gasUsed && run.burned === burned) ? undefined : "the gas used";
    } catch (failure) {
      if (failure instanceof Diverged || failure instanceof InputError) return "the outcome";
      throw failure;
    }
  };
  const passes = (gasLimit: bigint) => changeAt(gasLimit) === undefined;
  let highest = original - 1n;
  const change = changeAt(highest);
  if (change) return none(`one gas less changes ${change}`);
  if (maxGasLimit !== undefined && maxGasLimit < highest) {
    if (!passes(maxGasLimit)) return none("the test needs more than the maximum gas limit");
    highest = maxGasLimit;
  }
  // Most tests need just what they use. Refunds and the gas that callers keep add less than as much again.
  return { original, minimal: bisect(highest, [gasUsed, gasUsed - 1n, 2n * gasUsed], passes) };
}
