/** Transactions of every type. Encoding and signing accept any field values, so that invalid ones can be made. */
import { type Address, concatBytes, EMPTY_BYTES, type Hash, type Hex, ZERO_ADDRESS } from "./bytes.js";
import { keccak256, keccakHash } from "./hashing.js";
import { addressOfKey, recoverAddress, type Signature, sign } from "./keys.js";
import { EncodedRlp, encodeRlp, type RlpInput } from "./rlp.js";
import { fieldOf, valueRlp } from "./shapes.js";
import { formatOfTransaction, markFormat, type TransactionFormat } from "./transaction-formats.js";

/** Add a key for each transaction type of your own, by module augmentation: `5: true`. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be augmented
export interface UserTxTypes {}

/** Add a key for each field of your transaction types, with the type of its value: `expiry: bigint`. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be augmented
export interface UserTransactionFields {}

export type TxType = 0 | 1 | 2 | 3 | 4 | Extract<keyof UserTxTypes, number>;

export interface AccessListEntry {
  readonly address: Address;
  readonly storageKeys: readonly Hash[];
}

export interface UnsignedAuthorization {
  readonly chainId: bigint;
  readonly address: Address;
  readonly nonce: bigint;
}

export interface Authorization extends UnsignedAuthorization, Signature {}

/** A field that the transaction's type lacks is absent. */
export interface UnsignedTransaction {
  readonly type: TxType;
  /** Absent from a legacy transaction that is signed without EIP-155. */
  readonly chainId?: bigint;
  readonly nonce: bigint;
  readonly gasPrice?: bigint;
  readonly maxPriorityFeePerGas?: bigint;
  readonly maxFeePerGas?: bigint;
  readonly gasLimit: bigint;
  readonly to: Address | null;
  readonly value: bigint;
  readonly data: Uint8Array;
  readonly accessList?: readonly AccessListEntry[];
  readonly maxFeePerBlobGas?: bigint;
  readonly blobVersionedHashes?: readonly Hash[];
  readonly authorizationList?: readonly Authorization[];
}

export interface Transaction extends UnsignedTransaction {
  /** As encoded: 27 and up in a legacy transaction, the parity otherwise. */
  readonly v: bigint;
  readonly r: bigint;
  readonly s: bigint;
}

/** What the VM takes a type to mean by a standard field that it neither encodes nor implies. */
const UNSTATED = { nonce: 0n, gasLimit: 0n, to: ZERO_ADDRESS, value: 0n, data: EMPTY_BYTES };
const NO_SIGNATURE = { v: 0n, r: 0n, s: 0n };

/** A transaction, from the values of its format's fields. */
export function transactionOfFields<Tx extends UnsignedTransaction = UnsignedTransaction>(
  format: TransactionFormat,
  fields: Record<string, unknown>,
): Tx {
  fields.type = format.type;
  markFormat(fields, format);
  const isComplete = !format.sender && !format.implies && Object.keys(UNSTATED).every((name) => name in fields);
  if (isComplete) return fields as Tx;
  const stated = { ...UNSTATED, ...(format.sender && NO_SIGNATURE), ...fields };
  return { ...stated, ...format.implies?.(stated), ...fields } as unknown as Tx;
}

function unsignedFields(tx: UnsignedTransaction): RlpInput[] {
  return formatOfTransaction(tx).fields.map((field): RlpInput => {
    if (typeof field !== "string") return valueRlp(fieldOf(tx, field.name) ?? null);
    switch (field) {
      case "accessList":
        return (tx.accessList ?? []).map((entry) => [entry.address, entry.storageKeys]);
      case "authorizationList":
        return (tx.authorizationList ?? []).map((a) => [a.chainId, a.address, a.nonce, a.yParity, a.r, a.s]);
      case "blobVersionedHashes":
        return tx.blobVersionedHashes ?? [];
      default:
        return tx[field] ?? EMPTY_BYTES;
    }
  });
}

/** The EIP-2718 envelope, which transactions and receipts share. */
export function withTypePrefix(type: number, payload: Uint8Array): Uint8Array {
  return type === 0 ? payload : concatBytes([Uint8Array.of(type), payload]);
}

const encodings = new WeakMap<Transaction, Uint8Array>();

export function encodeTransaction(tx: Transaction): Uint8Array {
  let encoded = encodings.get(tx);
  if (encoded === undefined) {
    const fields = unsignedFields(tx);
    if (!formatOfTransaction(tx).sender) fields.push(tx.v, tx.r, tx.s);
    encoded = withTypePrefix(tx.type, encodeRlp(fields));
    encodings.set(tx, encoded);
  }
  return encoded;
}

/** Transactions as a block body lists them: legacy ones as lists, typed ones as byte strings. */
export function transactionListRlp(txs: readonly Transaction[]): RlpInput {
  return txs.map((tx) => (tx.type === 0 ? new EncodedRlp(encodeTransaction(tx)) : encodeTransaction(tx)));
}

export function transactionHash(tx: Transaction): Hash {
  return keccakHash(encodeTransaction(tx));
}

/** What the sender signs: the type, and every field but the signature. */
export function signingDigest(tx: UnsignedTransaction): Uint8Array {
  const fields = unsignedFields(tx);
  if (tx.type === 0 && tx.chainId !== undefined) fields.push(tx.chainId, 0, 0);
  return keccak256(withTypePrefix(tx.type, encodeRlp(fields)));
}

/** What is added to the parity to give `v`. */
function parityOffset(tx: UnsignedTransaction): bigint {
  if (tx.type !== 0) return 0n;
  return tx.chainId === undefined ? 27n : 35n + 2n * tx.chainId;
}

/** The chain id that a legacy transaction's `v` carries (EIP-155), if any. */
export function chainIdOfV(v: bigint): bigint | undefined {
  return v >= 35n ? (v - 35n) / 2n : undefined;
}

export function transactionSignature(tx: Transaction): Signature {
  return { yParity: tx.v - parityOffset(tx), r: tx.r, s: tx.s };
}

// Signing records the signer, which spares a recovery. A changed copy is another object, and is recovered.
const signers = new WeakMap<Transaction | Authorization, Address | undefined>();

/** A type that has no signature is left as it is. */
export function signTransaction(tx: UnsignedTransaction, secretKey: Hex): Transaction {
  if (formatOfTransaction(tx).sender) return { ...tx, ...NO_SIGNATURE };
  const signer = addressOfKey(secretKey);
  const { yParity, r, s } = sign(signingDigest(tx), secretKey);
  const signed = Object.assign({}, tx, { v: yParity + parityOffset(tx), r, s });
  signers.set(signed, signer);
  return signed;
}

/** A transaction that counts as sent by `sender`, whose key is not known. Its encoding does not carry that. */
export function withSender(tx: UnsignedTransaction, sender: Address): Transaction {
  const sent = { ...tx, v: parityOffset(tx), r: 1n, s: 1n };
  signers.set(sent, sender);
  return sent;
}

/** The signer, or undefined when the signature fits no key. A high `s` is the caller's to refuse. */
export function transactionSender(tx: Transaction): Address | undefined {
  if (!signers.has(tx)) {
    signers.set(
      tx,
      formatOfTransaction(tx).sender?.(tx) ?? recoverAddress(signingDigest(tx), transactionSignature(tx)),
    );
  }
  return signers.get(tx);
}

/** The byte before what an authority signs (EIP-7702). */
export const AUTHORIZATION_MAGIC = 0x05;

function authorizationDigest({ chainId, address, nonce }: UnsignedAuthorization): Uint8Array {
  return keccak256(withTypePrefix(AUTHORIZATION_MAGIC, encodeRlp([chainId, address, nonce])));
}

export function signAuthorization(authorization: UnsignedAuthorization, secretKey: Hex): Authorization {
  const signer = addressOfKey(secretKey);
  const signed = { ...authorization, ...sign(authorizationDigest(authorization), secretKey) };
  signers.set(signed, signer);
  return signed;
}

export function authorizationSigner(authorization: Authorization): Address | undefined {
  if (!signers.has(authorization)) {
    signers.set(authorization, recoverAddress(authorizationDigest(authorization), authorization));
  }
  return signers.get(authorization);
}

/** The most that the transaction pays for a unit of gas, whatever its type. */
export function feeCap(tx: UnsignedTransaction): bigint {
  return tx.maxFeePerGas ?? tx.gasPrice ?? 0n;
}
