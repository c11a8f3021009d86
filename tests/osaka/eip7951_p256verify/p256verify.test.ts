import { p256 } from "@noble/curves/nist.js";
import { acrossFork, expectWord, gasOf, type Hex, Op, probe } from "evmfill";
import { COLD_ACCOUNT_ACCESS_COST, WARM_STORAGE_READ_COST } from "../../berlin/eip2929_cold_and_warm_access/spec.js";
import { type G1, multiple, pointFrom } from "../../helpers/curve-points.js";
import { call, MAX_WORD } from "../../helpers/index.js";
import {
  asEmptyAccount,
  COPY_INPUT,
  callAcrossTransition,
  callPrecompile,
  named,
  type PricedCall,
  resized,
  shortBy,
  words,
} from "../../helpers/precompile-call.js";
import { testBeforeFork, testCalling, testFromInitcode, testPrices } from "../../helpers/precompile-tests.js";
import {
  eip7951,
  FIELD_MODULUS,
  GAS,
  INPUT_SIZE,
  GROUP_ORDER as N,
  P256VERIFY,
  p256Input,
  type Signed,
  signed,
} from "./spec.js";

const active = eip7951.validFrom("EIP7951");

const { Point } = p256;
const NONCE_POINT = multiple(Point, 14);
const GOOD = signed(0x1234n, NONCE_POINT, 5n);
const SMALL_R = signed(0x1234n, pointFrom(Point, 1n), 5n);

/** With a digest of zero and r = s, the nonce point is the key itself. This key's x is small. */
const SMALL_KEY = signed(0n, pointFrom(Point, 1n), SMALL_R.r);

/** The largest x on the curve is the field's modulus less 3. */
const HIGHEST_KEY = pointFrom(Point, FIELD_MODULUS - 3n);
const signedBy = (key: G1) => signed(0n, key, key.toAffine().x % N);

const accepted = (input: Hex): PricedCall => ({ address: P256VERIFY, input, output: words(1), gas: GAS });
const rejected = (input: Hex): PricedCall => ({ address: P256VERIFY, input, output: "0x", gas: GAS });
const samples = () => ({ p256verify: accepted(p256Input(GOOD)) });

testCalling(active, samples);
testFromInitcode(active, samples);
testBeforeFork(eip7951.validBefore("EIP7951"), samples);
testPrices(
  active.checklist(["precompile/test/gas_usage/constant", "precompile/test/input_lengths/zero"]),
  "gas",
  () => ({ ...samples(), empty: rejected("0x") }),
);

active
  .stateTest("valid")
  .description("A valid signature gives 1, at every edge of its values.")
  .parametrize(
    "signature",
    named({
      s_one: signed(1n, NONCE_POINT, 1n),
      s_highest: signed(1n, NONCE_POINT, N - 1n),
      s_negated: { ...GOOD, s: N - GOOD.s },
      r_small: SMALL_R,
      key_small: SMALL_KEY,
      key_x_highest: signedBy(HIGHEST_KEY),
      nonce_x_above_order: signed(1n, pointFrom(Point, N + 1n), 5n),
      digest_zero: signed(0n, NONCE_POINT, 5n),
      digest_is_order: signed(N, NONCE_POINT, 5n),
      digest_highest: signed(2n ** 256n - 1n, NONCE_POINT, 5n),
      equal_summands: signed(35n, NONCE_POINT, 5n),
    }),
  )
  .checklist([
    "precompile/test/inputs/valid",
    "precompile/test/inputs/valid/boundary",
    "precompile/test/inputs/valid/crypto",
    "precompile/test/out_of_bounds/max",
    "precompile/test/input_lengths/static/correct",
  ])
  .define((context) => callPrecompile(context, accepted(p256Input(context.signature))));

active
  .stateTest("invalid")
  .description("Anything else succeeds with no output, for the same price.")
  .parametrize(
    "signature",
    named<Signed>({
      wrong_digest: { ...GOOD, digest: GOOD.digest + 1n },
      wrong_r: { ...GOOD, r: GOOD.r + 1n },
      wrong_s: { ...GOOD, s: GOOD.s + 1n },
      negated_key: { ...GOOD, y: FIELD_MODULUS - GOOD.y },
      r_zero: { ...GOOD, r: 0n },
      s_zero: { ...GOOD, s: 0n },
      r_is_order: { ...GOOD, r: N },
      s_is_order: { ...GOOD, s: N },
      r_unreduced: { ...SMALL_R, r: SMALL_R.r + N },
      s_unreduced: { ...GOOD, s: GOOD.s + N },
      x_unreduced: { ...SMALL_KEY, x: SMALL_KEY.x + FIELD_MODULUS },
      x_is_modulus: { ...GOOD, x: FIELD_MODULUS },
      y_is_modulus: { ...GOOD, y: FIELD_MODULUS },
      key_off_curve: { ...SMALL_KEY, y: SMALL_KEY.y + 1n },
      // The equation would hold for this one, if infinity were a key.
      key_at_infinity: signed(70n, NONCE_POINT, 5n),
      sum_at_infinity: { digest: N - 1n, r: 1n, s: 1n, ...Point.BASE.toAffine() },
    }),
  )
  .checklist([
    "precompile/test/inputs/invalid",
    "precompile/test/inputs/invalid/crypto",
    "precompile/test/inputs/invalid/corrupted",
    "precompile/test/out_of_bounds/max_plus_one",
  ])
  .define((context) => callPrecompile(context, rejected(p256Input(context.signature))));

active
  .stateTest("invalid_size")
  .description("The input is neither padded nor cut.")
  .parametrize("size", [INPUT_SIZE - 1, INPUT_SIZE + 1])
  .checklist(["precompile/test/input_lengths/static/too_short", "precompile/test/input_lengths/static/too_long"])
  .define((context) => callPrecompile(context, rejected(resized(p256Input(GOOD), context.size))));

eip7951
  .blockchainTest("transition")
  .description("The address is an empty account in the last block before the fork, and verifies in its first block.")
  .validAtTransitionTo("EIP7951")
  .checklist("precompile/test/fork_transition/before/invalid_input")
  .define((context) => {
    const [good, bad] = [accepted(p256Input(GOOD)), rejected("0x01")];
    return callAcrossTransition(context, [good, bad].map(asEmptyAccount), [good, shortBy(1, good)]);
  });

active
  .stateTest("uniform_input")
  .description("An input of all zeros, or of all ones, is no signature.")
  .parametrize("word", named({ zeros: 0n, ones: MAX_WORD }))
  .checklist(["precompile/test/inputs/all_zeros", "precompile/test/inputs/max_values"])
  .define(({ word, ...context }) => callPrecompile(context, rejected(words(word, word, word, word, word))));

active
  .stateTest("as_a_delegates_target")
  .description("An account that delegates to the precompile verifies nothing, and needs no gas.")
  .checklist("precompile/test/call_contexts/set_code")
  .define(({ pre }) =>
    probe(
      pre,
      [
        COPY_INPUT,
        expectWord(call(pre.fundEoa({ delegation: P256VERIFY }), { gas: 0, argsSize: INPUT_SIZE }), true),
        expectWord(Op.RETURNDATASIZE, 0),
      ],
      { tx: { data: p256Input(GOOD) } },
    ),
  );

eip7951
  .blockchainTest("warm_from_the_fork")
  .description("A call to the address is cold up to the fork, and warm from it.")
  .validAtTransitionTo("EIP7951")
  .checklist(["precompile/test/fork_transition/before/cold", "precompile/test/fork_transition/after/warm"])
  .define(({ pre }) =>
    acrossFork(pre, gasOf(call(P256VERIFY, { gas: 0 })), {
      before: COLD_ACCOUNT_ACCESS_COST,
      after: WARM_STORAGE_READ_COST,
    }),
  );
