import type { Code } from "../../lang/index.js";
import { InputError } from "../../support/index.js";
import {
  catchRejection,
  decodeTransaction,
  type Hex,
  parseBytes,
  type Quantity,
  Rejection,
  type TransactionField,
  type TxType,
  type UserTransactionFields,
} from "../../types/index.js";
import type { Blob } from "./blobs.js";
import type { SpecsOf } from "./described-values.js";
import type { Eoa } from "./eoa.js";
import type { ReceiptSpec } from "./post.js";
import type { OutputCheck } from "./resolved.js";
import { type AddressLike, type ExpectedException, keysOf, type Word } from "./values.js";

export interface AccessListSpec {
  readonly address: AddressLike;
  readonly storageKeys?: readonly Word[];
}

/** An EIP-7702 authorization. `v`, `r` and `s` replace those of the signature; with no `signer`, all are needed. */
export interface AuthorizationSpec {
  /** Where the signer's account delegates to. */
  readonly address: AddressLike;
  readonly signer?: Eoa;
  /** The default is 0: any chain. */
  readonly chainId?: Quantity;
  /** The default is the nonce that the signer has when the authorization is applied. */
  readonly nonce?: Quantity;
  readonly v?: Quantity;
  readonly r?: Quantity;
  readonly s?: Quantity;
  /** Corrupts the encoding. Both the authorization and its transaction are signed as they then are. */
  readonly rlpModifier?: RlpModifier<"chainId" | "address" | "nonce" | "v" | "r" | "s">;
}

type OwnFieldSpecs = SpecsOf<Omit<UserTransactionFields, TransactionField | "sender">>;

/** An RLP item as it is to be encoded: bytes, an integer, or a list. */
type RawItem = Hex | Uint8Array | bigint | number | readonly RawItem[];

/** Items that replace fields. `null` drops the field, and `extra` adds items at the end. */
type RlpModifier<Field extends string> = { readonly [Name in Field]?: RawItem | null } & {
  readonly extra?: readonly RawItem[];
};

export interface TransactionSpec extends OwnFieldSpecs {
  /** By default the lowest type that has all the fields given. */
  readonly type?: TxType;
  readonly sender?: Eoa;
  /** In place of `sender`. */
  readonly secretKey?: Hex;
  /** `null` creates a contract. */
  readonly to?: AddressLike | null;
  readonly value?: Quantity;
  readonly data?: Code;
  /** By default the transaction's share of the block, up to the fork's cap. */
  readonly gasLimit?: Quantity;
  /** Sets the gas limit to the execution cap plus this much gas for state (EIP-8037). */
  readonly stateGasReservoir?: Quantity;
  /** By default the sender's next nonce. */
  readonly nonce?: Quantity;
  readonly chainId?: Quantity;
  /** Whether a legacy transaction is signed with EIP-155. By default it is, where the fork has it. */
  readonly protected?: boolean;
  readonly gasPrice?: Quantity;
  readonly maxFeePerGas?: Quantity;
  readonly maxPriorityFeePerGas?: Quantity;
  readonly accessList?: readonly AccessListSpec[];
  readonly maxFeePerBlobGas?: Quantity;
  readonly blobVersionedHashes?: readonly Word[];
  /** Real blobs, whose hashes are the default for `blobVersionedHashes`. */
  readonly blobs?: readonly Blob[];
  /** Encodes the transaction with its `blobs`, as it travels between nodes. No block may hold that form. */
  readonly wrappedBlobTransaction?: boolean;
  readonly authorizationList?: readonly AuthorizationSpec[];
  /** These three replace the values of the signature. */
  readonly v?: Quantity;
  readonly r?: Quantity;
  readonly s?: Quantity;
  /** Corrupts the encoding after signing. */
  readonly rlpModifier?: RlpModifier<TransactionField | keyof UserTransactionFields | "v" | "r" | "s">;
  /** The transaction must be rejected for this reason. */
  readonly error?: ExpectedException;
  readonly expectedReceipt?: ReceiptSpec;
  /** What the transaction returns or reverts with, or a function that says what is wrong with it. */
  readonly expectedOutput?: Code | OutputCheck;
}

/** A signed transaction of another library, such as @ethereumjs/tx. */
export interface SerializableTransaction {
  serialize(): Uint8Array;
}

/** The fields of a transaction that is signed already, to which expectations can be added. */
export function signedTransaction(tx: SerializableTransaction | Hex | Uint8Array): TransactionSpec {
  const bytes = parseBytes(typeof tx === "object" && "serialize" in tx ? tx.serialize() : tx, "signedTransaction");
  const decoded = catchRejection(() => decodeTransaction(bytes));
  if (decoded instanceof Rejection) throw new InputError(`signedTransaction: ${decoded.detail}`);
  const authorizationList = decoded.authorizationList?.map(({ yParity, ...fields }) => ({ ...fields, v: yParity }));
  const { chainId, ...fields } = decoded;
  const protection = chainId === undefined ? { protected: false } : { chainId, protected: true };
  return { ...fields, ...(authorizationList && { authorizationList }), ...protection };
}

export const TRANSACTION_KEYS = keysOf<Omit<TransactionSpec, keyof OwnFieldSpecs>>({
  type: true,
  sender: true,
  secretKey: true,
  to: true,
  value: true,
  data: true,
  gasLimit: true,
  stateGasReservoir: true,
  nonce: true,
  chainId: true,
  protected: true,
  gasPrice: true,
  maxFeePerGas: true,
  maxPriorityFeePerGas: true,
  accessList: true,
  maxFeePerBlobGas: true,
  blobVersionedHashes: true,
  blobs: true,
  wrappedBlobTransaction: true,
  authorizationList: true,
  v: true,
  r: true,
  s: true,
  rlpModifier: true,
  error: true,
  expectedReceipt: true,
  expectedOutput: true,
});
