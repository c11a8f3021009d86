/** The first four precompiles, from appendix E of the Yellow Paper. */
import { ripemd160 } from "@noble/hashes/legacy.js";
import { sha256 } from "@noble/hashes/sha2.js";
import type { Hex } from "evmfill";
import { bytesOf, hexOf, join, numbers, type PricedCall, sizeOf } from "../../helpers/precompile-call.js";

export const ECRECOVER = numbers(20, 1);
export const SHA256 = numbers(20, 2);
export const RIPEMD160 = numbers(20, 3);
export const IDENTITY = numbers(20, 4);

export const ECRECOVER_GAS = 3000;

const wordsIn = (input: Hex) => Math.ceil(sizeOf(input) / 32);

export function sha256Call(input: Hex): PricedCall {
  return { address: SHA256, input, output: hexOf(sha256(bytesOf(input))), gas: 60 + 12 * wordsIn(input) };
}

export function ripemd160Call(input: Hex): PricedCall {
  const output = join(numbers(12, 0), hexOf(ripemd160(bytesOf(input))));
  return { address: RIPEMD160, input, output, gas: 600 + 120 * wordsIn(input) };
}

export function identityCall(input: Hex): PricedCall {
  return { address: IDENTITY, input, output: input, gas: 15 + 3 * wordsIn(input) };
}
