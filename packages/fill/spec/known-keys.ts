/** Has the type checker refuse the unknown keys that a fill would. */
import type { BlockSpec } from "./block.js";
import type { EnvironmentSpec, WithdrawalSpec } from "./environment.js";
import type { HeaderSpec } from "./header-patch.js";
import type { ExpectedAccountSpec, LogSpec, ReceiptSpec } from "./post.js";
import type { AccessListSpec, AuthorizationSpec, TransactionSpec } from "./transaction.js";

/** The value of a field in any member of a union, or the items of that value if it is a list. */
type Part<Owner, Key extends string> = Owner extends unknown ? Items<Owner[Key & keyof Owner]> : never;
type Items<Value> = Value extends readonly (infer Item)[] ? Item : Value;

/** These stand in for a spec, and have keys of their own. */
type NoSpec = Uint8Array | { serialize(): unknown } | ReadonlyMap<unknown, unknown>;
type IsAny<Value> = 0 extends 1 & Value ? true : false;
type KeysOf<Given> =
  IsAny<Given> extends true ? never : Given extends NoSpec ? never : Given extends object ? keyof Given : never;
/** A record that takes any key says nothing of its own. */
type Named<Key> = Key extends unknown ? (string extends Key ? never : number extends Key ? never : Key) : never;
type Unknown<Given, Known> = Exclude<Named<KeysOf<Given>>, keyof Known>;

type InAccounts<Post> = Post extends NoSpec
  ? never
  : Post extends object
    ? Unknown<Post[keyof Post], ExpectedAccountSpec>
    : never;

type InTransaction<Tx> =
  | Unknown<Tx, TransactionSpec>
  | Unknown<Part<Tx, "accessList">, AccessListSpec>
  | Unknown<Part<Tx, "authorizationList">, AuthorizationSpec>
  | Unknown<Part<Tx, "expectedReceipt">, ReceiptSpec>
  | Unknown<Part<Part<Tx, "expectedReceipt">, "logs">, LogSpec>;

type InBlock<Block> =
  | Unknown<Block, BlockSpec>
  | InTransaction<Part<Block, "txs">>
  | InAccounts<Part<Block, "expectedPostState">>
  | Unknown<Part<Block, "withdrawals">, WithdrawalSpec>
  | Unknown<Part<Block, "headerVerify" | "rlpModifier">, HeaderSpec>;

type UnknownKeys<Spec, Known> =
  | Unknown<Spec, Known>
  | Unknown<Part<Spec, "env" | "genesisEnvironment">, EnvironmentSpec>
  | Unknown<Part<Spec, "blockchainTestHeaderVerify" | "blockchainTestRlpModifier">, HeaderSpec>
  | InTransaction<Part<Spec, "tx" | "setupTxs">>
  | InBlock<Part<Spec, "blocks" | "setupBlocks">>
  | InAccounts<Part<Spec, "post">>;

/**
 * TypeScript looks for no unknown key in what a callback returns. For a spec that has one, this demands a property
 * that no function has, so that the error names the key.
 */
export type WithKnownKeys<Spec, Known> = [UnknownKeys<Spec, Known>] extends [never]
  ? unknown
  : { readonly unknownKeyInSpec: UnknownKeys<Spec, Known> };
