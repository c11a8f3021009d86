/**
 * EIP-152: the compression function of BLAKE2b (RFC 7693), with any number of rounds.
 * https://eips.ethereum.org/EIPS/eip-152
 */
import type { Precompile } from "../../forks/index.js";
import { fastCompress } from "./blake2/fast.js";

const INPUT_SIZE = 213;

function roundsOf(input: Uint8Array): number {
  return new DataView(input.buffer, input.byteOffset).getUint32(0);
}

export const blake2f: Precompile = {
  gas: (input, { gas }) => (input.length === INPUT_SIZE ? gas.blake2fRound * roundsOf(input) : 0),
  run(input) {
    const finalFlag = input[INPUT_SIZE - 1];
    if (input.length !== INPUT_SIZE || (finalFlag !== 0 && finalFlag !== 1)) return undefined;
    return fastCompress(roundsOf(input), input.subarray(4, INPUT_SIZE - 1), finalFlag === 1);
  },
};
