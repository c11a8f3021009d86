import { benchmarkTest, Op } from "evmfill";
import { looping, TRANSACTION_SEED } from "../workloads.js";

benchmarkTest("keccak")
  .description(
    "Each digest goes into the next input, so no cache helps. 136 bytes are the fewest that take two rounds.",
  )
  .parametrize("size", [0, 32, 64, 136, 1024, 8192])
  .define(({ size }) =>
    looping(Op.SHA3, { setup: Op.MSTORE(0, TRANSACTION_SEED), attackBlock: Op.MSTORE(0, Op.SHA3(0, size)) }),
  );
