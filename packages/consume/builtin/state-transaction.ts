/** The transaction of a state fixture, with geth's defaults for what a hand-written one leaves out. */

import {
  chainIdOf,
  checkAgreement,
  checkStated,
  type StateFixture,
  type StatePostJson,
  stateTransactionToJson,
  transactionToJson,
  unsignedTransactionFromJson,
} from "../../fixtures/index.js";
import type { Rules } from "../../forks/index.js";
import { badValue, InputError, inContext, parseObject, parseOptional } from "../../support/index.js";
import {
  addressOfKey,
  decodeTransaction,
  encodeTransaction,
  equalBytes,
  findFormat,
  isStandardFormat,
  parseAddress,
  parseBytes,
  parseHash,
  signTransaction,
  type Transaction,
  type UnsignedTransaction,
  withSender,
  ZERO_ADDRESS,
} from "../../types/index.js";

type Json = Record<string, unknown>;

/** The transaction's JSON at the case's indexes. */
function chosenFields(fixture: StateFixture, post: StatePostJson): Json {
  const json = parseObject(fixture.transaction, "transaction");
  const indexes = parseObject(post.indexes ?? {}, "indexes");
  const pick = (key: string, given: unknown) => {
    const index = given ?? 0;
    const item: unknown = Array.isArray(json[key]) ? json[key][index as number] : undefined;
    if (item === undefined) throw badValue(`transaction.${key}[${index}]`, "a value", item);
    return item;
  };
  return {
    ...json,
    chainId: json.chainId ?? chainIdOf(fixture.config),
    nonce: json.nonce || 0,
    data: pick("data", indexes.data),
    gasLimit: pick("gasLimit", indexes.gas),
    value: pick("value", indexes.value) || 0,
    accessList: json.accessLists == null ? undefined : pick("accessLists", indexes.data),
  };
}

function withFees(json: Json, hasBaseFee: boolean): Json {
  const { gasPrice, maxPriorityFeePerGas: tip } = json;
  const isLegacyPriced = [json.maxFeePerGas, tip, json.blobVersionedHashes, json.authorizationList].every(
    (v) => v == null,
  );
  const maxFeePerGas = json.maxFeePerGas ?? gasPrice ?? 0;
  if (isLegacyPriced) return { ...json, gasPrice: gasPrice ?? (hasBaseFee ? 0 : undefined) };
  const maxFeePerBlobGas = json.maxFeePerBlobGas ?? (json.blobVersionedHashes == null ? undefined : 0);
  return { ...json, maxFeePerGas, maxPriorityFeePerGas: tip ?? maxFeePerGas, maxFeePerBlobGas };
}

/** Some clients run `txbytes` and others the fields, so the two must be one transaction. */
function checkSameTransaction(fields: UnsignedTransaction, tx: Transaction): void {
  const { chainId, v, r, s } = tx;
  // An empty access list that is left out makes no difference to a client that runs the fields.
  const type = fields.type === 0 && tx.type === 1 ? 1 : fields.type;
  const stated = { ...fields, type, chainId, v, r, s } as const;
  if (equalBytes(encodeTransaction(stated), encodeTransaction(tx))) return;
  checkAgreement("transaction", transactionToJson(stated, 0n), transactionToJson(tx, 0n), "txbytes holds");
  throw new InputError("txbytes: not the transaction that the fields of `transaction` give");
}

function secretKeyOf({ transaction }: StateFixture) {
  const { secretKey } = transaction;
  return secretKey && secretKey !== "0x" ? parseHash(secretKey, "transaction.secretKey") : undefined;
}

/** The fields of a state fixture tell only the built-in types apart. */
function isOfOwnType([type = 0]: Uint8Array, { txFormats }: Rules): boolean {
  const format = findFormat(type, txFormats);
  return format !== undefined && (type > 4 || !isStandardFormat(format));
}

/** Throws a `Rejection` if `txbytes` cannot be decoded. */
export function transactionOf(fixture: StateFixture, post: StatePostJson, rules: Rules): Transaction {
  const json = chosenFields(fixture, post);
  const txbytes = parseOptional(post.txbytes, "txbytes", parseBytes);
  if (txbytes && isOfOwnType(txbytes, rules)) {
    const tx = decodeTransaction(txbytes, rules.txFormats);
    checkStated("transaction", fixture.transaction, stateTransactionToJson(tx), "txbytes holds");
    return tx;
  }
  const hasBaseFee = rules.headerFields.includes("baseFeePerGas");
  if (!txbytes?.length && !post.expectException) {
    // One set of fields may serve several forks: geth takes from it what each fork knows.
    if (!hasBaseFee && json.gasPrice != null) json.maxFeePerGas = json.maxPriorityFeePerGas = undefined;
    if (json.blobVersionedHashes == null) json.maxFeePerBlobGas = undefined;
    if (!hasBaseFee && Array.isArray(json.accessList) && json.accessList.length === 0) json.accessList = undefined;
  }
  const fields = unsignedTransactionFromJson(withFees(json, hasBaseFee), "transaction", rules.txFormats);
  if (txbytes?.length) {
    const tx = decodeTransaction(txbytes);
    checkSameTransaction(fields, tx);
    return tx;
  }
  const secretKey = secretKeyOf(fixture);
  if (secretKey) return inContext("transaction.secretKey", () => signTransaction(fields, secretKey));
  return withSender(fields, parseAddress(json.sender ?? ZERO_ADDRESS, "transaction.sender"));
}

/** Compares the fields that are no part of the encoding: who signed what. */
export function checkSigners(fixture: StateFixture, post: StatePostJson, tx: Transaction): void {
  const { sender, authorizationList, chainId } = transactionToJson(tx, chainIdOf(fixture.config));
  const derived = { ...(sender && { sender }), authorizationList, ...(tx.chainId !== undefined && { chainId }) };
  checkStated("transaction", fixture.transaction, derived, post.txbytes ? "txbytes gives" : "the signatures give");
  const secretKey = secretKeyOf(fixture);
  if (!secretKey || !sender) return;
  const owner = inContext("transaction.secretKey", () => addressOfKey(secretKey));
  checkAgreement("the address of transaction.secretKey", owner, sender, "txbytes is signed by");
}
