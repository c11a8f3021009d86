/** The checks on a block, before and after it runs. Each throws a `Rejection`. */
import { type Fork, nextBaseFee, nextDifficulty, nextExcessBlobGas, type Rules } from "../../forks/index.js";
import {
  type Block,
  type BlockAccessList,
  type ExceptionName,
  BlockException as Fault,
  type Hash,
  type Header,
  type HeaderField,
  hashBlockAccessList,
  headerHash,
  ommersHash,
  Rejection,
  requestsHash,
  transactionsRoot,
  withdrawalsRoot,
  ZERO_NONCE,
} from "../../types/index.js";
import { reject } from "../reject.js";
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
  if (header.baseFeePerGas !== undefined)
    compare("baseFeePerGas", nextBaseFee(rules, parent), Fault.INVALID_BASEFEE_PER_GAS);
  if (header.excessBlobGas !== undefined)
    compare("excessBlobGas", nextExcessBlobGas(rules, parent), Fault.INCORRECT_EXCESS_BLOB_GAS);
}

function validateBody(rules: Rules, { header, transactions, ommers, withdrawals }: Block): void {
  const compare = comparer(rules, header);
  if (ommers.length > 0) reject(rules, Fault.IMPORT_IMPOSSIBLE_UNCLES_OVER_PARIS, "a proof-of-stake block has ommers");
  compare("uncleHash", ommersHash(ommers), Fault.INVALID_UNCLES_HASH);
  compare("transactionsTrie", transactionsRoot(transactions), Fault.INVALID_TRANSACTIONS_ROOT);
  compare("withdrawalsRoot", withdrawalsRoot(withdrawals ?? []), Fault.INVALID_WITHDRAWALS_ROOT);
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

export function validateOutcome(rules: Rules, header: Header, result: TransitionResult): void {
  const rejection = result.rejected[0]?.rejection ?? result.blockRejection;
  if (rejection) throw rejection;
  const compare = comparer(rules, header);
  const isAboveBlobLimit = (header.blobGasUsed ?? 0n) > rules.limits.maxBlobs * rules.gas.blobGasPerBlob;
  compare(
    "blobGasUsed",
    result.blobGasUsed,
    Fault.INCORRECT_BLOB_GAS_USED,
    ...(isAboveBlobLimit ? [Fault.BLOB_GAS_USED_ABOVE_LIMIT] : []),
  );
  compare("gasUsed", result.gasUsed, Fault.INVALID_GAS_USED);
  compare("bloom", result.logsBloom, Fault.INVALID_LOG_BLOOM);
  compare("receiptTrie", result.receiptsRoot, Fault.INVALID_RECEIPTS_ROOT);
  compare("requestsHash", requestsHash(result.requests ?? []), Fault.INVALID_REQUESTS);
  compare("stateRoot", result.stateRoot, Fault.INVALID_STATE_ROOT);
  if (result.blockAccessList) {
    compare(
      "blockAccessListHash",
      hashBlockAccessList(result.blockAccessList),
      Fault.INVALID_BLOCK_ACCESS_LIST,
      Fault.INVALID_BAL_HASH,
    );
    checkAccessListSize(rules, result.blockAccessList, header.gasLimit);
  }
}
