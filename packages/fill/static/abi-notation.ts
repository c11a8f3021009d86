/** `:abi f(uint,bool) 5 1`: a selector, and one word for each argument. */

import { InputError } from "../../support/index.js";
import { bigIntToBytes, concatBytes, keccak256, paddedSlice } from "../../types/index.js";
import { parseAddressText, quoted } from "./scalars.js";

function parseInteger(text: string): bigint {
  const match = /^(-?)(0x[0-9a-f]{1,256}|\d{1,256})$/i.exec(text);
  if (!match) throw new InputError(`expected a decimal or 0x number, got ${quoted(text)}`);
  const magnitude = BigInt(match[2] as string);
  return match[1] ? -magnitude : magnitude;
}

/** As in retesteth, a number keeps its low 256 bits whatever its type: published fillers rely on it. */
function encodeWord(type: string, text: string): Uint8Array {
  const unquoted = text.replace(/^"(.*)"$/s, "$1");
  if (type === "address") return bigIntToBytes(BigInt(parseAddressText(unquoted)), 32);
  const size = /^bytes(\d+)$/.exec(type)?.[1];
  if (size) {
    const bytes = Buffer.from(unquoted);
    if (unquoted !== text && bytes.length === Number(size) && bytes.length <= 32) return paddedSlice(bytes, 0, 32);
    throw new InputError(`${type} takes ${size} characters in double quotes, got ${text}`);
  }
  if (!/^(u?int\d*|bool)$/.test(type)) {
    throw new InputError(`:abi encodes uint, int, bool, address and bytesN, but not ${quoted(type)}; use :raw`);
  }
  const value = parseInteger(text);
  if (type === "bool" && value !== 0n && value !== 1n) throw new InputError(`a bool is 0 or 1, got ${text}`);
  return bigIntToBytes(BigInt.asUintN(256, value), 32);
}

export function encodeAbiCall(call: string): Uint8Array {
  const [signature = "", ...args] = call.match(/"[^"]*"|\S+/g) ?? [];
  const list = /^[^()]*\((.*)\)$/.exec(signature)?.[1];
  if (list === undefined) {
    throw new InputError(`expected a signature without spaces, such as f(uint,bool), got ${quoted(signature)}`);
  }
  const types = list === "" ? [] : list.split(",");
  if (types.length !== args.length) {
    throw new InputError(`${signature} takes ${types.length} arguments, got ${args.length}`);
  }
  // The signature is hashed as written, so f(uint) is not f(uint256).
  const selector = keccak256(Buffer.from(signature)).subarray(0, 4);
  return concatBytes([selector, ...types.map((type, index) => encodeWord(type, args[index] as string))]);
}
