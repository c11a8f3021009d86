/** Applies the defaults of a transaction, and signs it. */
import type { Fork } from "../../forks/index.js";
import { codeToBytes } from "../../lang/index.js";
import { badValue, InputError, parseBoolean, parseList } from "../../support/index.js";
import {
  type AccessListEntry,
  type Address,
  allFormats,
  bytesToHex,
  catchRejection,
  decodeTransaction,
  EMPTY_BYTES,
  encodedFields,
  encodeTransaction,
  findFormat,
  formatOfTransaction,
  type Hash,
  nameOfField,
  ownFields,
  parseQuantity,
  Rejection,
  sha256,
  signTransaction,
  type TransactionField,
  type TransactionFormat,
  transactionOfFields,
  type UnsignedTransaction,
} from "../../types/index.js";
import { parseEoa, resolveAuthorization } from "./authorization.js";
import { parseBlob } from "./blobs.js";
import { Eoa } from "./eoa.js";
import type { Nonces } from "./nonces.js";
import { completeOwnFields, plainOwnFields } from "./own-fields.js";
import { parseExpectedOutput, parseExpectedReceipt } from "./post.js";
import type { ResolvedTransaction } from "./resolved.js";
import { type AccessListSpec, TRANSACTION_KEYS, type TransactionSpec } from "./transaction.js";
import { isModified, modifiedEncoding, wrappedEncoding } from "./transaction-encoding.js";
import { checkSpec, ifGiven, parseAddressLike, parseExceptions, parseWordHash } from "./values.js";

/** What a transaction's defaults depend on. */
export interface TransactionContext {
  /** The plain fork of the transaction's block. */
  readonly fork: Fork;
  readonly chainId: bigint;
  readonly nonces: Nonces;
  /** The gas that the block's transactions share. */
  readonly gas: bigint;
  /** The prices that the test asked for, which default fees must cover. */
  readonly baseFee?: bigint;
  readonly blobBaseFee?: bigint;
}

const DEFAULT_KEY = "0x45a915e4d060149eb4365960e6a7a45f334393093061116b197e3240065ff2d8";
const DEFAULT_RECIPIENT: Address = "0x00000000000000000000000000000000000000aa";
const DEFAULT_BLOB_HASH: Hash = `0x01${"00".repeat(31)}`;

/** The keys that only some types have, highest type first, with the lowest type that has each. */
const TYPED_KEYS = [
  ["authorizationList", 4],
  ["blobs", 3],
  ["blobVersionedHashes", 3],
  ["maxFeePerBlobGas", 3],
  ["maxFeePerGas", 2],
  ["maxPriorityFeePerGas", 2],
  ["accessList", 1],
  ["gasPrice", 0],
] as const;

function atLeast(value: bigint, least = 0n): bigint {
  return value > least ? value : least;
}

/** The keys that every built-in type has. */
const COMMON_KEYS = ["nonce", "gasLimit", "to", "value", "data", "v", "r", "s"] as const;

type TypedKey = readonly [key: string, type: number];

/** The fields that types describe themselves, of the fork's types first. */
function ownKeys({ rules }: Fork): TypedKey[] {
  const formats = [...rules.txFormats.values(), ...allFormats(rules.txFormats)];
  const keys = formats.flatMap((format) => ownFields(format).map(({ name }) => [name, format.type] as const));
  return keys.filter(([key]) => key !== "sender");
}

function formatOf(spec: TransactionSpec, field: string, fork: Fork, own: readonly TypedKey[]): TransactionFormat {
  const { txFormats } = fork.rules;
  const isGiven = (key: string) => (spec as Record<string, unknown>)[key] !== undefined;
  const given = [...own, ...TYPED_KEYS].filter(([key]) => isGiven(key));
  const type = spec.type ?? given[0]?.[1] ?? 0;
  const format = findFormat(type, txFormats);
  if (!format) throw badValue(`${field}.type`, `a transaction type, 0 to ${allFormats(txFormats).at(-1)?.type}`, type);
  const names = encodedFields(format).map(nameOfField);
  for (const key of [...given.map(([name]) => name), ...COMMON_KEYS.filter(isGiven)]) {
    if (!names.includes(key === "blobs" ? "blobVersionedHashes" : key)) {
      const cause = spec.type === undefined ? `, which ${given[0]?.[0]} implies,` : "";
      throw new InputError(`${field}.${key}: a transaction of type ${type}${cause} has no such field`);
    }
  }
  return format;
}

/** A type that names its sender may have a contract there. Then whatever else it signs needs a key of its own. */
function signerOf(spec: TransactionSpec, field: string, format: TransactionFormat): Eoa {
  const isNamed = !(spec.sender instanceof Eoa) && ownFields(format).some(({ name }) => name === "sender");
  if (spec.sender === undefined || isNamed) return new Eoa(spec.secretKey ?? DEFAULT_KEY);
  if (spec.secretKey !== undefined) throw new InputError(`${field}: give sender or secretKey, not both`);
  return parseEoa(spec.sender, `${field}.sender`);
}

function parseAccessListEntry(value: unknown, field: string): AccessListEntry {
  checkSpec(value, ["address", "storageKeys"], field);
  const { address, storageKeys = [] } = value as AccessListSpec;
  return {
    address: parseAddressLike(address, `${field}.address`),
    storageKeys: parseList(storageKeys, `${field}.storageKeys`, parseWordHash),
  };
}

function explicitGasLimit(spec: TransactionSpec, field: string, fork: Fork): bigint | undefined {
  const gasLimit = ifGiven(spec.gasLimit, `${field}.gasLimit`, parseQuantity);
  const reservoir = ifGiven(spec.stateGasReservoir, `${field}.stateGasReservoir`, parseQuantity);
  if (reservoir === undefined) return gasLimit;
  if (gasLimit !== undefined) throw new InputError(`${field}: give gasLimit or stateGasReservoir, not both`);
  if (!fork.rules.separateStateGas) throw new InputError(`${field}.stateGasReservoir: ${fork} has no state gas`);
  return BigInt(fork.limits().txGas) + reservoir;
}

/** The gas limit of each transaction that has none: an equal share of what the others leave, up to the cap. */
function gasShare(limits: readonly (bigint | undefined)[], { fork, gas }: TransactionContext, field: string): bigint {
  const sharers = limits.filter((limit) => limit === undefined).length;
  if (sharers === 0) return 0n;
  const left = limits.reduce<bigint>((rest, limit) => rest - (limit ?? 0n), gas);
  if (left <= 0n) {
    throw new InputError(`${field}: the gas limits given fill the block, so every transaction needs a gasLimit`);
  }
  const { txGas, txTotalGas } = fork.limits();
  const cap = fork.rules.separateStateGas ? txTotalGas : txGas;
  const share = left / BigInt(sharers);
  return share > cap ? BigInt(cap) : share;
}

function unsignedTransaction(
  spec: TransactionSpec,
  field: string,
  { format, sender, gasLimit }: { format: TransactionFormat; sender: Eoa; gasLimit: bigint },
  { fork, chainId, nonces, baseFee, blobBaseFee }: TransactionContext,
): UnsignedTransaction {
  const { type } = format;
  const tx: Record<string, unknown> = { type, ...plainOwnFields(format, spec, field, sender) };
  const quantity = (key: keyof TransactionSpec) => ifGiven(spec[key], `${field}.${key}`, parseQuantity);
  const from = format.sender?.(tx) ?? sender.address;
  const nonce = quantity("nonce") ?? nonces.of(from);
  if (format.fields.includes("nonce")) nonces.use(from, nonce);
  const readers: Record<TransactionField, () => unknown> = {
    chainId: () => quantity("chainId") ?? chainId,
    nonce: () => nonce,
    gasPrice: () => quantity("gasPrice") ?? atLeast(10n, baseFee),
    maxPriorityFeePerGas: () => quantity("maxPriorityFeePerGas") ?? 0n,
    maxFeePerGas: () => quantity("maxFeePerGas") ?? atLeast(atLeast(7n, baseFee), quantity("maxPriorityFeePerGas")),
    gasLimit: () => gasLimit,
    to: () => (spec.to === null ? null : parseAddressLike(spec.to ?? DEFAULT_RECIPIENT, `${field}.to`)),
    value: () => quantity("value") ?? 0n,
    data: () => ifGiven(spec.data, `${field}.data`, codeToBytes) ?? EMPTY_BYTES,
    accessList: () => parseList(spec.accessList ?? [], `${field}.accessList`, parseAccessListEntry),
    maxFeePerBlobGas: () => quantity("maxFeePerBlobGas") ?? atLeast(1n, blobBaseFee),
    blobVersionedHashes: () => {
      const blobs = ifGiven(spec.blobs, `${field}.blobs`, (list, name) => parseList(list, name, parseBlob));
      const hashes = spec.blobVersionedHashes ?? blobs?.map((blob) => blob.versionedHash) ?? [DEFAULT_BLOB_HASH];
      return parseList(hashes, `${field}.blobVersionedHashes`, parseWordHash);
    },
    authorizationList: () => {
      const list = spec.authorizationList ?? [
        { address: DEFAULT_RECIPIENT, signer: new Eoa(bytesToHex(sha256(`authority of ${sender.key}`))) },
      ];
      return parseList(list, `${field}.authorizationList`, (item, name) =>
        resolveAuthorization(item, name, chainId, nonces),
      );
    },
  };
  for (const name of format.fields) if (typeof name === "string") tx[name] = readers[name]();
  completeOwnFields(format, spec, field, { fields: tx, signer: sender, chainId, nonces });
  const isProtected = ifGiven(spec.protected, `${field}.protected`, parseBoolean);
  if (isProtected === false && (type !== 0 || spec.chainId !== undefined)) {
    throw new InputError(`${field}.protected: only a legacy transaction with no chainId can be unprotected`);
  }
  if (type === 0 && (isProtected ?? (fork.rules.replayProtection || spec.chainId !== undefined))) {
    tx.chainId = readers.chainId();
  }
  return transactionOfFields(format, tx);
}

function resolveTransaction(
  spec: TransactionSpec,
  field: string,
  { format, gasLimit }: { format: TransactionFormat; gasLimit: bigint },
  context: TransactionContext,
): ResolvedTransaction {
  const error = parseExceptions(spec.error, `${field}.error`);
  const expectedReceipt = ifGiven(spec.expectedReceipt, `${field}.expectedReceipt`, parseExpectedReceipt);
  const expectedOutput = ifGiven(spec.expectedOutput, `${field}.expectedOutput`, parseExpectedOutput);
  if ((expectedReceipt || expectedOutput) && error.length > 0) {
    throw new InputError(`${field}: a rejected transaction has no receipt and no output to compare`);
  }
  const sender = signerOf(spec, field, format);
  const unsigned = context.nonces.attempt(error.length === 0, (nonces) =>
    unsignedTransaction(spec, field, { format, sender, gasLimit }, { ...context, nonces }),
  );
  let signed = signTransaction(unsigned, sender.key);
  const overrides = (["v", "r", "s"] as const).filter((key) => spec[key] !== undefined);
  for (const key of overrides) signed = { ...signed, [key]: parseQuantity(spec[key], `${field}.${key}`) };

  let bytes = encodeTransaction(signed);
  const isCorrupted = isModified(spec);
  if (isCorrupted) {
    bytes = modifiedEncoding(signed, spec, sender.key, field);
    const decoded = catchRejection(() => decodeTransaction(bytes, context.fork.rules.txFormats));
    if (!(decoded instanceof Rejection)) signed = decoded;
  }
  if (ifGiven(spec.wrappedBlobTransaction, `${field}.wrappedBlobTransaction`, parseBoolean)) {
    if (!spec.blobs || isCorrupted) throw new InputError(`${field}: wrapping needs blobs, and no rlpModifier`);
    bytes = wrappedEncoding(signed, spec.blobs);
  }
  const defaulted = new Set<string>(
    ["chainId", ...formatOfTransaction(signed).fields.map(nameOfField)].filter(
      (key) => (spec as Record<string, unknown>)[key] === undefined,
    ),
  );
  if (spec.stateGasReservoir !== undefined) defaulted.delete("gasLimit");
  const secretKey = overrides.length > 0 || isCorrupted || format.sender ? undefined : sender.key;
  return { signed, bytes, secretKey, defaulted, error, expectedReceipt, expectedOutput };
}

/** The transactions of one block. `fieldOf` names each in errors. */
export function resolveTransactions(
  values: readonly unknown[],
  fieldOf: (index: number) => string,
  context: TransactionContext,
): ResolvedTransaction[] {
  const own = ownKeys(context.fork);
  const keys = [...TRANSACTION_KEYS, ...own.map(([key]) => key)];
  const specs = values.map((value, index) => {
    checkSpec(value, keys, fieldOf(index));
    return value as TransactionSpec;
  });
  const limits = specs.map((spec, index) => explicitGasLimit(spec, fieldOf(index), context.fork));
  const share = gasShare(limits, context, fieldOf(limits.indexOf(undefined)));
  return specs.map((spec, index) => {
    const format = formatOf(spec, fieldOf(index), context.fork, own);
    return resolveTransaction(spec, fieldOf(index), { format, gasLimit: limits[index] ?? share }, context);
  });
}
