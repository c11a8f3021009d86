import { BALLAST, repeatByte, submit } from "../../helpers/index.js";
import { eip2028, NONZERO_BYTE_GAS, ZERO_BYTE_GAS } from "./spec.js";

eip2028
  .stateTest("byte_costs")
  .description("A zero byte of data costs 4 gas, and any other 16.")
  .validFrom("Istanbul")
  .parametrize(
    ["zeros", "others"],
    [
      [1, 0],
      [0, 1],
      [33, 100],
    ],
  )
  .define(({ pre, fork, zeros, others }) => {
    const base = fork.transactionIntrinsicCostCalculator()() + BALLAST.gas;
    return submit(pre, {
      to: pre.deployContract({ code: BALLAST.code }),
      data: [repeatByte(0, zeros), repeatByte(0x80, others)],
      expectedReceipt: { gasUsed: base + zeros * ZERO_BYTE_GAS + others * NONZERO_BYTE_GAS },
    });
  });
