/** Turns the arguments of opcodes into pushes. */
import { OPCODES } from "../../forks/index.js";
import { badValue } from "../../support/index.js";
import {
  bigIntToBytes,
  bytesToBigInt,
  type Hex,
  parseAddress,
  parseInteger,
  type Quantity,
} from "../../types/index.js";
import { Bytecode, type Code, codePiece } from "./bytecode.js";
import { Label } from "./label.js";
import { bytesPiece, type Piece } from "./layout.js";

/** A number, bytes read as a number, or an account, which stands for its address. */
export type Word = Quantity | Uint8Array | { readonly address: Hex };

/** A value to push, a label whose offset to push, or code that leaves the value. */
export type StackArgument = Word | Label | Bytecode | readonly Code[];

function integerOf(word: unknown, field: string): bigint {
  if (word instanceof Uint8Array) return bytesToBigInt(word);
  if (typeof word === "object" && word !== null && "address" in word) return BigInt(parseAddress(word.address, field));
  // Without its prefix, "10" could be ten or sixteen.
  const isInteger = typeof word === "string" ? /^0x/i.test(word) : typeof word === "number" || typeof word === "bigint";
  if (!isInteger) throw badValue(field, "an integer, hex that starts with 0x, bytes or an account", word);
  return parseInteger(word, field);
}

/** An unsigned integer of at most `size` bytes. A negative one becomes its two's complement. */
export function parseWord(word: unknown, field: string, size = 32): bigint {
  const value = integerOf(word, field);
  const wrapped = BigInt.asUintN(8 * size, value);
  if (value !== wrapped && value !== BigInt.asIntN(8 * size, value)) {
    throw badValue(field, `a value that fits ${size} byte${size === 1 ? "" : "s"}`, word);
  }
  return wrapped;
}

export function argumentPiece(argument: unknown, field: string): Piece {
  if (argument instanceof Label) return argument.push.piece;
  if (argument instanceof Bytecode || Array.isArray(argument)) return codePiece(argument, field);
  const immediate = bigIntToBytes(parseWord(argument, field), 1);
  const bytes = new Uint8Array(1 + immediate.length);
  bytes[0] = OPCODES.PUSH0.byte + immediate.length;
  bytes.set(immediate, 1);
  return bytesPiece(bytes);
}

/** The shortest push of a value. Zero is `PUSH1 0`, which every fork has. */
export function push(value: StackArgument): Bytecode {
  return new Bytecode(argumentPiece(value, "push"));
}
