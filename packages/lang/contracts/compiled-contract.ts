/** What a compiler is asked for, and what it gives. */
import type { Fork } from "../../forks/index.js";
import type { Hex } from "../../types/index.js";
import type { Shape } from "./check/shape.js";
import type { FileReader } from "./file-reader.js";
import type { LogPanicValues } from "./panic-logging.js";
import type { AbiItem, AbiParameter } from "./signatures.js";
import type { Position } from "./syntax/source.js";

/** One `panic` of a contract. */
export interface PanicSite extends Position {
  /** Null when the variant is known only at run time. */
  readonly message: string | null;
  /** Such as `AuthError::NotOwner`. */
  readonly variant?: string;
  /** The type of the value that follows the code in the revert data, if one does. */
  readonly logged?: AbiParameter;
}

/** https://docs.soliditylang.org/en/latest/internals/layout_in_storage.html#json-output */
export type StoredType = { readonly label: string; readonly bytes: number } & (
  | { kind: "value" | "bytes" }
  | { kind: "struct"; members: readonly StoredField[] }
  /** Dynamic if it has no length. Parts are functions, since a struct may hold a list of itself. */
  | { kind: "array"; item(): StoredType; length?: bigint }
  | { kind: "mapping"; key(): StoredType; value(): StoredType }
);

export interface StoredField {
  readonly name: string;
  readonly slot: bigint;
  /** In bytes, from the low end of the slot. */
  readonly offset: number;
  type(): StoredType;
}

interface SolidityDetails {
  /** Absent if the contract was built without it. */
  readonly layout?: readonly StoredField[];
  /** The code holds places for the addresses of libraries, which are zero here. */
  readonly needsLinking: boolean;
}

export interface CompiledFunction {
  readonly name: string;
  readonly selector: Hex;
  readonly inputs: readonly AbiParameter[];
  readonly outputs: readonly AbiParameter[];
}

export interface CompiledContract {
  readonly name: string;
  /** The constructor's arguments, ABI-encoded, go after it. */
  readonly initCode: Uint8Array;
  readonly runtimeCode: Uint8Array;
  readonly abi: readonly AbiItem[];
  /** All of them, even one whose selector no Solidity signature is known for, which `abi` must leave out. */
  readonly functions: readonly CompiledFunction[];
  readonly errorCodes: Readonly<Record<Hex, PanicSite>>;
  /** The types that `revert` encodes with no selector. */
  readonly errorValues: readonly AbiParameter[];
  readonly storage: readonly { name: string; slot: bigint; shape: Shape }[];
  /** Of a contract that solc built, in place of `storage`. */
  readonly solidity?: SolidityDetails;
}

export interface CompileOptions {
  readonly fork: Fork;
  /** Changes only the default of `logPanicValues`, from `always` to `only_non_unit`. */
  readonly release?: boolean;
  readonly logPanicValues?: LogPanicValues;
  /** Turns on solc's optimiser. */
  readonly optimize?: boolean;
  /** Reads the file and those that it imports, in place of the file system. */
  readonly readFile?: FileReader;
}

export interface Compilation {
  readonly language: "fe" | "sw" | "sol";
  /** The contracts that the file itself declares. */
  readonly contracts: readonly CompiledContract[];
  readonly warnings: readonly string[];
  /** The warnings that the language's own compiler would do otherwise. A test must hear of these. */
  readonly divergences?: readonly string[];
}

/** The arguments of Fe's `#[test(...)]`. */
export interface TestSettings {
  readonly shouldRevert: boolean;
  /** The wei that the test starts with. */
  readonly balance?: bigint;
  /** The code of the `Panic` that it must revert with. */
  readonly panic?: bigint;
  /** The first four bytes of what it must revert with. */
  readonly selector?: bigint;
}

export interface SourceTest extends TestSettings {
  readonly name: string;
  readonly position: Position;
  /** A contract that runs the test when it is called. Nothing if the fork lacks an opcode that it needs. */
  compile(fork: Fork): CompiledContract | undefined;
}
