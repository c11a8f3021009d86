import { Op, param } from "evmfill";
import { call, submit } from "../../helpers/index.js";
import { eip658 } from "./spec.js";

eip658
  .stateTest("status")
  .description("A receipt's status is that of the outermost frame.")
  .validFrom("Byzantium")
  .parametrize(
    ["code", "status"],
    [
      param([Op.STOP, 1], { id: "stop" }),
      param([call(Op.ADDRESS, { gas: 0 }), 1], { id: "inner_failure" }),
      param([Op.REVERT(0, 0), 0], { id: "revert" }),
      param([Op.INVALID, 0], { id: "halt" }),
    ],
  )
  .define(({ pre, code, status }) => submit(pre, { to: pre.deployContract({ code }), expectedReceipt: { status } }));
