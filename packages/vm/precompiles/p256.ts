/**
 * EIP-7951: verification of secp256r1 signatures.
 * https://eips.ethereum.org/EIPS/eip-7951
 */
import type { Precompile } from "../../forks/index.js";
import { EMPTY_BYTES } from "../../types/index.js";
import { fastP256 as verifier } from "./curves/fast-p256.js";
import { booleanWord } from "./encoding.js";

const INPUT_SIZE = 160;

/** Bad input is a success with no output. */
export const p256Verify: Precompile = {
  gas: (_input, { gas }) => gas.p256Verify,
  run(input) {
    if (input.length !== INPUT_SIZE) return EMPTY_BYTES;
    const isValid = verifier()(input.subarray(0, 32), input.subarray(32, 96), input.subarray(96));
    return isValid ? booleanWord(true) : EMPTY_BYTES;
  },
};
