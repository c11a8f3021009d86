/** The reverts that the compiler itself writes, with Solidity's panic codes. */
import { bigIntToBytes, concatBytes, EMPTY_BYTES, hexToBytes } from "../../../types/index.js";
import type { Abort } from "./words.js";

function panic(code: bigint, reason: string): Abort {
  return { data: concatBytes([hexToBytes("0x4e487b71"), bigIntToBytes(code, 32)]), reason };
}

export const UNPLACED_MAP = panic(0x01n, "a map is used before it has a place in storage, or is moved to another");
export const FAILED_ASSERTION = panic(0x01n, "an assertion fails");
export const OVERFLOW = panic(0x11n, "arithmetic overflows, or an address has more than 160 bits");
export const DIVISION_BY_ZERO = panic(0x12n, "it divides by zero");
export const OUT_OF_BOUNDS = panic(0x32n, "an index is out of bounds");
/** What Solidity gives for calldata that it cannot decode: no data. */
export const REFUSAL: Abort = { data: EMPTY_BYTES, reason: "it reverts" };
