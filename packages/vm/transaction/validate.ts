import { type EipTransaction, floorGas, intrinsicGas, type Rules, shapeOf } from "../../forks/index.js";
import {
  type Address,
  decodeTransaction,
  delegationTarget,
  encodeTransaction,
  feeCap,
  isHighS,
  isSignatureInRange,
  MAX_UINT64,
  MAX_UINT256,
  Rejection,
  type Transaction,
  TransactionException as Tx,
  transactionSender,
  transactionSignature,
} from "../../types/index.js";
import type { BlockContext } from "../evm/context.js";
import { blockScope } from "../evm/scopes.js";
import { stateReader } from "../evm/world-state.js";
import { reject, rejectFor } from "../reject.js";

export interface ValidTransaction {
  readonly tx: Transaction;
  readonly sender: Address;
  readonly intrinsicGas: number;
  readonly floorGas: number;
  readonly blobGas: bigint;
}

/** What the transactions so far have used of the block. */
export interface BlockUsage {
  executionGas: bigint;
  stateGas: bigint;
  blobGas: bigint;
}

const PRE_FORK: readonly Tx[] = [
  Tx.TYPE_NOT_SUPPORTED,
  Tx.TYPE_1_TX_PRE_FORK,
  Tx.TYPE_2_TX_PRE_FORK,
  Tx.TYPE_3_TX_PRE_FORK,
  Tx.TYPE_4_TX_PRE_FORK,
];

function checkType(rules: Rules, tx: Transaction): void {
  if (rules.txTypes.includes(tx.type)) return;
  const alsoKnownAs: Tx[] = [Tx.TYPE_NOT_SUPPORTED];
  if (tx.blobVersionedHashes?.length === 0) alsoKnownAs.push(Tx.TYPE_3_TX_ZERO_BLOBS_PRE_FORK);
  throw new Rejection(
    PRE_FORK[tx.type] ?? Tx.TYPE_NOT_SUPPORTED,
    `the fork has no transactions of type ${tx.type}`,
    alsoKnownAs,
  );
}

/** A state test's transaction comes twice in a row: alone, and in a block. */
let lastDecodable: { readonly rules: Rules; readonly tx: Transaction } | undefined;

/** A transaction built in memory may hold a field that no client could decode. */
function checkDecodable(rules: Rules, tx: Transaction): void {
  if (lastDecodable?.tx === tx && lastDecodable.rules === rules) return;
  decodeTransaction(encodeTransaction(tx), rules.txFormats);
  lastDecodable = { rules, tx };
}

function recoverSender(rules: Rules, chainId: bigint, tx: Transaction): Address {
  if (tx.type === 0 && tx.chainId !== undefined && !rules.replayProtection) {
    throw new Rejection(Tx.INVALID_SIGNATURE_VRS, `v is ${tx.v} on a fork without EIP-155`, [Tx.INVALID_CHAINID]);
  }
  if (tx.chainId !== undefined && tx.chainId !== chainId) {
    reject(rules, Tx.INVALID_CHAINID, `the chain id is ${tx.chainId}, not ${chainId}`);
  }
  const isSigned = !rules.txFormats.get(tx.type)?.sender;
  if (isSigned && (!isSignatureInRange(transactionSignature(tx)) || (rules.rejectHighS && isHighS(tx.s)))) {
    throw new Rejection(Tx.INVALID_SIGNATURE_VRS, "v, r or s is out of range");
  }
  const sender = transactionSender(tx);
  if (!sender) throw new Rejection(Tx.EC_RECOVERY_FAIL, "the signature fits no key", [Tx.INVALID_SIGNATURE_VRS]);
  return sender;
}

function checkGasLimit(rules: Rules, tx: Transaction, intrinsic: number, floor: number): void {
  const { txGas, txTotalGas } = rules.limits;
  if (tx.gasLimit < intrinsic) {
    const belowFloor = tx.gasLimit < floor ? [Tx.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST] : [];
    reject(
      rules,
      Tx.INTRINSIC_GAS_TOO_LOW,
      `the gas limit is ${tx.gasLimit}, the intrinsic cost ${intrinsic}`,
      ...belowFloor,
    );
  } else if (tx.gasLimit < floor) {
    reject(rules, Tx.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST, `the gas limit is ${tx.gasLimit}, the floor ${floor}`);
  }
  const cap = rules.separateStateGas ? txTotalGas : txGas;
  if (tx.gasLimit > cap) reject(rules, Tx.GAS_LIMIT_EXCEEDS_MAXIMUM, `the gas limit is ${tx.gasLimit}, the cap ${cap}`);
  if (rules.separateStateGas && Math.max(intrinsic, floor) > txGas) {
    const detail = `the intrinsic cost ${intrinsic} or the floor ${floor} is above the cap of ${txGas}`;
    reject(rules, Tx.INTRINSIC_GAS_TOO_LOW, detail, Tx.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST);
  }
}

function checkBlobs(rules: Rules, tx: Transaction): void {
  const hashes = tx.blobVersionedHashes ?? [];
  const { blobsPerTx, maxBlobs } = rules.limits;
  if (tx.to === null && tx.type === 3)
    reject(rules, Tx.TYPE_3_TX_CONTRACT_CREATION, "a blob transaction has no recipient");
  // A later type may list blobs and have none.
  if (hashes.length === 0 && tx.type === 3) reject(rules, Tx.TYPE_3_TX_ZERO_BLOBS, "a blob transaction has no blobs");
  if (hashes.length > blobsPerTx) {
    const overflowsBlock = hashes.length > maxBlobs ? [Tx.TYPE_3_TX_MAX_BLOB_GAS_ALLOWANCE_EXCEEDED] : [];
    reject(rules, Tx.TYPE_3_TX_BLOB_COUNT_EXCEEDED, `${hashes.length} blobs, at most ${blobsPerTx}`, ...overflowsBlock);
  }
  const unversioned = hashes.find((hash) => !hash.startsWith("0x01"));
  if (unversioned) reject(rules, Tx.TYPE_3_TX_INVALID_BLOB_VERSIONED_HASH, `${unversioned} is not of version 1`);
}

/** The checks that need no state and no block. Throws a `Rejection`. */
export function validateTransaction(rules: Rules, chainId: bigint, tx: Transaction): ValidTransaction {
  checkType(rules, tx);
  checkDecodable(rules, tx);
  const sender = recoverSender(rules, chainId, tx);
  const shape = shapeOf(tx, sender);
  const [intrinsic, floor] = [intrinsicGas(rules, shape), floorGas(rules, shape)];
  checkGasLimit(rules, tx, intrinsic, floor);
  if (tx.nonce === MAX_UINT64) reject(rules, Tx.NONCE_IS_MAX, "the nonce is 2^64 - 1", Tx.NONCE_TOO_BIG);
  if (tx.to === null && tx.data.length > rules.limits.initcodeSize) {
    reject(
      rules,
      Tx.INITCODE_SIZE_EXCEEDED,
      `${tx.data.length} bytes of initcode, at most ${rules.limits.initcodeSize}`,
    );
  }
  if (tx.gasLimit * feeCap(tx) > MAX_UINT256) {
    const detail = "the gas limit times the price is wider than 256 bits";
    throw new Rejection(Tx.GASLIMIT_PRICE_PRODUCT_OVERFLOW, detail, [Tx.INSUFFICIENT_ACCOUNT_FUNDS]);
  }
  if ((tx.maxPriorityFeePerGas ?? 0n) > feeCap(tx)) {
    const detail = `the priority fee ${tx.maxPriorityFeePerGas} is above the maximum fee ${feeCap(tx)}`;
    reject(rules, Tx.PRIORITY_GREATER_THAN_MAX_FEE_PER_GAS, detail, Tx.PRIORITY_GREATER_THAN_MAX_FEE_PER_GAS_2);
  }
  if (tx.blobVersionedHashes) checkBlobs(rules, tx);
  for (const check of rules.eipChecks)
    if (check.rejectsTransaction?.(tx as EipTransaction, rules)) rejectFor(rules, check);
  const blobGas = BigInt((tx.blobVersionedHashes?.length ?? 0) * rules.gas.blobGasPerBlob);
  return { tx, sender, intrinsicGas: intrinsic, floorGas: floor, blobGas };
}

function checkRoom({ rules, env }: BlockContext, usage: BlockUsage, { tx, blobGas }: ValidTransaction): void {
  const { txGas, maxBlobs } = rules.limits;
  const executionGas = rules.separateStateGas && tx.gasLimit > txGas ? BigInt(txGas) : tx.gasLimit;
  if (usage.executionGas + executionGas > env.gasLimit || usage.stateGas + tx.gasLimit > env.gasLimit) {
    reject(rules, Tx.GAS_ALLOWANCE_EXCEEDED, `the gas limit ${tx.gasLimit} is more than the block has left`);
  }
  if (usage.blobGas + blobGas > maxBlobs * rules.gas.blobGasPerBlob) {
    const aloneTooMany = usage.blobGas === 0n ? [Tx.TYPE_3_TX_BLOB_COUNT_EXCEEDED] : [];
    reject(
      rules,
      Tx.TYPE_3_TX_MAX_BLOB_GAS_ALLOWANCE_EXCEEDED,
      `a block holds at most ${maxBlobs} blobs`,
      ...aloneTooMany,
    );
  }
}

/** The checks against the block and the sender's account. They change nothing. Throws a `Rejection`. */
export function checkInclusion(block: BlockContext, usage: BlockUsage, valid: ValidTransaction): void {
  const { rules, env, state, blobBaseFee } = block;
  const { tx, sender, blobGas } = valid;
  checkRoom(block, usage, valid);
  if (feeCap(tx) < (env.baseFee ?? 0n)) {
    reject(
      rules,
      Tx.INSUFFICIENT_MAX_FEE_PER_GAS,
      `the maximum fee ${feeCap(tx)} is below the base fee ${env.baseFee}`,
    );
  }
  if (tx.maxFeePerBlobGas !== undefined && tx.maxFeePerBlobGas < blobBaseFee) {
    reject(
      rules,
      Tx.INSUFFICIENT_MAX_FEE_PER_BLOB_GAS,
      `the maximum blob fee ${tx.maxFeePerBlobGas} is below ${blobBaseFee}`,
    );
  }
  const { nonce, balance, code } = state.peek(sender);
  const format = rules.txFormats.get(tx.type);
  if (tx.nonce !== nonce && (!format?.execute || format.fields.includes("nonce"))) {
    const exception = tx.nonce < nonce ? Tx.NONCE_MISMATCH_TOO_LOW : Tx.NONCE_MISMATCH_TOO_HIGH;
    reject(rules, exception, `the nonce is ${tx.nonce}, that of ${sender} is ${nonce}`);
  }
  if (!format?.execute) {
    const mostSpent = tx.gasLimit * feeCap(tx) + blobGas * (tx.maxFeePerBlobGas ?? 0n) + tx.value;
    if (balance < mostSpent)
      reject(rules, Tx.INSUFFICIENT_ACCOUNT_FUNDS, `${sender} has ${balance} wei and needs ${mostSpent}`);
    if (code.length > 0 && !(rules.delegation && delegationTarget(code)))
      reject(rules, Tx.SENDER_NOT_EOA, `${sender} has code`);
  }
}

/** The checks of EIPs against the block and the state. What they read is accessed. Throws a `Rejection`. */
export function checkInclusionByEips(block: BlockContext, { tx, sender }: ValidTransaction): void {
  for (const check of block.rules.eipChecks) {
    if (check.rejectsInclusion?.(tx as EipTransaction, { ...blockScope(block, stateReader(block)), sender })) {
      rejectFor(block.rules, check);
    }
  }
}
