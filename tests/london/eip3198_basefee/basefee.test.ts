import { Op } from "evmfill";
import { expectWord, GWEI, probe } from "../../helpers/index.js";
import { eip3198 } from "./spec.js";

eip3198
  .stateTest("basefee")
  .description("BASEFEE gives the block's base fee, whatever the transaction pays.")
  .validFrom("London")
  .parametrize("baseFeePerGas", [7n, 7n * GWEI, 7n * 2n ** 64n])
  .define(({ pre, baseFeePerGas }) =>
    probe(pre, expectWord(Op.BASEFEE, baseFeePerGas), {
      env: { baseFeePerGas },
      tx: { sender: pre.fundEoa(2n ** 128n), gasPrice: baseFeePerGas + 1n },
    }),
  );
