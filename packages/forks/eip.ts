import { badValue, checkKeys, didYouMean, InputError, inContext } from "../support/index.js";
import {
  type Account,
  accountFromJson,
  type ExceptionName,
  type HeaderField,
  type Hex,
  parseAddress,
  parseQuantity,
  type Quantity,
  type TxType,
  wordToAddress,
} from "../types/index.js";
import { OPCODES, type OpcodeName } from "./opcodes.js";
import {
  FRONTIER_GAS,
  FRONTIER_LIMITS,
  FRONTIER_SWITCHES,
  type GasParameter,
  type Limit,
  type Switch,
} from "./parameters.js";
import {
  type Mining,
  type Opcode,
  type OpcodeFunction,
  PRECOMPILE_NUMBERS,
  type Precompile,
  type PrecompileName,
  type SystemContract,
} from "./rules.js";

export interface OpcodeDefinition {
  readonly name: string;
  readonly byte: number;
  readonly pops: number;
  readonly pushes: number;
  readonly gas: GasParameter | number;
  readonly execute: OpcodeFunction;
}

export interface PrecompileDefinition {
  readonly address: Quantity;
  readonly gas: number | ((input: Uint8Array) => number);
  /** The output, or undefined for a failure that burns the call's gas. */
  readonly run: (input: Uint8Array) => Uint8Array | undefined;
}

export interface SystemContractDefinition extends Omit<SystemContract, "account"> {
  /** Hex, bytes, or code built with `Op`. */
  readonly code: Hex | Uint8Array | { readonly hex: Hex };
  readonly storage?: Readonly<Record<string | number, Quantity>>;
}

/** What an EIP changes in the fork that takes it. */
export interface EipChanges {
  /** EIPs that the fork must have too. */
  readonly requires?: readonly number[];
  readonly gas?: Readonly<Partial<Record<GasParameter, number>>>;
  readonly limits?: Readonly<Partial<Record<Limit, number>>>;
  readonly switches?: Readonly<Partial<Record<Switch, boolean>>>;
  readonly opcodes?: readonly (OpcodeName | OpcodeDefinition)[];
  readonly precompiles?: readonly (PrecompileName | PrecompileDefinition)[];
  readonly systemContracts?: readonly SystemContractDefinition[];
  readonly txTypes?: readonly TxType[];
  readonly headerFields?: readonly HeaderField[];
  readonly mining?: Partial<Mining>;
  /** Built-in reasons for rejection that come into force. */
  readonly checks?: readonly ExceptionName[];
}

/** Checked changes, ready to be folded into rules. */
export interface ChangeSet extends Omit<EipChanges, "opcodes" | "precompiles" | "systemContracts"> {
  /** `EIP1884`, or the name of the fork for changes that have no EIP. */
  readonly name: string;
  readonly opcodes: readonly Opcode[];
  readonly precompiles: readonly (readonly [Hex, PrecompileName | Precompile])[];
  readonly systemContracts: readonly SystemContract[];
}

export interface Eip<Number extends number = number> extends ChangeSet {
  readonly name: `EIP${Number}`;
  readonly number: Number;
}

const LIST_KEYS = [
  "requires",
  "opcodes",
  "precompiles",
  "systemContracts",
  "txTypes",
  "headerFields",
  "checks",
] as const;
const TABLE_KEYS = ["gas", "limits", "switches", "mining"] as const;

function checkShapes(changes: EipChanges): void {
  const isTable = (value: unknown) => Object.prototype.toString.call(value) === "[object Object]";
  if (!isTable(changes)) throw badValue("changes", "an object", changes);
  checkKeys(changes, [...LIST_KEYS, ...TABLE_KEYS], "changes");
  for (const key of LIST_KEYS) if (!Array.isArray(changes[key] ?? [])) throw badValue(key, "a list", changes[key]);
  for (const key of TABLE_KEYS) if (!isTable(changes[key] ?? {})) throw badValue(key, "an object", changes[key]);
}

function checkCount(value: unknown, field: string, max = Number.MAX_SAFE_INTEGER): void {
  if (typeof value !== "number" || !Number.isInteger(value) || value < 0 || value > max) {
    throw badValue(field, `an integer from 0 to ${max}`, value);
  }
}

function checkFunction(value: unknown, field: string): void {
  if (typeof value !== "function") throw badValue(field, "a function", value);
}

function checkName(name: string, known: object, kind: string): void {
  if (!Object.hasOwn(known, name))
    throw new InputError(`unknown ${kind} "${name}".${didYouMean(name, Object.keys(known))}`);
}

function resolveOpcode(opcode: OpcodeName | OpcodeDefinition): Opcode {
  if (typeof opcode === "string") {
    checkName(opcode, OPCODES, "opcode");
    return { name: opcode, ...OPCODES[opcode] };
  }
  const field = `opcode ${opcode.name}`;
  checkKeys(opcode, ["name", "byte", "pops", "pushes", "gas", "execute"], field);
  if (!/^[A-Z][A-Z0-9_]*$/.test(opcode.name)) throw badValue("opcode name", "a name in capitals", opcode.name);
  if (opcode.name in OPCODES) throw new InputError(`${field}: a built-in opcode has this name`);
  checkCount(opcode.byte, `${field}: byte`, 0xff);
  checkCount(opcode.pops, `${field}: pops`, FRONTIER_LIMITS.stack);
  checkCount(opcode.pushes, `${field}: pushes`, FRONTIER_LIMITS.stack);
  if (typeof opcode.gas === "string") checkName(opcode.gas, FRONTIER_GAS, "gas parameter");
  else checkCount(opcode.gas, `${field}: gas`);
  checkFunction(opcode.execute, `${field}: execute`);
  return { ...opcode, immediate: 0 };
}

function resolvePrecompile(precompile: PrecompileName | PrecompileDefinition): ChangeSet["precompiles"][number] {
  if (typeof precompile === "string") {
    checkName(precompile, PRECOMPILE_NUMBERS, "precompile");
    return [wordToAddress(BigInt(PRECOMPILE_NUMBERS[precompile])), precompile];
  }
  checkKeys(precompile, ["address", "gas", "run"], "precompile");
  const address = wordToAddress(parseQuantity(precompile.address, "precompile address", 160));
  const field = `precompile ${address}`;
  checkFunction(precompile.run, `${field}: run`);
  // The user's functions get a copy, since the input is a view of the caller's memory.
  const checked: Precompile = {
    gas(input) {
      const gas = typeof precompile.gas === "function" ? precompile.gas(input.slice()) : precompile.gas;
      checkCount(gas, `${field}: gas`);
      return gas;
    },
    run(input) {
      const output = precompile.run(input.slice());
      if (output === undefined) return undefined;
      if (!(output instanceof Uint8Array)) throw badValue(`${field}: run`, "bytes or undefined", output);
      return Uint8Array.from(output);
    },
  };
  return [address, checked];
}

function resolveSystemContract(definition: SystemContractDefinition): SystemContract {
  checkKeys(definition, ["address", "code", "storage", "calledWith", "requestType", "logsDeposits"], "system contract");
  const { code, storage, ...role } = definition;
  const address = parseAddress(role.address, "system contract address");
  const field = `system contract ${address}`;
  if (code === undefined) throw badValue(`${field}: code`, "code", code);
  if (role.requestType !== undefined) checkCount(role.requestType, `${field}: requestType`, 0xff);
  if (role.calledWith) checkName(role.calledWith, { parentBeaconBlockRoot: 0, parentHash: 0 }, "header value");
  const bytes = typeof code === "object" && "hex" in code ? code.hex : code;
  const account: Account = accountFromJson({ nonce: 1, code: bytes, storage }, field);
  return { ...role, address, account };
}

export function resolveChanges(name: string, changes: EipChanges): ChangeSet {
  return inContext(name, () => {
    checkShapes(changes);
    checkKeys(changes.gas ?? {}, Object.keys(FRONTIER_GAS), "gas");
    checkKeys(changes.limits ?? {}, Object.keys(FRONTIER_LIMITS), "limits");
    checkKeys(changes.switches ?? {}, Object.keys(FRONTIER_SWITCHES), "switches");
    for (const [key, value] of Object.entries(changes.gas ?? {})) checkCount(value, `gas.${key}`);
    for (const [key, value] of Object.entries(changes.limits ?? {})) {
      if (value !== Infinity) checkCount(value, `limits.${key}`);
    }
    return {
      ...changes,
      name,
      opcodes: (changes.opcodes ?? []).map(resolveOpcode),
      precompiles: (changes.precompiles ?? []).map(resolvePrecompile),
      systemContracts: (changes.systemContracts ?? []).map(resolveSystemContract),
    };
  });
}

const definedEips = new Map<string, Eip>();
const userOpcodes = new Map<string, Opcode>();

/** Describes an EIP. From then on forks, markers and `Op` know it by name. */
export function defineEip<const Number extends number>(number: Number, changes: EipChanges): Eip<Number> {
  checkCount(number, "EIP number");
  const name = `EIP${number}` as const;
  const eip = { ...resolveChanges(name, changes), name, number };
  if (builtinNames.has(name)) throw new InputError(`${name} is built in; give your own EIP another number`);
  definedEips.set(name, eip);
  for (const opcode of eip.opcodes) if (opcode.execute) userOpcodes.set(opcode.name, opcode);
  return eip;
}

let builtinNames: ReadonlySet<string> = new Set();

/** Marks the EIPs defined so far as built in, so that a user's cannot replace one. */
export function sealBuiltinEips(): void {
  builtinNames = new Set(definedEips.keys());
}

export function getEip(name: string): Eip {
  const eip = definedEips.get(name);
  if (!eip) throw new InputError(`unknown EIP "${name}".${didYouMean(name, definedEips.keys())}`);
  return eip;
}

/** The opcodes that users have added with `defineEip`, by name. */
export function definedOpcodes(): ReadonlyMap<string, Opcode> {
  return userOpcodes;
}
