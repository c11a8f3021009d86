import type { Hex } from "evmfill";
import { MODEXP, nagydaniCalls, powerOfOne } from "../../byzantium/eip198_modexp/spec.js";
import { callAcrossTransition, join, named, numbers, repeat, shortBy, words } from "../../helpers/precompile-call.js";
import { testPrices } from "../../helpers/precompile-tests.js";
import {
  complexity,
  eip7883,
  MIN_GAS,
  NAGYDANI_PRICES,
  ITERATIONS_PER_EXPONENT_BYTE as PER_BYTE,
  SMALL_COMPLEXITY,
} from "./spec.js";

const active = eip7883.validFrom("EIP7883");
const FULL_WORD = repeat("0xff", 32);

testPrices(
  active.checklist(["gas_cost_changes/test/gas_updates_measurement", "gas_cost_changes/test/out_of_gas"]),
  "listed_prices",
  () => nagydaniCalls(NAGYDANI_PRICES),
);

testPrices(active, "minimum", () => ({
  empty: { address: MODEXP, input: "0x", output: "0x", gas: MIN_GAS },
  formula_gives_496: powerOfOne(1, "0x80000000", 1, MIN_GAS),
  formula_gives_512: powerOfOne(1, "0x0100000000", 1, SMALL_COMPLEXITY * 32),
}));

testPrices(active, "complexity", () => ({
  no_operands: { address: MODEXP, input: words(0, 64, 0), output: "0x", gas: SMALL_COMPLEXITY * 32 * PER_BYTE },
  one_byte: powerOfOne(1, FULL_WORD, 1, SMALL_COMPLEXITY * 255),
  largest_small: powerOfOne(32, FULL_WORD, 32, SMALL_COMPLEXITY * 255),
  base_is_large: powerOfOne(33, FULL_WORD, 1, complexity(5) * 255),
  modulus_is_large: powerOfOne(1, FULL_WORD, 33, complexity(5) * 255),
  whole_words: powerOfOne(40, FULL_WORD, 40, complexity(5) * 255),
  rounds_up: powerOfOne(41, FULL_WORD, 40, complexity(6) * 255),
}));

testPrices(active, "iterations", () => ({
  empty_exponent: powerOfOne(256, "0x", 1, complexity(32)),
  exponent_four: powerOfOne(256, "0x04", 1, complexity(32) * 2),
  long_exponent: powerOfOne(1, repeat("0xff", 33), 1, SMALL_COMPLEXITY * (255 + PER_BYTE)),
  long_exponent_with_zero_head: powerOfOne(1, numbers(35, 0xffffff), 1, SMALL_COMPLEXITY * 3 * PER_BYTE),
  head_ends_at_32_bytes: powerOfOne(1, join("0x01", words(0)), 1, SMALL_COMPLEXITY * (248 + PER_BYTE)),
  head_is_padded: {
    address: MODEXP,
    input: join(words(0, 32, 32), "0x80"),
    output: words(0),
    gas: SMALL_COMPLEXITY * 255,
  },
  head_is_missing: { address: MODEXP, input: words(32, 32, 256), output: numbers(256, 0), gas: complexity(32) },
}));

eip7883
  .blockchainTest("transition")
  .description("The price is EIP-2565's in the last block before the fork, and the new one in its first block.")
  .validAtTransitionTo("EIP7883")
  .parametrize(
    ["size", "exponent", "oldPrice", "newPrice"],
    named<readonly [number, Hex, number, number]>({
      minimum: [1, "0x01", 200, MIN_GAS],
      large: [64, "0x010001", 341, 2_048],
      long_exponent: [32, repeat("0xff", 40), 1_701, SMALL_COMPLEXITY * (255 + 8 * PER_BYTE)],
    }),
  )
  .checklist("gas_cost_changes/test/fork_transition")
  .define(({ size, exponent, oldPrice, newPrice, ...context }) => {
    const exactAndShort = (gas: number) => [0, 1].map((by) => shortBy(by, powerOfOne(size, exponent, size, gas)));
    return callAcrossTransition(context, exactAndShort(oldPrice), exactAndShort(newPrice));
  });
