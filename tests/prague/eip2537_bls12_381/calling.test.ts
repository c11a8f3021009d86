import {
  asEmptyAccount,
  callAcrossTransition,
  join,
  named,
  type PricedCall,
  shortBy,
  words,
} from "../../helpers/precompile-call.js";
import { testBeforeFork, testCalling, testPrices } from "../../helpers/precompile-tests.js";
import { G1_VECTORS, G2_VECTORS } from "./map_vectors.js";
import { eip2537, G1, G2, PAIRING, pair, pairingPrice } from "./spec.js";

const SAMPLES: Record<string, PricedCall> = {
  g1_add: { ...G1.add, input: join(G1.point(2), G1.point(3)), output: G1.point(5) },
  g2_add: { ...G2.add, input: join(G2.point(2), G2.point(3)), output: G2.point(5) },
  g1_msm: { ...G1.msm, input: join(G1.point(2), words(3)), output: G1.point(6) },
  g2_msm: { ...G2.msm, input: join(G2.point(2), words(3)), output: G2.point(6) },
  pairing: { address: PAIRING, input: join(pair(2, 3), pair(-6, 1)), output: words(1), gas: pairingPrice(2) },
  g1_map: { ...G1.map, ...G1_VECTORS.abc },
  g2_map: { ...G2.map, ...G2_VECTORS.abc },
};

testCalling(eip2537.validFrom("EIP2537"), () => SAMPLES);
testPrices(eip2537.validFrom("EIP2537"), "gas", () => SAMPLES);
testBeforeFork(eip2537.validBefore("EIP2537"), () => SAMPLES);

eip2537
  .blockchainTest("transition")
  .description("Each address is an empty account in the last block before the fork, and works in its first block.")
  .validAtTransitionTo("EIP2537")
  .parametrize("call", named(SAMPLES))
  .define(({ call, ...context }) => callAcrossTransition(context, [asEmptyAccount(call)], [call, shortBy(1, call)]));
