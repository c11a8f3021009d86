import { expect, test, vi } from "vitest";
import { getFork } from "../../forks/index.js";
import { rememberingLastCall } from "./last-call.js";

test("only a repeat is remembered, whatever the caller does to the input and the output", () => {
  const run = vi.fn((input: Uint8Array) => input.toReversed());
  const precompile = rememberingLastCall({ gas: () => 0, run });
  const { rules } = getFork("Prague");
  const memory = Uint8Array.of(1, 2);

  precompile.run(memory, rules)?.fill(9);
  expect(precompile.run(memory, rules)).toEqual(Uint8Array.of(2, 1));
  expect(run).toHaveBeenCalledTimes(1);

  memory[0] = 3;
  expect(precompile.run(memory, rules)).toEqual(Uint8Array.of(2, 3));
  precompile.run(memory, getFork("Osaka").rules);
  expect(run).toHaveBeenCalledTimes(3);
});
