import type { Hex } from "evmfill";
import { callPrecompile, FAILS, join, named, repeat, resized, words } from "../../helpers/precompile-call.js";
import { testPrices } from "../../helpers/precompile-tests.js";
import { PAIRING as address, eip2537, elements, G1, G2, pair, pairingPrice } from "./spec.js";

const active = eip2537.validFrom("EIP2537");

testPrices(active, "gas", () => ({
  one_pair: { address, input: pair(1, 1), output: words(0), gas: pairingPrice(1) },
  pairs_at_infinity: { address, input: repeat(pair(0, 0), 7), output: words(1), gas: pairingPrice(7) },
}));

active
  .stateTest("check")
  .description("The result is 1 when the products of the pairs' logarithms add up to zero, and 0 otherwise.")
  .parametrize(
    ["input", "result"],
    named<readonly [Hex, number]>({
      swapped_factors: [join(pair(3, 11), pair(11, -3)), 1],
      four_pairs: [join(repeat(pair(1, 2), 3), pair(-2, 3)), 1],
      one_too_many: [join(pair(4, 4), pair(-3, 5)), 0],
      squared: [repeat(pair(2, 1), 2), 0],
      only_g1_finite: [pair(1, 0), 1],
      only_g2_finite: [pair(0, 1), 1],
      infinity_changes_nothing: [join(pair(0, 0), pair(1, 1), pair(0, 2), pair(1, -1)), 1],
      infinity_hides_nothing: [join(pair(1, 1), pair(0, 1)), 0],
    }),
  )
  .define(({ input, result, ...context }) => callPrecompile(context, { address, input, output: words(result) }));

active
  .stateTest("invalid_g1")
  .description("A point of G1 must be well formed and in the subgroup, even beside infinity.")
  .parametrize("bad", named({ ...G1.malformed, outside_subgroup: G1.outsider(1n), order_three: elements(0n, 2n) }))
  .define(({ bad, ...context }) => callPrecompile(context, { address, input: join(bad, G2.point(0)), output: FAILS }));

active
  .stateTest("invalid_g2")
  .description("A point of G2 must be well formed and in the subgroup, even beside infinity and after a good pair.")
  .parametrize("bad", named({ ...G2.malformed, outside_subgroup: G2.outsider(1n) }))
  .define(({ bad, ...context }) =>
    callPrecompile(context, { address, input: join(pair(1, 1), G1.point(0), bad), output: FAILS }),
  );

active
  .stateTest("invalid_size")
  .description("The input must be a whole number of pairs. Unlike BN254's, it may not be empty.")
  .parametrize("size", [0, 383, 385])
  .define(({ size, ...context }) => callPrecompile(context, { address, input: resized("0x", size), output: FAILS }));
