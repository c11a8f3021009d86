import { bn254 } from "@noble/curves/bn254.js";
import type { Fork, Hex } from "evmfill";
import { outsideG2 } from "../../helpers/curve-points.js";
import { callPrecompile, FAILS, join, named, repeat, resized, words } from "../../helpers/precompile-call.js";
import { testBeforeFork, testCalling, testPrices } from "../../helpers/precompile-tests.js";
import { BAD_G1, FIELD_MODULUS, g1 } from "../eip196_bn254_add_mul/spec.js";
import { BN254_PAIRING as address, eip197, g2, g2Coordinates, PAIR_SIZE, pair, price } from "./spec.js";

const active = eip197.validFrom("EIP197");

const BALANCED = join(pair(2, 3), pair(-6, 1));
const samples = (fork: Fork) => ({ pairing: { address, input: BALANCED, output: words(1), gas: price(fork, 2) } });

testCalling(active, samples);
testBeforeFork(eip197.validBefore("EIP197"), samples);
testPrices(active, "gas", (fork) => ({
  no_pairs: { address, input: "0x", output: words(1), gas: price(fork, 0) },
  one_pair: { address, input: pair(1, 1), output: words(0), gas: price(fork, 1) },
  pairs_at_infinity: { address, input: repeat(pair(0, 0), 5), output: words(1), gas: price(fork, 5) },
}));

active
  .stateTest("check")
  .description("The result is 1 when the products of the pairs' logarithms add up to zero, and 0 otherwise.")
  .parametrize(
    ["input", "result"],
    named<readonly [Hex, number]>({
      negated_g2: [join(pair(5, 7), pair(7, -5)), 1],
      three_pairs: [join(pair(1, 2), pair(3, 4), pair(-7, 2)), 1],
      off_by_one: [join(pair(2, 3), pair(-5, 1)), 0],
      equal_pairs: [repeat(pair(1, 1), 2), 0],
      g1_at_infinity: [pair(0, 1), 1],
      g2_at_infinity: [pair(1, 0), 1],
      infinity_among_balanced: [join(pair(1, 1), pair(0, 1), pair(-1, 1)), 1],
      infinity_beside_unbalanced: [join(pair(1, 0), pair(1, 1)), 0],
    }),
  )
  .define(({ input, result, ...context }) => callPrecompile(context, { address, input, output: words(result) }));

active
  .stateTest("invalid_size")
  .description("The input must be a whole number of pairs. It is not padded.")
  .parametrize("size", [1, PAIR_SIZE - 1, PAIR_SIZE + 1])
  .define(({ size, ...context }) => callPrecompile(context, { address, input: resized("0x", size), output: FAILS }));

active
  .stateTest("invalid_g1")
  .description("A bad point of G1 fails, even beside infinity.")
  .parametrize("point", named(BAD_G1))
  .define(({ point, ...context }) => callPrecompile(context, { address, input: join(point, g2(0)), output: FAILS }));

const GENERATOR = g2Coordinates(bn254.G2.Point.BASE);
const changed = (at: number, by: bigint) => words(...GENERATOR.map((part, index) => (index === at ? part + by : part)));

active
  .stateTest("invalid_g2")
  .description(
    "A point of G2 must be reduced, on the twist and in the subgroup, even beside infinity or after good pairs.",
  )
  .parametrize(
    "point",
    named({
      off_curve: changed(3, 1n),
      outside_subgroup: words(...g2Coordinates(outsideG2(bn254))),
      real_part_first: words(...GENERATOR.map((_, index) => GENERATOR[index ^ 1] as bigint)),
      ...Object.fromEntries([0, 1, 2, 3].map((part) => [`part_${part}_unreduced`, changed(part, FIELD_MODULUS)])),
    }),
  )
  .parametrize("prefix", named({ beside_infinity: g1(0), after_good_pairs: join(BALANCED, g1(1)) }))
  .define(({ point, prefix, ...context }) =>
    callPrecompile(context, { address, input: join(prefix, point), output: FAILS }),
  );
