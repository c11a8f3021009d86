import type { Fork, Hex } from "evmfill";
import { callPrecompile, FAILS, join, named, resized, words } from "../../helpers/precompile-call.js";
import { testBeforeFork, testCalling, testPrices } from "../../helpers/precompile-tests.js";
import { BAD_G1, BN254_ADD, BN254_MUL, eip196, GROUP_ORDER, g1, prices } from "./spec.js";

const active = eip196.validFrom("EIP196");

const samples = (fork: Fork) => ({
  add: { address: BN254_ADD, input: join(g1(2), g1(3)), output: g1(5), gas: prices(fork).add },
  mul: { address: BN254_MUL, input: join(g1(2), words(3)), output: g1(6), gas: prices(fork).mul },
});

testCalling(active, samples);
testPrices(active, "gas", samples);
testBeforeFork(eip196.validBefore("EIP196"), samples);

active
  .stateTest("add")
  .description("Addition follows the group law. Short input is padded with zeros, and surplus input is ignored.")
  .parametrize(
    ["input", "output"],
    named<readonly [Hex, Hex]>({
      doubling: [join(g1(3), g1(3)), g1(6)],
      opposites: [join(g1(3), g1(-3)), g1(0)],
      difference: [join(g1(3), g1(-5)), g1(-2)],
      infinity_first: [join(g1(0), g1(3)), g1(3)],
      infinity_second: [join(g1(3), g1(0)), g1(3)],
      both_infinity: [join(g1(0), g1(0)), g1(0)],
      empty: ["0x", g1(0)],
      one_point: [g1(3), g1(3)],
      surplus: [join(g1(1), g1(2), "0xff"), g1(3)],
    }),
  )
  .define((context) => callPrecompile(context, { address: BN254_ADD, input: context.input, output: context.output }));

active
  .stateTest("mul")
  .description("The scalar is any 256-bit number, and acts modulo the group's order.")
  .parametrize(
    "scalar",
    named({
      zero: 0n,
      one: 1n,
      two: 2n,
      half_width: 2n ** 128n,
      below_order: GROUP_ORDER - 1n,
      order: GROUP_ORDER,
      above_order: GROUP_ORDER + 1n,
      highest: 2n ** 256n - 1n,
    }),
  )
  .parametrize("point", [0n, 3n])
  .define(({ scalar, point, ...context }) =>
    callPrecompile(context, { address: BN254_MUL, input: join(g1(point), words(scalar)), output: g1(point * scalar) }),
  );

active
  .stateTest("mul_input_size")
  .description("Short input is padded with zeros on the right, and surplus input is ignored.")
  .parametrize(
    ["size", "product"],
    [
      [0, 0],
      [64, 0],
      [95, 0x100],
      [97, 0x102],
    ],
  )
  .define(({ size, product, ...context }) => {
    const input = resized(join(g1(1), words(0x102), "0xff"), size);
    return callPrecompile(context, { address: BN254_MUL, input, output: g1(product) });
  });

active
  .stateTest("invalid_point")
  .description(
    "A point off the curve, or a coordinate outside the field, fails even where the result would not need it.",
  )
  .parametrize("point", named(BAD_G1))
  .parametrize("use", ["first_summand", "second_summand", "times_zero"])
  .define(({ point, use, ...context }) => {
    const input = use === "second_summand" ? join(g1(0), point) : point;
    return callPrecompile(context, { address: use === "times_zero" ? BN254_MUL : BN254_ADD, input, output: FAILS });
  });
