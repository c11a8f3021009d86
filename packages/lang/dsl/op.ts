import {
  type DraftOpcodes,
  definedOpcodes,
  OPCODES,
  type Opcode as OpcodeFacts,
  type OpcodeName,
} from "../../forks/index.js";
import { didYouMean, InputError } from "../../support/index.js";
import type { Label } from "./label.js";
import { makeOpcode, type Opcode } from "./opcode.js";
import type { StackArgument, Word } from "./push.js";
import type { KEYWORDS, METADATA_KEYS, Metadata, UnnamedArity } from "./signatures.js";

/** Add a key for each opcode of your own, by module augmentation, with the number of items it pops: `DOUBLE: 1`. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be augmented
export interface UserOpcodes {}

export const OPCODE_ALIASES = { NOOP: "JUMPDEST", KECCAK256: "SHA3", DIFFICULTY: "PREVRANDAO" } as const;

type Positional<Count, Found extends StackArgument[] = []> = number extends Count
  ? StackArgument[]
  : Found["length"] extends Count
    ? Found
    : Positional<Count, [...Found, StackArgument]>;

type MetadataOf<Name> = Name extends keyof typeof METADATA_KEYS
  ? Pick<Metadata, (typeof METADATA_KEYS)[Name][number]>
  : unknown;

type Named<Name extends keyof typeof KEYWORDS> = {
  readonly [Keyword in (typeof KEYWORDS)[Name][number]]?: StackArgument;
} & MetadataOf<Name>;

type Immediates = Record<Exclude<Extract<OpcodeName, `PUSH${number}`>, "PUSH0">, [value?: Word | Label]> &
  Record<"DUPN" | "SWAPN", [depth?: number]> &
  Record<"EXCHANGE", [n: number, m: number] | []>;

/** At most two forms each: a call on a union of opcodes is checked against every combination of their forms. */
type ArgumentsOf<Name> = Name extends keyof typeof KEYWORDS
  ? (typeof KEYWORDS)[Name]["length"] extends 1
    ? [argument?: StackArgument | Named<Name>]
    : Positional<(typeof KEYWORDS)[Name]["length"]> | [named?: Named<Name>]
  : Name extends keyof UnnamedArity
    ? Positional<UnnamedArity[Name]> | []
    : Name extends keyof Immediates
      ? Immediates[Name]
      : [];

type BuiltIn<Name> = Name extends keyof typeof METADATA_KEYS
  ? Opcode<ArgumentsOf<Name>, MetadataOf<Name>>
  : Opcode<ArgumentsOf<Name>>;

type DefinedOpcodes = UserOpcodes & Omit<DraftOpcodes, OpcodeName | keyof UserOpcodes>;

export type Opcodes = { readonly [Name in OpcodeName]: BuiltIn<Name> } & {
  readonly [Alias in keyof typeof OPCODE_ALIASES]: BuiltIn<(typeof OPCODE_ALIASES)[Alias]>;
} & { readonly [Name in keyof DefinedOpcodes]: Opcode<Positional<DefinedOpcodes[Name]> | []> };

/** The built-in opcode that a name or an alias stands for. */
export function builtInOpcodeName(name: string): OpcodeName | undefined {
  if (Object.hasOwn(OPCODES, name)) return name as OpcodeName;
  return Object.hasOwn(OPCODE_ALIASES, name) ? OPCODE_ALIASES[name as keyof typeof OPCODE_ALIASES] : undefined;
}

const made = new Map<string | OpcodeFacts, Opcode>();

function findOpcode(key: string | symbol): Opcode | undefined {
  if (typeof key !== "string") return undefined;
  const name = builtInOpcodeName(key);
  const identity = name ?? definedOpcodes().get(key);
  if (identity && !made.has(identity)) {
    made.set(identity, makeOpcode(name ? { name, ...OPCODES[name] } : (identity as OpcodeFacts)));
  }
  return identity ? made.get(identity) : undefined;
}

function opcodeNames(): string[] {
  return [...new Set([...Object.keys(OPCODES), ...definedOpcodes().keys()])];
}

/** Every opcode of every fork, and those that `defineEip` has added. */
export const Op: Opcodes = new Proxy({} as Opcodes, {
  get(target, key) {
    const opcode = findOpcode(key);
    // Other names are left alone, since `await`, printers and test runners probe for them.
    if (opcode || typeof key !== "string" || !(/^[A-Z]/.test(key) || findOpcode(key.toUpperCase()))) {
      return opcode ?? Reflect.get(target, key);
    }
    throw new InputError(`unknown opcode Op.${key}.${didYouMean(key, opcodeNames())}`);
  },
  has: (_, key) => findOpcode(key) !== undefined,
  ownKeys: opcodeNames,
  getOwnPropertyDescriptor(_, key) {
    const value = findOpcode(key);
    return value && { value, enumerable: true, configurable: true };
  },
});
