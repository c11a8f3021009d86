/** Checks the fields, parameters and transaction types of an EIP. `eip` is its name, for errors at run time. */
import { badValue, checkKeys, didYouMean, InputError, parseList, parseObject } from "../../support/index.js";
import {
  checkShape,
  type Field,
  FRONTIER_HEADER_FIELDS,
  fitsShape,
  isScalarShape,
  nameOfField,
  parseAddress,
  parseValue,
  type Scalar,
  type Shape,
  STANDARD_FIELDS,
} from "../../types/index.js";
import type {
  BodyFieldDefinition,
  CheckDefinition,
  EngineDefinition,
  HeaderFieldDefinition,
  PayloadParameterDefinition,
  TxTypeDefinition,
} from "../definitions.js";
import { checkCount, checkFlag, guarded, withGuards } from "./values.js";

/** Keys that specs, fixtures and payloads use beside the fields of a block. */
const BLOCK_KEYS = `baseFee blockAccessList blockHash blockHeader blockNumber blocknumber engineApiErrorCode exception
  executeInvalidTransaction expectedBlockAccessList expectedPayloadStatus expectedPostState feeRecipient hash headerVerify
  logsBloom ommers parentRules prevRandao receipts receiptsRoot requests rlp rlpModifier transactions txs uncleHeaders`;
const TAKEN_IN_BLOCKS = [...BLOCK_KEYS.split(/\s+/), ...FRONTIER_HEADER_FIELDS];
const TAKEN_IN_TRANSACTIONS = `type v r s blobs error expectedOutput expectedReceipt protected rlpModifier secretKey
  stateGasReservoir wrappedBlobTransaction chainId nonce gasPrice maxPriorityFeePerGas maxFeePerGas gasLimit to value data
  accessList maxFeePerBlobGas blobVersionedHashes`.split(/\s+/);

/** Returns the field's name in messages. */
function checkField(definition: Field, kind: string, keys: readonly string[], taken: readonly string[]): string {
  const { name } = parseObject(definition, kind);
  if (typeof name !== "string" || !/^[a-z][A-Za-z0-9]*$/.test(name)) {
    throw badValue(`${kind} name`, "a name in camel case", name);
  }
  const field = `${kind} ${name}`;
  if (taken.includes(name)) throw new InputError(`${field}: that name has a meaning already; choose another`);
  checkKeys(definition, ["name", "shape", ...keys], field);
  checkShape(definition.shape, `${field}: shape`);
  return field;
}

function checkException(name: unknown, field: string): void {
  if (typeof name !== "string" || !/^(Transaction|Block)Exception\.[A-Z0-9_]+$/.test(name)) {
    throw badValue(field, 'a name such as "TransactionException.EXPIRED" or "BlockException.WRONG_EPOCH"', name);
  }
}

const readerOf = (shape: Shape) => (value: unknown, field: string) => parseValue(shape, value, field);

export function resolveHeaderField(definition: HeaderFieldDefinition, eip: string): HeaderFieldDefinition {
  const sources = ["fromParent", "fromBody", "fromResult"] as const;
  const keys = [...sources, "fromPayload", "default", "exception", "envKey", "replaces"];
  // The VM reads every other field of Frontier's.
  const taken = TAKEN_IN_BLOCKS.filter((name) => name !== "bloom");
  const field = checkField(definition, "header field", keys, taken);
  const { shape, exception, fromPayload, fromResult } = definition;
  if (!isScalarShape(shape)) throw badValue(`${field}: shape`, "an integer or bytes", shape);
  const given = sources.filter((source) => definition[source] !== undefined);
  if (given.length > 1) throw new InputError(`${field}: give only one of ${given.join(" and ")}`);
  if (given.length > 0) checkException(exception, `${field}: exception`);
  else if (exception !== undefined) throw new InputError(`${field}: an input cannot be wrong, so it has no exception`);
  if (!fromResult && (fromPayload || definition.name === "bloom")) throw new InputError(`${field}: needs fromResult`);
  const read = readerOf(shape);
  const initial = definition.default === undefined ? undefined : read(definition.default, `${field}: default`);
  if (!fitsShape(shape, initial)) throw badValue(`${field}: default`, `a ${shape}`, initial);
  return withGuards({ ...definition, default: initial as Scalar | undefined }, `${eip}: ${field}`, {
    fromParent: read,
    fromBody: read,
    fromResult: read,
    fromPayload: read,
  });
}

export function resolveBodyField(definition: BodyFieldDefinition, eip: string): BodyFieldDefinition {
  const field = checkField(definition, "body field", ["fromTest"], TAKEN_IN_BLOCKS);
  return withGuards(definition, `${eip}: ${field}`, { fromTest: undefined });
}

export function resolvePayloadParameter(definition: PayloadParameterDefinition, eip: string) {
  const field = checkField(definition, "payload parameter", ["position", "fromResult", "status"], TAKEN_IN_BLOCKS);
  if (checkCount(definition.position, `${field}: position`) === 0) {
    throw new InputError(`${field}: position 0 is the payload itself`);
  }
  const flags = Object.entries(parseObject(definition.status ?? {}, `${field}: status`)).map(([name, flag]) => [
    name,
    guarded(`${eip}: ${field}: status ${name}`, flag as () => boolean, checkFlag),
  ]);
  const checked: PayloadParameterDefinition = { ...definition, status: Object.fromEntries(flags) };
  return withGuards(checked, `${eip}: ${field}`, { fromResult: readerOf(definition.shape) });
}

export function checkEngine(engine: EngineDefinition): void {
  const methods = ["newPayload", "forkchoiceUpdated", "getPayload"] as const;
  checkKeys(engine, [...methods, "needs"], "engine");
  for (const method of methods) checkCount(engine[method] ?? 0, `engine.${method}`);
  parseList(engine.needs ?? [], "engine.needs", String);
}

export function resolveCheck(definition: CheckDefinition, eip: string): CheckDefinition {
  checkException(parseObject(definition, "check").exception, "check: exception");
  const field = `check ${definition.exception}`;
  checkKeys(definition, ["exception", "reason", "rejectsTransaction", "rejectsInclusion", "rejectsBlock"], field);
  return withGuards(definition, `${eip}: ${field}`, {
    rejectsTransaction: checkFlag,
    rejectsInclusion: checkFlag,
    rejectsBlock: checkFlag,
  });
}

function readOutcome(value: unknown, field: string) {
  const outcome = parseObject(value, field);
  checkKeys(outcome, ["success", "payer", "receipt"], field);
  checkFlag(outcome.success, `${field}: success`);
  return {
    ...outcome,
    payer: outcome.payer === undefined ? undefined : parseAddress(outcome.payer, `${field}: payer`),
  };
}

function readImplied(value: unknown, field: string) {
  const implied = parseObject(value, field);
  checkKeys(implied, STANDARD_FIELDS, field);
  for (const [name, member] of Object.entries(implied)) {
    if (typeof member === "number") throw badValue(`${field}: ${name}`, "a bigint", member);
  }
  return implied;
}

/** EIP-2718 leaves the bytes above this to legacy transactions. */
const MAX_TYPE = 0x7f;

export function resolveTxType(definition: TxTypeDefinition, eip: string): TxTypeDefinition {
  const field = `transaction type ${checkCount(definition.type, "transaction type", MAX_TYPE)}`;
  if (definition.type === 0) throw new InputError(`${field}: that is the legacy type, which has no prefix`);
  checkKeys(definition, ["type", "fields", "sender", "implies", "beforeCall", "execute", "receipt", "replaces"], field);
  const fields = parseList(definition.fields, `${field}: fields`, (item) => {
    const member = item as TxTypeDefinition["fields"][number];
    if (typeof member !== "string") {
      const name = checkField(member, `${field}: field`, ["fromTest", "exception"], TAKEN_IN_TRANSACTIONS);
      if (member.exception !== undefined) checkException(member.exception, `${name}: exception`);
      return withGuards(member, `${eip}: ${name}`, { fromTest: undefined });
    }
    if (STANDARD_FIELDS.includes(member)) return member;
    throw new InputError(`${field}: no standard field "${member}".${didYouMean(member, STANDARD_FIELDS)}`);
  });
  const repeated = fields.map(nameOfField).find((name, index, names) => names.indexOf(name) !== index);
  if (repeated) throw new InputError(`${field}: the field ${repeated} is listed twice`);
  if (definition.beforeCall && definition.execute)
    throw new InputError(`${field}: give beforeCall or execute, not both`);
  if (definition.receipt !== undefined)
    checkShape(parseObject(definition.receipt, `${field}: receipt`), `${field}: receipt`);
  return withGuards<TxTypeDefinition>({ ...definition, fields }, `${eip}: ${field}`, {
    sender: parseAddress,
    implies: readImplied,
    beforeCall: undefined,
    execute: readOutcome,
  });
}
