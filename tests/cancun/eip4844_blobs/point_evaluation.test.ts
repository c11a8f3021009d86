import { bls12_381 } from "@noble/curves/bls12-381.js";
import type { Hex } from "evmfill";
import { multiple, pointFrom } from "../../helpers/curve-points.js";
import {
  asEmptyAccount,
  callAcrossTransition,
  callPrecompile,
  FAILS,
  named,
  numbers,
  resized,
  shortBy,
} from "../../helpers/precompile-call.js";
import { testBeforeFork, testCalling, testPrices } from "../../helpers/precompile-tests.js";
import {
  POINT_EVALUATION as address,
  BLS_MODULUS,
  compress,
  evaluationInput,
  GAS,
  INPUT_SIZE,
  opening,
  SUCCESS,
  versionedHash,
} from "./point_evaluation_spec.js";
import { eip4844 } from "./spec.js";

const active = eip4844.validFrom("EIP4844");

const { Point } = bls12_381.G1;
const GOOD = opening([1n, 2n, 3n], 5n);
const ZERO = opening([0n, 0n, 0n], 0n);
const CALL = { address, input: evaluationInput(GOOD), output: SUCCESS, gas: GAS };
const samples = () => ({ point_evaluation: CALL });

testCalling(active, samples);
testPrices(active, "gas", samples);
testBeforeFork(eip4844.validBefore("EIP4844"), samples);

active
  .stateTest("valid")
  .description("A true opening returns the blob's size and the modulus. The commitment and the proof may be infinity.")
  .parametrize(
    "claim",
    named({
      zero_polynomial: ZERO,
      constant: opening([7n, 0n, 0n], 5n),
      linear: opening([7n, 1n, 0n], 5n),
      z_zero: opening([1n, 2n, 3n], 0n),
      z_is_a_root_of_unity: opening([1n, 2n, 3n], 1n),
      z_and_y_highest: opening([0n, 1n, 0n], BLS_MODULUS - 1n),
      y_zero: opening([1n, 1n, 0n], BLS_MODULUS - 1n),
    }),
  )
  .define((context) => callPrecompile(context, { ...CALL, input: evaluationInput(context.claim) }));

active
  .stateTest("invalid")
  .description("A false claim, an unreduced number, a wrong hash and a wrong size all fail.")
  .parametrize(
    "input",
    named<Hex>({
      wrong_y: evaluationInput({ ...GOOD, y: GOOD.y + 1n }),
      wrong_z: evaluationInput({ ...GOOD, z: GOOD.z + 1n }),
      wrong_proof: evaluationInput({ ...GOOD, proof: GOOD.commitment }),
      proof_at_infinity: evaluationInput({ ...GOOD, proof: ZERO.proof }),
      zero_polynomial_is_not_one: evaluationInput({ ...ZERO, y: 1n }),
      z_is_modulus: evaluationInput({ ...ZERO, z: BLS_MODULUS }),
      y_is_modulus: evaluationInput({ ...ZERO, y: BLS_MODULUS }),
      hash_version_0: evaluationInput(GOOD, versionedHash(GOOD.commitment, 0)),
      hash_version_2: evaluationInput(GOOD, versionedHash(GOOD.commitment, 2)),
      hash_of_another_commitment: evaluationInput(GOOD, versionedHash(ZERO.commitment)),
      empty: "0x",
      one_byte_short: resized(evaluationInput(ZERO), INPUT_SIZE - 1),
      one_byte_long: resized(evaluationInput(ZERO), INPUT_SIZE + 1),
    }),
  )
  .define((context) => callPrecompile(context, { address, input: context.input, output: FAILS }));

/** The commitment to the constant 2, whose x is small enough to add the field's modulus to. */
const TWO = BigInt(compress(multiple(Point, 2)));

active
  .stateTest("invalid_encoding")
  .description("Each claim would be true, if a point were read loosely or its small-order part were let through.")
  .parametrize(
    "claim",
    named({
      infinity_without_flags: { ...ZERO, proof: numbers(48, 0) },
      infinity_uncompressed: { ...ZERO, commitment: resized("0x40", 48) },
      infinity_with_sign: { ...ZERO, proof: resized("0xe0", 48) },
      infinity_with_x: { ...ZERO, commitment: numbers(48, BigInt(ZERO.commitment) + 1n) },
      not_compressed: { ...ZERO, y: 2n, commitment: numbers(48, TWO - 2n ** 383n) },
      x_unreduced: { ...ZERO, y: 2n, commitment: numbers(48, TWO + Point.Fp.ORDER) },
      commitment_of_order_three: { ...ZERO, commitment: compress(pointFrom(Point, 0n)) },
      proof_of_order_three: { ...ZERO, proof: compress(pointFrom(Point, 0n)) },
    }),
  )
  .define((context) => callPrecompile(context, { address, input: evaluationInput(context.claim), output: FAILS }));

eip4844
  .blockchainTest("transition")
  .description("The address is an empty account in the last block before the fork, and verifies in its first block.")
  .validAtTransitionTo("EIP4844")
  .define((context) => callAcrossTransition(context, [asEmptyAccount(CALL)], [CALL, shortBy(1, CALL)]));
