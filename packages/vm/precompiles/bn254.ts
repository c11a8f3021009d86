/**
 * EIP-196 and EIP-197: addition, multiplication and the pairing check on the curve BN254.
 * https://eips.ethereum.org/EIPS/eip-196
 * https://eips.ethereum.org/EIPS/eip-197
 */
import type { Precompile } from "../../forks/index.js";
import { concatBytes, paddedSlice } from "../../types/index.js";
import { fastBn254 as curve } from "./curves/fast-bn254.js";
import { booleanWord, chunks } from "./encoding.js";

const PAIR_SIZE = 192;

/** EIP-197 puts the imaginary part of a coordinate first. */
function readG2(bytes: Uint8Array): Uint8Array {
  return concatBytes([32, 0, 96, 64].map((offset) => bytes.subarray(offset, offset + 32)));
}

export const bn254Add: Precompile = {
  gas: (_input, { gas }) => gas.bn254Add,
  run: (input) => curve().g1.add(paddedSlice(input, 0, 64), paddedSlice(input, 64, 64)),
};

export const bn254Mul: Precompile = {
  gas: (_input, { gas }) => gas.bn254Mul,
  run: (input) => curve().g1.combine([{ point: paddedSlice(input, 0, 64), scalar: paddedSlice(input, 64, 32) }]),
};

export const bn254Pairing: Precompile = {
  gas: (input, { gas }) => gas.bn254Pairing + gas.bn254PairingPair * Math.floor(input.length / PAIR_SIZE),
  run(input) {
    if (input.length % PAIR_SIZE !== 0) return undefined;
    const pairs = chunks(input, PAIR_SIZE).map((pair) => ({ g1: pair.subarray(0, 64), g2: readG2(pair.subarray(64)) }));
    const holds = curve().pairingCheck(pairs);
    return holds === undefined ? undefined : booleanWord(holds);
  },
};
