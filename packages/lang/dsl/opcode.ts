/** Makes the members of `Op`: each is the bare opcode, and a function that adds its arguments. */
import type { Opcode as OpcodeFacts } from "../../forks/index.js";
import { OPCODES } from "../../forks/index.js";
import { badValue, checkKeys, InputError, parseObject, warn } from "../../support/index.js";
import { bigIntToBytes, parseQuantity } from "../../types/index.js";
import { Bytecode } from "./bytecode.js";
import { decodeStackOperands, hasStackOperands } from "./instructions.js";
import { Label } from "./label.js";
import { bytesPiece, joinPieces, offsetPiece, type Piece } from "./layout.js";
import { argumentPiece, parseWord, type StackArgument } from "./push.js";
import { FLAG_METADATA, KEYWORDS, METADATA_KEYS, type Metadata } from "./signatures.js";
import { takesOperands } from "./stack-effect.js";

/** An opcode. As it is, it is one byte of code; called, it is that byte with its arguments. */
export interface Opcode<Arguments extends unknown[] = [], OwnMetadata = Record<string, never>> extends Bytecode {
  (...args: Arguments): Bytecode;
  readonly name: string;
  readonly byte: number;
  /** Pushes any number of arguments first, whatever the opcode takes. */
  unchecked(...args: StackArgument[]): Bytecode;
  /** The same opcode, with facts for `gasCost` and `refund`. */
  withMetadata(metadata: OwnMetadata): Opcode<Arguments, OwnMetadata>;
}

function namesIn(table: Record<string, readonly string[]>, { name }: OpcodeFacts): readonly string[] {
  return table[name] ?? [];
}

function opcodePiece(opcode: OpcodeFacts, metadata: Metadata): Piece {
  const needsNote = opcode.execute !== undefined || Object.keys(metadata).length > 0;
  return bytesPiece(Uint8Array.of(opcode.byte), needsNote ? { opcode, metadata } : undefined);
}

/** The metadata among `given`, whose keys are known to be right. */
function pickMetadata(opcode: OpcodeFacts, given: Record<string, unknown>): Metadata {
  const keys = namesIn(METADATA_KEYS, opcode).filter((key) => given[key] !== undefined);
  return Object.fromEntries(
    keys.map((key) => {
      const [value, field] = [given[key], `Op.${opcode.name}: ${key}`];
      if (!FLAG_METADATA.includes(key)) {
        return [key, key.endsWith("Value") ? parseWord(value, field) : parseQuantity(value, field, 256)];
      }
      if (typeof value !== "boolean") throw badValue(field, "true or false", value);
      return [key, value];
    }),
  );
}

/** The first argument ends on top of the stack. */
function afterArguments(opcode: OpcodeFacts, bare: Piece, args: readonly unknown[]): Piece {
  const keywords = namesIn(KEYWORDS, opcode);
  const pushes = args.map((argument, index) =>
    argumentPiece(argument, `Op.${opcode.name}: ${keywords[index] ?? `argument ${index + 1}`}`),
  );
  return joinPieces([...pushes.reverse(), bare]);
}

/** Tells `{ address, addressWarm: true }` from an account, which may be a plain object with an address too. */
function isNamedArguments(opcode: OpcodeFacts, value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null || Object.getPrototypeOf(value) !== Object.prototype) return false;
  if (opcode.pops !== 1 || !("address" in value)) return true;
  if (!namesIn(KEYWORDS, opcode).includes("address")) return false;
  // All the metadata of such an opcode is true or false, even under a misspelt name.
  const others = Object.entries(value).filter(([key, other]) => key !== "address" && other !== undefined);
  return (
    others.length === 0 || others.some(([key, other]) => typeof other === "boolean" || FLAG_METADATA.includes(key))
  );
}

function withNamedArguments(opcode: OpcodeFacts, metadata: Metadata, given: Record<string, unknown>): Piece {
  const keywords = namesIn(KEYWORDS, opcode);
  if (keywords.length === 0) throw new InputError(`Op.${opcode.name} has no named arguments`);
  checkKeys(given, [...keywords, ...namesIn(METADATA_KEYS, opcode)], `Op.${opcode.name}`);
  const bare = opcodePiece(opcode, { ...metadata, ...pickMetadata(opcode, given) });
  const keys = Object.keys(given);
  for (const key of keys) {
    if (given[key] === undefined)
      warn(
        `Op.${opcode.name}: ${key} is undefined, which counts as leaving it out. Is a name misspelt, or an await missing?`,
      );
  }
  if (keys.length > 0 && !keys.some((key) => keywords.includes(key))) return bare;
  const allGas = Uint8Array.of(OPCODES.GAS.byte);
  const args = keywords.map((key) => (given[key] !== undefined ? given[key] : key === "gas" ? [allGas] : 0));
  return afterArguments(opcode, bare, args);
}

function stackImmediate(name: string, operands: readonly unknown[]): Piece {
  for (let byte = 0; byte < 256; byte++) {
    if (decodeStackOperands(name, byte)?.every((depth, index) => depth === operands[index])) {
      return bytesPiece(Uint8Array.of(byte));
    }
  }
  const expected = name === "EXCHANGE" ? "depths n and m with 1 <= n < m and n + m <= 30" : "a depth from 17 to 235";
  throw badValue(`Op.${name}`, expected, operands.length === 1 ? operands[0] : operands);
}

function immediatePiece({ name, immediate }: OpcodeFacts, args: readonly unknown[]): Piece {
  if (hasStackOperands(name)) return stackImmediate(name, args);
  if (args[0] instanceof Label) return offsetPiece(args[0], immediate);
  return bytesPiece(bigIntToBytes(parseWord(args[0], `Op.${name}`, immediate), immediate));
}

function checkArgumentCount(opcode: OpcodeFacts, count: number): void {
  const immediates = opcode.name === "EXCHANGE" ? 2 : 1;
  const wanted = opcode.immediate > 0 ? immediates : takesOperands(opcode) ? opcode.pops : 0;
  if (count === wanted) return;
  const keywords = namesIn(KEYWORDS, opcode);
  const list = keywords.length > 0 ? ` (${keywords.join(", ")})` : "";
  throw new InputError(`Op.${opcode.name} takes ${wanted} argument${wanted === 1 ? "" : "s"}${list}, got ${count}`);
}

export function makeOpcode(opcode: OpcodeFacts, metadata: Metadata = {}): Opcode {
  const piece = opcodePiece(opcode, metadata);
  const call = (...args: unknown[]): Bytecode => {
    const [first] = args;
    if (args.length === 0) return new Bytecode(piece);
    if (args.length === 1 && opcode.immediate === 0 && isNamedArguments(opcode, first)) {
      return new Bytecode(withNamedArguments(opcode, metadata, first));
    }
    checkArgumentCount(opcode, args.length);
    if (opcode.immediate > 0) return new Bytecode(joinPieces([piece, immediatePiece(opcode, args)]));
    return new Bytecode(afterArguments(opcode, piece, args));
  };
  const members = {
    piece,
    name: opcode.name,
    byte: opcode.byte,
    // A function has a length of its own, which would hide that of the code.
    length: 1,
    toString: () => opcode.name,
    unchecked: (...args: unknown[]) => new Bytecode(afterArguments(opcode, piece, args)),
    withMetadata(value: unknown) {
      const field = `Op.${opcode.name}.withMetadata`;
      const given = parseObject(value, field);
      checkKeys(given, namesIn(METADATA_KEYS, opcode), field);
      return makeOpcode(opcode, { ...metadata, ...pickMetadata(opcode, given) });
    },
  };
  for (const [key, value] of Object.entries(members)) Object.defineProperty(call, key, { value });
  return Object.setPrototypeOf(call, Bytecode.prototype);
}
