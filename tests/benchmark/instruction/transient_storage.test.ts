import { Op, testGroup } from "evmfill";
import { looping } from "../workloads.js";

const { benchmarkTest } = testGroup().validFrom("EIP1153").parametrize("key", ["same", "new"]);

benchmarkTest("tload")
  .description("Reads one slot that is set, or a new empty one each time.")
  .define(({ key }) =>
    looping(Op.TLOAD, { setup: Op.TSTORE(1, 1), attackBlock: Op.POP(Op.TLOAD(key === "same" ? 1 : Op.GAS)) }),
  );

benchmarkTest("tstore")
  .description("Writes a new value each time, and the client must undo them all when the gas runs out.")
  .define(({ key }) => looping(Op.TSTORE, { attackBlock: Op.TSTORE(key === "same" ? 1 : Op.GAS, Op.GAS) }));
