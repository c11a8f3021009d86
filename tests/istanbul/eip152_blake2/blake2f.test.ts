import { blake2b } from "@noble/hashes/blake2.js";
import type { Hex } from "evmfill";
import {
  callPrecompile,
  FAILS,
  hexOf,
  join,
  named,
  numbers,
  type PricedCall,
  repeat,
  resized,
} from "../../helpers/precompile-call.js";
import { testBeforeFork, testCalling, testPrices } from "../../helpers/precompile-tests.js";
import { BLAKE2F as address, blake2Input, eip152, GAS_PER_ROUND, INPUT_SIZE, VECTORS } from "./spec.js";

const active = eip152.validFrom("EIP152");

function call([rounds, finalFlag, output]: readonly [number, number, Hex]): PricedCall {
  return { address, input: blake2Input(rounds, finalFlag), output, gas: rounds * GAS_PER_ROUND };
}

const samples = () => ({ blake2f: call(VECTORS.twelve_rounds) });

testCalling(active, samples);
testBeforeFork(eip152.validBefore("EIP152"), samples);
testPrices(active, "gas", () => ({ one_round: call(VECTORS.one_round), twelve_rounds: call(VECTORS.twelve_rounds) }));

active
  .stateTest("vectors")
  .description("The EIP's test vectors, each with exactly its price, which for no rounds is nothing.")
  .parametrize("vector", named(VECTORS))
  .define((context) => callPrecompile(context, call(context.vector)));

active
  .stateTest("digest")
  .description("Twelve rounds on a final block give the BLAKE2b digest.")
  .parametrize("size", [0, 127, 128])
  .define(({ size, ...context }) => {
    const message = Uint8Array.from({ length: size }, (_, index) => 255 - index);
    return callPrecompile(context, {
      address,
      input: blake2Input(12, 1, hexOf(message)),
      output: hexOf(blake2b(message)),
    });
  });

active
  .stateTest("offset_counter")
  .description("Both words of the counter count. With no rounds, all ones in them invert two words of the result.")
  .define((context) => {
    const input = join(resized(blake2Input(0), 196), repeat("0xff", 16), "0x01");
    // The vector's counter is 3, in the first byte of the fifth word.
    const inverted = ((2n ** 128n - 1n) ^ (3n << 120n)) << 128n;
    return callPrecompile(context, { address, input, output: numbers(64, BigInt(VECTORS.no_rounds[2]) ^ inverted) });
  });

active
  .stateTest("invalid")
  .description("The input must have its exact size and a flag of 0 or 1. The rounds are an unsigned 32-bit number.")
  .parametrize(
    "input",
    named<Hex>({
      empty: "0x",
      one_byte_short: resized(blake2Input(12), INPUT_SIZE - 1),
      one_byte_long: resized(blake2Input(12), INPUT_SIZE + 1),
      flag_2: blake2Input(12, 2),
      flag_255: blake2Input(0, 255),
      rounds_top_bit: blake2Input(2 ** 31),
      rounds_highest: blake2Input(2 ** 32 - 1),
    }),
  )
  .define(({ input, ...context }) => callPrecompile(context, { address, input, output: FAILS }));
