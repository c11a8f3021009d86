import { benchmarkTest } from "evmfill";
import { MODEXP, modexpInput } from "../../byzantium/eip198_modexp/spec.js";
import { numbers } from "../../helpers/precompile-call.js";
import { oddNumber } from "../workloads.js";
import { calling, counting } from "./calling.js";

benchmarkTest("modexp")
  .description("From long exponents on short moduli to the reverse. Every bit of the exponent is set.")
  .validFrom("EIP2565")
  .parametrize(
    ["size", "exponentBits"],
    [
      [8, 896],
      [32, 32],
      [32, 256],
      [64, 512],
      [128, 1024],
      [256, 17],
      [256, 256],
      [1024, 2],
      [1024, 17],
    ],
  )
  .parametrize("modulus", ["odd", "even"])
  .define(({ size, exponentBits, modulus, ...context }) => {
    const odd = oddNumber(8 * size, "modulus");
    const input = modexpInput(
      numbers(size, oddNumber(8 * size - 1, "base")),
      numbers(Math.ceil(exponentBits / 8), 2n ** BigInt(exponentBits) - 1n),
      numbers(size, modulus === "odd" ? odd : (odd >> 16n) << 16n),
    );
    return calling(context, MODEXP, input, counting(96 + size));
  });
