/** Reads the `txs` that geth's `evm t8n` takes. */

import { unsignedTransactionFromJson } from "../../fixtures/index.js";
import { messageOf, parseList, parseObject } from "../../support/index.js";
import {
  allFormats,
  catchRejection,
  chainIdOfV,
  decodeRlp,
  formatOfTransaction,
  ownFields,
  parseBytes,
  parseHash,
  parseQuantity,
  type Rejection,
  type RlpItem,
  STANDARD_FIELDS,
  signTransaction,
  type Transaction,
  type TransactionFormats,
  type TxType,
  transactionFromRlp,
} from "../../types/index.js";
import { RlpError, readFields, type Tolerate } from "./geth-json.js";

const FIELDS = [
  ...STANDARD_FIELDS,
  ...(["type", "gas", "input", "v", "yParity", "r", "s", "secretKey", "protected"] as const),
];
type Fields = Partial<Record<(typeof FIELDS)[number], unknown>>;

/** The fields that geth demands, among those that have a default or another name here. */
function demandedFields(json: Fields, type: TxType): (keyof Fields)[] {
  const names: (keyof Fields)[] = ["gas", "input", "r", "s"];
  if (type === 0 || json.yParity === undefined) names.push("v");
  if (type > 0) names.push("type", "chainId");
  if (type === 3 || type === 4) names.push("to", type === 3 ? "blobVersionedHashes" : "authorizationList");
  return names;
}

interface Reading {
  readonly chainId: bigint;
  /** The fork's. */
  readonly formats?: TransactionFormats;
  readonly tolerate?: Tolerate;
}

/** Senders are always recovered: a `sender` field is ignored. */
function readTransaction(value: unknown, field: string, { chainId, formats, tolerate }: Reading): Transaction {
  const ownNames = allFormats(formats)
    .flatMap(ownFields)
    .map(({ name }) => name);
  const json: Fields = readFields(value, field, [...FIELDS, ...ownNames]);
  // With no type geth reads a legacy transaction, whatever else is there. That needs a gas price.
  const type = json.type ?? (json.gasPrice === undefined ? undefined : 0);
  const fields = { chainId, ...json, type, gasLimit: json.gas ?? json.gasLimit, data: json.input ?? json.data };
  const unsigned = unsignedTransactionFromJson(fields, field, formats);
  if (formatOfTransaction(unsigned).sender) return unsigned as Transaction;
  const isLegacy = unsigned.type === 0;
  for (const name of demandedFields(json, unsigned.type)) {
    if (json[name] === undefined) tolerate?.(`${field}.${name} is missing`);
  }
  if (parseObject(value, field).type === null) tolerate?.(`${field}.type is null`);
  const part = (key: keyof Fields) => parseQuantity(json[key] ?? 0, `${field}.${key}`);
  const [v, r, s] = [part(json.v === undefined ? "yParity" : "v"), part("r"), part("s")];
  if (!isLegacy && json.yParity !== undefined && part("yParity") !== v) tolerate?.(`${field}: v and yParity differ`);
  if (json.secretKey === undefined || v + r + s !== 0n)
    return { ...unsigned, ...(isLegacy && { chainId: chainIdOfV(v) }), v, r, s };

  const key = parseHash(json.secretKey, `${field}.secretKey`);
  if (isLegacy) return signTransaction(json.protected === false ? unsigned : { ...unsigned, chainId }, key);
  if (json.protected === false) tolerate?.(`${field}.protected is false on a typed transaction`);
  if (unsigned.chainId !== chainId) tolerate?.(`${field}.chainId is not --state.chainid`);
  return signTransaction(unsigned, key);
}

/** From a list of objects, or from the hex of an RLP list. An item of the latter that is malformed is rejected alone. */
export function readTransactions(
  value: unknown,
  chainId: bigint,
  tolerate?: Tolerate,
  formats?: TransactionFormats,
): (Transaction | Rejection)[] {
  if (typeof value !== "string")
    return parseList(value ?? [], "txs", (item, field) => readTransaction(item, field, { chainId, formats, tolerate }));
  const bytes = parseBytes(value, "txs");
  if (bytes.length === 0) return [];
  let items: RlpItem;
  try {
    items = decodeRlp(bytes);
  } catch (error) {
    throw new RlpError(`txs: ${messageOf(error)}`);
  }
  if (!Array.isArray(items)) throw new RlpError("txs: not an RLP list");
  return items.map((item) => catchRejection(() => transactionFromRlp(item, formats)));
}
