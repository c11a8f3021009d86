import { expectWord, Op, probe } from "evmfill";
import { GWEI } from "../../helpers/index.js";
import { eip3198 } from "./spec.js";

// Each test has a fixture file of its own, so a client that cannot load the large fee still runs the others.
for (const [name, fees] of [
  ["basefee", [7n, 7n * GWEI]],
  ["basefee_above_64_bits", [7n * 2n ** 64n]],
] as const) {
  eip3198
    .stateTest(name)
    .description("BASEFEE gives the block's base fee, whatever the transaction pays.")
    .validFrom("London")
    .parametrize("baseFeePerGas", fees)
    .define(({ pre, baseFeePerGas }) =>
      probe(pre, expectWord(Op.BASEFEE, baseFeePerGas), {
        env: { baseFeePerGas },
        tx: { sender: pre.fundEoa(2n ** 128n), gasPrice: baseFeePerGas + 1n },
      }),
    );
}
