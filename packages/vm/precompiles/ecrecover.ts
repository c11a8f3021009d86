/**
 * Recovers the signer of a digest on secp256k1 (the Yellow Paper, appendices E and F).
 * https://ethereum.github.io/yellowpaper/paper.pdf
 */
import type { Precompile } from "../../forks/index.js";
import { bigIntToBytes, EMPTY_BYTES, paddedSlice, recoverAddress } from "../../types/index.js";
import { wordAt } from "./encoding.js";

/** A bad signature is a success with no output. Unlike a transaction's, `s` may be high. */
export const ecrecover: Precompile = {
  gas: (_input, { gas }) => gas.ecrecover,
  run(input) {
    const signature = { yParity: wordAt(input, 32) - 27n, r: wordAt(input, 64), s: wordAt(input, 96) };
    const signer = recoverAddress(paddedSlice(input, 0, 32), signature);
    return signer === undefined ? EMPTY_BYTES : bigIntToBytes(BigInt(signer), 32);
  },
};
