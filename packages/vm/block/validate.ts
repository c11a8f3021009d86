/** The checks on a block, before and after it runs. Each throws a `Rejection`. */
import {
  type BlockBody,
  type BlockResult,
  blockFieldsOf,
  type EipHeader,
  type Fork,
  type HeaderFieldDefinition,
  nextDifficulty,
  type Rules,
} from "../../forks/index.js";
import {
  type Block,
  type BlockAccessList,
  type ExceptionName,
  equalBytes,
  BlockException as Fault,
  fieldOf,
  type Hash,
  type Header,
  type HeaderField,
  headerHash,
  ommersHash,
  Rejection,
  type Scalar,
  transactionsRoot,
  valueToJson,
  ZERO_NONCE,
} from "../../types/index.js";
import { reject, rejectFor } from "../reject.js";
import type { TransitionResult } from "./transition.js";

/** A valid block and those before it. */
export interface Ancestry {
  readonly header: Header;
  readonly ommers: readonly Header[];
  readonly parent?: Ancestry;
}

export function forkOfBlock(network: Fork, { number, timestamp }: Pick<Header, "number" | "timestamp">): Fork {
  return network.forkAt({ blockNumber: number, timestamp });
}

const MAX_GAS_LIMIT = 2n ** 63n - 1n;

function comparer(rules: Rules, header: Header) {
  return <Field extends HeaderField>(
    field: Field,
    right: Header[Field],
    exception: ExceptionName,
    ...alsoKnownAs: ExceptionName[]
  ) => {
    if (header[field] !== undefined && header[field] !== right) {
      reject(rules, exception, `${field} is ${header[field]}, not ${right}`, ...alsoKnownAs);
    }
  };
}

/** Compares a field that an EIP describes with the value that the description gives, if it gives one. */
function compareDescribed(
  rules: Rules,
  header: Header,
  field: HeaderFieldDefinition,
  right: Scalar | undefined,
  ...alsoKnownAs: ExceptionName[]
): void {
  const value = fieldOf(header, field.name);
  if (right === undefined || value === undefined || value === right) return;
  if (value instanceof Uint8Array && right instanceof Uint8Array && equalBytes(value, right)) return;
  const [is, not] = [value, right].map((each) => (typeof each === "bigint" ? each : valueToJson(each)));
  reject(rules, field.exception as ExceptionName, `${field.name} is ${is}, not ${not}`, ...alsoKnownAs);
}

function checkGasLimit(rules: Rules, header: Header, parent: Header): void {
  const { gasLimit } = header;
  if (gasLimit > MAX_GAS_LIMIT)
    reject(rules, Fault.GASLIMIT_TOO_BIG, `gasLimit ${gasLimit} is above 2^63 - 1`, Fault.INVALID_GASLIMIT);
  // The first block with a base fee keeps the old limit as its target.
  const startsFeeMarket = header.baseFeePerGas !== undefined && parent.baseFeePerGas === undefined;
  const previous = parent.gasLimit * (startsFeeMarket ? BigInt(rules.gas.elasticityMultiplier) : 1n);
  const bound = previous / BigInt(rules.limits.gasLimitBoundDivisor);
  if (gasLimit >= previous + bound || gasLimit <= previous - bound || gasLimit < rules.limits.minGasLimit) {
    reject(rules, Fault.INVALID_GASLIMIT, `gasLimit ${gasLimit} is too low, or too far from the parent's ${previous}`);
  }
}

function validateHeader(rules: Rules, header: Header, parent: Header): void {
  const compare = comparer(rules, header);
  compare("number", parent.number + 1n, Fault.INVALID_BLOCK_NUMBER);
  if (header.timestamp <= parent.timestamp) {
    const detail = `timestamp ${header.timestamp} is not after the parent's ${parent.timestamp}`;
    reject(rules, Fault.INVALID_BLOCK_TIMESTAMP_OLDER_THAN_PARENT, detail);
  }
  if (header.extraData.length > rules.limits.extraData) {
    reject(rules, Fault.EXTRA_DATA_TOO_BIG, `extraData has ${header.extraData.length} bytes`);
  }
  checkGasLimit(rules, header, parent);
  if (header.gasUsed > header.gasLimit) {
    const detail = `gasUsed ${header.gasUsed} is above gasLimit ${header.gasLimit}`;
    throw new Rejection(Fault.INVALID_GAS_USED_ABOVE_LIMIT, detail, [Fault.GAS_USED_OVERFLOW, Fault.INVALID_GAS_USED]);
  }
  if (rules.proofOfStake) {
    compare("difficulty", 0n, Fault.IMPORT_IMPOSSIBLE_DIFFICULTY_OVER_PARIS, Fault.INVALID_DIFFICULTY);
    compare("nonce", ZERO_NONCE, Fault.IMPORT_IMPOSSIBLE_PARIS_WRONG_POS);
  } else compare("difficulty", nextDifficulty(rules, parent, header), Fault.INVALID_DIFFICULTY);
  for (const field of blockFieldsOf(rules).inputs) {
    compareDescribed(rules, header, field, field.fromParent?.(parent as EipHeader, rules));
  }
}

function validateBody(rules: Rules, { header, transactions, ommers, body }: Block): void {
  const compare = comparer(rules, header);
  if (ommers.length > 0) reject(rules, Fault.IMPORT_IMPOSSIBLE_UNCLES_OVER_PARIS, "a proof-of-stake block has ommers");
  compare("uncleHash", ommersHash(ommers), Fault.INVALID_UNCLES_HASH);
  compare("transactionsTrie", transactionsRoot(transactions), Fault.INVALID_TRANSACTIONS_ROOT);
  for (const field of blockFieldsOf(rules).described) {
    compareDescribed(rules, header, field, field.fromBody?.(body as unknown as BlockBody));
  }
}

function validateOmmers(network: Fork, { header, ommers }: Block, parent: Ancestry): void {
  const { rules } = forkOfBlock(network, header);
  if (ommers.length > rules.limits.ommers)
    reject(rules, Fault.TOO_MANY_UNCLES, `the block has ${ommers.length} ommers`);
  const ancestors = new Map<Hash, Header>();
  const included = new Set<Hash>();
  for (let link: Ancestry | undefined = parent; link && ancestors.size <= rules.limits.ommerDepth; link = link.parent) {
    ancestors.set(headerHash(link.header), link.header);
    for (const ommer of link.ommers) included.add(headerHash(ommer));
  }
  for (const ommer of ommers) {
    const hash = headerHash(ommer);
    if (included.has(hash)) reject(rules, Fault.UNCLE_IN_CHAIN, `the ommer ${hash} is included twice`);
    included.add(hash);
    if (ancestors.has(hash))
      reject(rules, Fault.UNCLE_IS_ANCESTOR, `the ommer ${hash} is an ancestor`, Fault.UNCLE_IN_CHAIN);
    if (ommer.parentHash === header.parentHash)
      reject(rules, Fault.UNCLE_IS_BROTHER, `the ommer ${hash} has the block's parent`);
    const ommerParent = ancestors.get(ommer.parentHash);
    if (!ommerParent) {
      throw new Rejection(Fault.UNCLE_PARENT_INCORRECT, `the parent of the ommer ${hash} is not a recent ancestor`, [
        Fault.UNCLE_UNKNOWN_PARENT,
      ]);
    }
    validateHeader(forkOfBlock(network, ommer).rules, ommer, ommerParent);
  }
}

/** All that can be checked without running the block. `size` is that of its encoding. */
export function validateBlock(network: Fork, block: Block, size: number, parent: Ancestry): void {
  const { rules } = forkOfBlock(network, block.header);
  if (size > rules.limits.blockSize) {
    reject(rules, Fault.RLP_BLOCK_LIMIT_EXCEEDED, `the block has ${size} bytes, at most ${rules.limits.blockSize}`);
  }
  validateHeader(rules, block.header, parent.header);
  validateBody(rules, block);
  if (!rules.proofOfStake && block.ommers.length > 0) validateOmmers(network, block, parent);
}

function checkAccessListSize(rules: Rules, list: BlockAccessList, gasLimit: bigint): void {
  const items = list.reduce(
    (count, account) => count + 1 + account.storageChanges.length + account.storageReads.length,
    0,
  );
  if (items * rules.limits.gasPerAccessListItem > gasLimit) {
    reject(
      rules,
      Fault.BLOCK_ACCESS_LIST_GAS_LIMIT_EXCEEDED,
      `${items} items are too many for a gas limit of ${gasLimit}`,
    );
  }
}

/** A block that has run, as the functions of EIPs see it. */
export function blockResultOf(
  transactions: Block["transactions"],
  parent: Header,
  {
    receipts,
    requests = [],
    blockAccessList = [],
  }: Pick<TransitionResult, "receipts" | "requests" | "blockAccessList">,
): BlockResult {
  return { parent, transactions, receipts, requests, blockAccessList } as BlockResult;
}

/** Clients compare these in this order, which decides the fault of a block that has several. Any other field follows. */
const OUTCOME_ORDER = ["blobGasUsed", "gasUsed", "bloom", "receiptTrie", "requestsHash", "stateRoot"];

const OUTCOME_FIELDS = {
  gasUsed: ["gasUsed", Fault.INVALID_GAS_USED],
  bloom: ["logsBloom", Fault.INVALID_LOG_BLOOM],
  receiptTrie: ["receiptsRoot", Fault.INVALID_RECEIPTS_ROOT],
  stateRoot: ["stateRoot", Fault.INVALID_STATE_ROOT],
} as const;

/** Other names that fixtures use for a wrong value of the field. */
function otherNames({ limits, gas }: Rules, header: Header, { exception }: HeaderFieldDefinition): ExceptionName[] {
  if (exception === Fault.INVALID_BLOCK_ACCESS_LIST) return [Fault.INVALID_BAL_HASH];
  const isAboveLimit =
    exception === Fault.INCORRECT_BLOB_GAS_USED && (header.blobGasUsed ?? 0n) > limits.maxBlobs * gas.blobGasPerBlob;
  return isAboveLimit ? [Fault.BLOB_GAS_USED_ABOVE_LIMIT] : [];
}

export function validateOutcome(rules: Rules, block: Block, parent: Header, result: TransitionResult): void {
  const rejection = result.rejected[0]?.rejection ?? result.blockRejection;
  if (rejection) throw rejection;
  const { header } = block;
  const finished = blockResultOf(block.transactions, parent, result);
  const computed = blockFieldsOf(rules).described.filter((field) => field.fromResult);
  for (const name of new Set([...OUTCOME_ORDER, ...computed.map((field) => field.name)])) {
    const field = computed.find((each) => each.name === name);
    if (field)
      compareDescribed(rules, header, field, field.fromResult?.(finished, rules), ...otherNames(rules, header, field));
    else if (name in OUTCOME_FIELDS) {
      const [key, exception] = OUTCOME_FIELDS[name as keyof typeof OUTCOME_FIELDS];
      comparer(rules, header)(name as keyof typeof OUTCOME_FIELDS, result[key], exception);
    }
  }
  if (result.blockAccessList) checkAccessListSize(rules, result.blockAccessList, header.gasLimit);
  for (const check of rules.eipChecks) {
    if (
      check.rejectsBlock?.(
        { ...finished, header: header as EipHeader, body: block.body as unknown as BlockBody },
        rules,
      )
    ) {
      rejectFor(rules, check);
    }
  }
}
