/** Which tests a live chain can run, as far as their spec tells. */

import type { BlockChecks, ResolvedBlock, ResolvedSpec, ResolvedTransaction } from "../fill/spec/resolved.js";
import { SkippedCase } from "../fill/test-case.js";
import {
  type Account,
  type Address,
  delegationTarget,
  type ExceptionName,
  encodeTransaction,
  equalBytes,
  TransactionException,
} from "../types/index.js";
import { MAX_KEYS_PER_TEST } from "./seed.js";

/** The most that geth's pool, and so most networks, pass on. */
export const MAX_TRANSACTION_BYTES = 128 * 1024 - 1024;

/** The faults for which a node turns a transaction away at once. With others, it would wait in the pool for ever. */
const REFUSED_AT_ONCE: readonly ExceptionName[] = [
  TransactionException.INTRINSIC_GAS_TOO_LOW,
  TransactionException.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST,
  TransactionException.INITCODE_SIZE_EXCEEDED,
  TransactionException.PRIORITY_GREATER_THAN_MAX_FEE_PER_GAS,
  TransactionException.INSUFFICIENT_ACCOUNT_FUNDS,
  TransactionException.NONCE_MISMATCH_TOO_LOW,
  TransactionException.INVALID_CHAINID,
  TransactionException.TYPE_4_EMPTY_AUTHORIZATION_LIST,
];

export type LiveSpec = Exclude<ResolvedSpec, { kind: "transaction" }>;

export function skipIf(condition: unknown, reason: string): void {
  if (condition) throw new SkippedCase(reason);
}

/** The transactions of each of the test's blocks. */
export function blocksOf(spec: LiveSpec): (readonly ResolvedTransaction[])[] {
  return spec.kind === "state" ? [[spec.tx]] : spec.blocks.map(({ txs }) => txs);
}

function checkAccount(spec: LiveSpec, address: Address, { nonce, code, storage }: Account): void {
  if (spec.keys.has(address)) {
    const isReachable = code.length === 0 ? nonce === 0n : nonce === 1n && delegationTarget(code) !== undefined;
    skipIf(!isReachable || storage.size > 0, "needs an EOA with a forged nonce, code or storage");
  } else {
    skipIf(nonce !== 1n, "needs a contract with a forged nonce");
    skipIf(code[0] === 0xef, "needs code that starts with 0xEF, which cannot be deployed");
  }
}

function checkBlock(block: BlockChecks & Partial<ResolvedBlock>): void {
  const { exception, rlpModifier, ommers, env, txs = [] } = block;
  const hasOwnFault = exception.length > 0 && txs.every(({ error }) => error.length === 0);
  skipIf(hasOwnFault || rlpModifier || ommers?.length || env?.withdrawals?.length, "needs a forged block");
  skipIf(exception.length > 0 && txs.length > 1, "needs a block that is rejected whole");
  skipIf(
    block.headerVerify || block.requests || block.expectedBlockAccessList,
    "checks a whole block's header, requests or access list",
  );
}

function checkTransaction(
  spec: LiveSpec,
  { signed, bytes, secretKey, error, expectedOutput }: ResolvedTransaction,
): void {
  skipIf(!secretKey || !equalBytes(bytes, encodeTransaction(signed)), "needs a forged signature or encoding");
  skipIf(![...spec.keys.values()].some((key) => key === secretKey), "sends from an account that it did not make");
  skipIf(signed.type === 3, "sends blobs");
  skipIf(signed.type === 4 && expectedOutput, "checks the output of a transaction with authorizations");
  skipIf(signed.chainId === undefined, "sends without replay protection, which nodes refuse");
  skipIf(bytes.length > MAX_TRANSACTION_BYTES, "sends a transaction that is too large for a node's pool");
  skipIf(
    !error.every((name) => REFUSED_AT_ONCE.includes(name)),
    "expects a rejection that shows only in a forged block",
  );
}

/** Throws `SkippedCase` with the reason. */
export function checkEligible(spec: ResolvedSpec): asserts spec is LiveSpec {
  if (spec.kind === "transaction") throw new SkippedCase("is a transaction test, which has no state");
  skipIf(spec.placed.size > 0, "needs an account at a fixed address");
  skipIf(spec.keys.size > MAX_KEYS_PER_TEST, `needs more than ${MAX_KEYS_PER_TEST} EOAs`);
  for (const [address, account] of spec.pre) if (!spec.stubs.has(address)) checkAccount(spec, address, account);
  skipIf(spec.kind === "state" && spec.expectedStateRoot, "checks the root of the whole state");
  if (spec.kind === "blockchain") spec.blocks.forEach(checkBlock);
  else checkBlock({ ...spec.block, env: spec.env, txs: [spec.tx] });
  const txs = blocksOf(spec).flat();
  skipIf(txs.length === 0, "sends no transaction");
  for (const tx of txs) checkTransaction(spec, tx);
}
