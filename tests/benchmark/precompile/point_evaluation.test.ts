import { benchmarkTest } from "evmfill";
import { evaluationInput, opening, POINT_EVALUATION } from "../../cancun/eip4844_blobs/point_evaluation_spec.js";
import { oddNumber } from "../workloads.js";
import { calling, counting } from "./calling.js";

benchmarkTest("point_evaluation")
  .description(
    "One proof opens the polynomial a + X everywhere, so the claim stays true as `z` and `y` count up together.",
  )
  .validFrom("EIP4844")
  .define((context) => {
    const claim = opening([oddNumber(252, "a"), 1n, 0n], oddNumber(252, "z"));
    return calling(context, POINT_EVALUATION, evaluationInput(claim), counting(64, 96));
  });
