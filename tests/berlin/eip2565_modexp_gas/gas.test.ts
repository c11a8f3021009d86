import { MODEXP, nagydaniCalls, powerOfOne } from "../../byzantium/eip198_modexp/spec.js";
import { join, numbers, repeat, words } from "../../helpers/precompile-call.js";
import { testPrices } from "../../helpers/precompile-tests.js";
import { eip2565, MIN_GAS, NAGYDANI_PRICES, price } from "./spec.js";

const active = eip2565.validFrom("EIP2565").validBefore("EIP7883");
const FULL_WORD = repeat("0xff", 32);

testPrices(active, "listed_prices", () => nagydaniCalls(NAGYDANI_PRICES));

testPrices(active, "minimum", () => ({
  empty: { address: MODEXP, input: "0x", output: "0x", gas: MIN_GAS },
  formula_gives_199: powerOfOne(8, join(numbers(32, 0xff), numbers(74, 0)), 8, MIN_GAS),
  formula_gives_201: powerOfOne(8, join(numbers(32, 0x0f), numbers(75, 0)), 8, price(1, 3 + 8 * 75)),
}));

testPrices(active, "complexity", () => ({
  whole_words: powerOfOne(32, FULL_WORD, 32, price(4, 255)),
  base_rounds_up: powerOfOne(33, FULL_WORD, 1, price(5, 255)),
  modulus_rounds_up: powerOfOne(1, FULL_WORD, 17, price(3, 255)),
}));

testPrices(active, "iterations", () => ({
  empty_exponent: powerOfOne(256, "0x", 1, price(32, 1)),
  exponent_one: powerOfOne(256, "0x01", 1, price(32, 1)),
  exponent_four: powerOfOne(256, "0x04", 1, price(32, 2)),
  leading_zeros_are_free: powerOfOne(256, words(0xff), 1, price(32, 7)),
  long_exponent: powerOfOne(256, repeat("0xff", 33), 1, price(32, 255 + 8)),
  long_exponent_with_zero_head: powerOfOne(256, numbers(35, 0xffffff), 1, price(32, 3 * 8)),
  head_is_padded: { address: MODEXP, input: join(words(0, 32, 32), "0x80"), output: words(0), gas: price(4, 255) },
}));
