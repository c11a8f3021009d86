import type { Fork, Hex } from "evmfill";
import { callPrecompile, FAILS, join, named, numbers, repeat, words } from "../../helpers/precompile-call.js";
import { testBeforeFork, testCalling, testFromInitcode, testPrices } from "../../helpers/precompile-tests.js";
import { MODEXP as address, eip198, fermatCall, modexpInput, nagydaniCalls, powerOfOne } from "./spec.js";

const active = eip198.validFrom("EIP198");
const samples = (fork: Fork) => ({ modexp: fermatCall(fork) });

testCalling(active, samples);
testFromInitcode(active, samples);
testBeforeFork(eip198.validBefore("EIP198"), samples);

// The price is complexity · iterations / 20, and the complexity has three pieces, which meet at 64 and 1,024 bytes.
testPrices(active.validBefore("EIP2565"), "gas", () => ({
  ...nagydaniCalls([
    [204, 204, 3_276],
    [665, 665, 10_649],
    [1_894, 1_894, 30_310],
    [5_580, 5_580, 89_292],
    [17_868, 17_868, 285_900],
  ]),
  size_65: powerOfOne(65, "0x100000", 1, 1_056 + 96 * 65 - 3_072),
  size_1025: powerOfOne(1025, "0x100000", 1, 65_664 + 480 * 1025 - 199_680),
  modulus_is_longer: powerOfOne(1, "0x100000", 20, 20 * 20),
  zero_exponent_counts_once: powerOfOne(20, "0x00", 20, 20),
  long_exponent: powerOfOne(20, repeat("0xff", 33), 20, 20 * (8 + 255)),
  long_exponent_with_zero_head: powerOfOne(20, numbers(40, 0xffff), 20, 20 * 8 * 8),
}));

active
  .stateTest("result")
  .description("The result is the power modulo the modulus, as long as the modulus. A modulus of zero gives zero.")
  .parametrize(
    ["base", "exponent", "modulus", "output"],
    named<readonly [Hex, Hex, Hex, Hex]>({
      small: ["0x03", "0x05", "0x64", "0x2b"],
      base_above_modulus: ["0x0103", "0x01", "0x10", "0x03"],
      base_equals_modulus: ["0x07", "0x21", "0x07", "0x00"],
      zero_to_the_zero: ["0x00", "0x00", "0x07", "0x01"],
      empty_base_and_exponent: ["0x", "0x", "0x07", "0x01"],
      empty_base: ["0x", "0x01", "0x07", "0x00"],
      modulus_one: ["0x05", "0x00", "0x01", "0x00"],
      modulus_zero: ["0x01", "0x00", "0x0000", "0x0000"],
      empty_modulus: ["0x02", "0x03", "0x", "0x"],
      leading_zeros: ["0x0002", "0x000003", "0x00000009", "0x00000008"],
      even_base_vanishes: ["0x06", "0x40", numbers(9, 2n ** 64n), numbers(9, 0)],
      even_base_nearly_vanishes: ["0x06", "0x3f", numbers(9, 2n ** 64n), numbers(9, 2n ** 63n)],
    }),
  )
  .define(({ base, exponent, modulus, output, ...context }) =>
    callPrecompile(context, { address, input: modexpInput(base, exponent, modulus), output }),
  );

active
  .stateTest("modulus_shapes")
  .description("Clients take different paths for odd moduli, even ones and powers of two, and for each length.")
  .parametrize("size", [8, 33, 129, 512])
  .parametrize("shape", ["odd", "even", "power_of_two"])
  .define(({ size, shape, ...context }) => {
    const top = 2n ** BigInt(8 * size - 1);
    const modulus = { odd: top + 12_345n, even: top + 2n ** 20n, power_of_two: top }[shape];
    const base = (top / 3n) | 1n;
    const input = modexpInput(numbers(size, base), "0x25", numbers(size, modulus));
    return callPrecompile(context, { address, input, output: numbers(size, base ** 0x25n % modulus) });
  });

const POWER_OF_THREE = words(3n ** 0xffffn % 2n ** 255n);

active
  .stateTest("input_size")
  .description("Input is padded with zeros on the right, and surplus input is ignored.")
  .parametrize(
    ["input", "output"],
    named<readonly [Hex, Hex]>({
      empty: ["0x", "0x"],
      sizes_only: [words(1, 1, 2), "0x0000"],
      cut_in_the_sizes: [join(words(1, 1), numbers(31, 1)), numbers(256, 0)],
      cut_in_the_modulus: [join(words(1, 2, 32), "0x03ffff80"), POWER_OF_THREE],
      surplus: [join(modexpInput("0x03", "0xffff", words(2n ** 255n)), "0x07"), POWER_OF_THREE],
    }),
  )
  .define(({ input, output, ...context }) => callPrecompile(context, { address, input, output }));

active
  .stateTest("unaffordable_sizes")
  .description("Sizes are 256-bit numbers. Neither they nor the price may wrap around.")
  .parametrize(
    "size",
    named({ bit_32: 2n ** 32n, bit_61: 2n ** 61n + 32n, bit_64: 2n ** 64n + 1n, highest: 2n ** 256n - 1n }),
  )
  .parametrize("operand", ["base", "exponent", "modulus"])
  .define(({ size, operand, ...context }) => {
    const sizes = { base: 1n, exponent: 1n, modulus: 1n, [operand]: size };
    return callPrecompile(context, { address, input: words(sizes.base, sizes.exponent, sizes.modulus), output: FAILS });
  });

active
  .stateTest("huge_exponent_of_nothing")
  .description("With no base and no modulus the complexity is zero, so an exponent of any size is affordable.")
  .validBefore("EIP7823")
  .define((context) => callPrecompile(context, { address, input: words(0, 2n ** 256n - 1n, 0), output: "0x" }));
