import { testGroup } from "evmfill";
import { BN254_ADD, BN254_MUL, g1 } from "../../byzantium/eip196_bn254_add_mul/spec.js";
import { BN254_PAIRING, pair } from "../../byzantium/eip197_bn254_pairing/spec.js";
import { join, words } from "../../helpers/precompile-call.js";
import { oddNumber } from "../workloads.js";
import { calling, counting, summing, walking } from "./calling.js";

const { benchmarkTest } = testGroup().validFrom("EIP1108");
const CURVE = { add: BN254_ADD, mul: BN254_MUL, pointSize: 64 };

benchmarkTest("add")
  .description("Adds distinct points, which takes an inversion each time.")
  .define((context) => calling(context, BN254_ADD, join(g1(2), g1(3)), summing(CURVE)));

benchmarkTest("mul")
  .description("Multiplies by a full-width scalar.")
  .define((context) => calling(context, BN254_MUL, join(g1(3), words(oddNumber(256))), counting(96)));

benchmarkTest("pairing")
  .description("With few pairs the final exponentiation counts most, and with many the Miller loops.")
  .parametrize("pairCount", [1, 2, 16])
  .define(({ pairCount, ...context }) => {
    const pairs = Array.from({ length: pairCount }, (_, index) => pair(index + 2, index + 3));
    return calling(context, BN254_PAIRING, join(...pairs), walking(CURVE));
  });
