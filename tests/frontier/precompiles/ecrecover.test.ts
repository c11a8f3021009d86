import { secp256k1 } from "@noble/curves/secp256k1.js";
import { keccak_256 } from "@noble/hashes/sha3.js";
import { type Hex, testGroup } from "evmfill";
import { type G1, keyForSignature, multiple, pointFrom } from "../../helpers/curve-points.js";
import { SECP256K1_ORDER as N } from "../../helpers/index.js";
import {
  bytesOf,
  callPrecompile,
  hexOf,
  join,
  named,
  numbers,
  type PricedCall,
  resized,
  words,
} from "../../helpers/precompile-call.js";
import { testCalling, testPrices } from "../../helpers/precompile-tests.js";
import { ECRECOVER, ECRECOVER_GAS } from "./spec.js";

const tests = testGroup().validBefore("EIP8151");
const { stateTest } = tests;

const { Point } = secp256k1;
const NONCE_POINT = multiple(Point, 7);
const R = NONCE_POINT.x;
const DIGEST = 0x1234n;

const call = (input: Hex, output: Hex): PricedCall => ({ address: ECRECOVER, input, output, gas: ECRECOVER_GAS });

/** A signature with these values, and the address of the one key that it fits. */
function recovery(digest: bigint, point: G1, s: bigint): PricedCall {
  const { r, x, y } = keyForSignature(Point, point, digest, s);
  const address = hexOf(keccak_256(bytesOf(words(x, y))).subarray(12));
  return call(words(digest, 27n + (point.y & 1n), r, s), join(numbers(12, 0), address));
}

const GOOD = recovery(DIGEST, NONCE_POINT, 0x100n);

testCalling(tests, () => ({ ecrecover: GOOD }));
testPrices(tests, "gas", () => ({ good: GOOD, empty: call("0x", "0x") }));

stateTest("valid")
  .description("Any digest and any `s` in range give an address. EIP-2's bound on `s` is for transactions only.")
  .parametrize(
    "call",
    named({
      other_parity: recovery(DIGEST, NONCE_POINT.negate(), 5n),
      s_one: recovery(DIGEST, NONCE_POINT, 1n),
      s_above_half: recovery(DIGEST, NONCE_POINT, N / 2n + 1n),
      s_highest: recovery(DIGEST, NONCE_POINT, N - 1n),
      r_one: recovery(DIGEST, pointFrom(Point, 1n), 5n),
      // No smaller multiple of 2^248 is the x of a point.
      r_is_one_high_byte: recovery(DIGEST, pointFrom(Point, 5n << 248n), 5n),
      s_is_one_high_byte: recovery(DIGEST, NONCE_POINT, 1n << 248n),
      digest_zero: recovery(0n, NONCE_POINT, 5n),
      digest_is_order: recovery(N, NONCE_POINT, 5n),
      digest_highest: recovery(2n ** 256n - 1n, NONCE_POINT, 5n),
      equal_summands: recovery(N - 35n, NONCE_POINT, 5n),
      short_input_is_padded: { ...GOOD, input: resized(GOOD.input, 127) },
      surplus_is_ignored: { ...GOOD, input: join(GOOD.input, "0xff") },
    }),
  )
  .define((context) => callPrecompile(context, context.call));

stateTest("invalid")
  .description("A signature that fits no key is not a failure: the call succeeds, and returns nothing.")
  .parametrize(
    "input",
    named({
      v_0: words(DIGEST, 0, R, 5),
      v_1: words(DIGEST, 1, R, 5),
      v_26: words(DIGEST, 26, R, 5),
      v_29: words(DIGEST, 29, 2, 5),
      v_with_chain_id: words(DIGEST, 37, R, 5),
      v_with_high_bits: words(DIGEST, 2n ** 255n + 27n, R, 5),
      r_zero: words(DIGEST, 27, 0, 5),
      r_is_order: words(DIGEST, 27, N, 5),
      // 5³ + 7 is not a square.
      r_is_on_no_point: words(DIGEST, 27, 5, 5),
      s_zero: words(DIGEST, 27, R, 0),
      s_is_order: words(DIGEST, 27, R, N),
      s_above_order: words(DIGEST, 27, R, N + 1n),
      key_at_infinity: words(35, 27n + (NONCE_POINT.y & 1n), R, 5),
    }),
  )
  .define((context) => callPrecompile(context, call(context.input, "0x")));
