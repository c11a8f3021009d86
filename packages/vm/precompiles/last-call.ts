import type { Precompile } from "../../forks/index.js";
import { equalBytes } from "../../types/index.js";
import { copyOf } from "../bytes.js";

/**
 * Answers a repeat of the last call from memory. A test is executed once for each kind of fixture, and loops often
 * repeat one call. The rules are part of the key, because they decide what input is valid.
 */
export function rememberingLastCall({ gas, run }: Precompile): Precompile {
  let last: { input: Uint8Array; rules: unknown; output: Uint8Array | undefined } | undefined;
  return {
    gas,
    run(input, rules) {
      if (last?.rules !== rules || !equalBytes(last.input, input)) {
        last = { input: copyOf(input), rules, output: run(input, rules) };
      }
      return last.output && copyOf(last.output);
    },
  };
}
