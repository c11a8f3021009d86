import { BN254_ADD, BN254_MUL, g1 } from "../../byzantium/eip196_bn254_add_mul/spec.js";
import { BN254_PAIRING, pair } from "../../byzantium/eip197_bn254_pairing/spec.js";
import { callPrecompile, FAILS, join, named, type PricedCall, repeat, words } from "../../helpers/precompile-call.js";
import { testPrices } from "../../helpers/precompile-tests.js";
import { AFTER, BEFORE, eip1108 } from "./spec.js";

function calls(prices: typeof AFTER): Record<string, PricedCall> {
  const pairing = (count: number) => ({
    address: BN254_PAIRING,
    input: repeat(pair(1, 0), count),
    output: words(1),
    gas: prices.pairing + prices.pair * count,
  });
  return {
    add: { address: BN254_ADD, input: join(g1(1), g1(1)), output: g1(2), gas: prices.add },
    mul: { address: BN254_MUL, input: join(g1(1), words(2)), output: g1(2), gas: prices.mul },
    no_pairs: pairing(0),
    one_pair: pairing(1),
    ten_pairs: pairing(10),
  };
}

testPrices(eip1108.validFrom("EIP1108"), "new_prices", () => calls(AFTER));
testPrices(eip1108.validFrom("EIP197").validBefore("EIP1108"), "old_prices", () => calls(BEFORE));

eip1108
  .stateTest("new_prices_before_fork")
  .description("Before the fork, the new prices are too little.")
  .validFrom("EIP197")
  .validBefore("EIP1108")
  .parametrize("call", named(calls(AFTER)))
  .define((context) => callPrecompile(context, { ...context.call, output: FAILS }));
