import type { Account, Address, ExceptionName, HeaderField, TxType } from "../types/index.js";
import type {
  BodyFieldDefinition,
  CheckDefinition,
  EngineVersions,
  HeaderFieldDefinition,
  Hooks,
  Mining,
  PayloadParameterDefinition,
  PrecompileName,
  Replacing,
  SystemContractRole,
  TxTypeDefinition,
} from "./definitions.js";
import type { OpcodeShape } from "./opcodes.js";
import type { ForkParameters, OpcodeFunction, PrecompileContext } from "./scopes.js";

export interface Opcode extends OpcodeShape, Replacing {
  readonly name: string;
  /** Present where an EIP implements the opcode, and not the VM. */
  readonly execute?: OpcodeFunction;
}

export interface Precompile {
  gas(input: Uint8Array, rules: Rules): number;
  /** The output, or undefined for a failure that burns the call's gas. */
  run(input: Uint8Array, rules: Rules): Uint8Array | undefined;
}

/** A precompile that an EIP implements, and not the VM. */
export interface EipPrecompile extends Pick<Precompile, "gas">, Replacing {
  execute(input: Uint8Array, context: PrecompileContext): Uint8Array | undefined;
}

export interface SystemContract extends SystemContractRole {
  /** What blockchain fixtures hold at the address at genesis. */
  readonly account: Account;
}

export interface Hook<Name extends keyof Hooks> {
  /** The name of its EIP. */
  readonly origin: string;
  readonly run: Hooks[Name];
}

export type HookLists = { readonly [Name in keyof Hooks]: readonly Hook<Name>[] };

/** All that the VM knows of a fork. */
export interface Rules extends ForkParameters {
  readonly mining: Mining;
  /** By byte. */
  readonly opcodes: ReadonlyMap<number, Opcode>;
  readonly precompiles: ReadonlyMap<Address, PrecompileName | EipPrecompile>;
  readonly systemContracts: readonly SystemContract[];
  /** The types that are valid. */
  readonly txTypes: readonly TxType[];
  readonly txFormats: ReadonlyMap<number, TxTypeDefinition>;
  /** In encoding order, like `body`. */
  readonly header: readonly HeaderFieldDefinition[];
  /** The names of `header`. */
  readonly headerFields: readonly HeaderField[];
  readonly body: readonly BodyFieldDefinition[];
  /** By position. */
  readonly payloadParameters: readonly PayloadParameterDefinition[];
  /** Undefined before Paris, and where no version of the engine API carries the fork's header. */
  readonly engine: EngineVersions | undefined;
  /** The faults for which a transaction or a block is rejected. */
  readonly checks: ReadonlySet<ExceptionName>;
  /** Those of `checks` that an EIP implements, and not the VM. */
  readonly eipChecks: readonly CheckDefinition[];
  readonly hooks: HookLists;
}
