/** One call of the transition tool, and the checks on its transactions, for every format. */

import { InputError } from "../../support/index.js";
import {
  catchRejection,
  decodeTransaction,
  EMPTY_BYTES,
  type ExceptionName,
  type Receipt,
  Rejection,
  type Transaction,
  TransactionException,
  transactionSender,
  withSender,
  ZERO_ADDRESS,
} from "../../types/index.js";
import { builtinTool, type TransitionInput, type TransitionResult, type TransitionTool } from "../../vm/index.js";
import type { ResolvedTransaction } from "../spec/resolved.js";
import { receiptMismatches, rejectionMismatches } from "./expectations.js";

export interface Executed {
  readonly input: TransitionInput;
  readonly result: TransitionResult;
  /** Whether the last transaction cannot be decoded. It is not in `input` then. */
  readonly isMalformed: boolean;
  /** The ways in which the transactions differ from what the test says of them. */
  readonly mismatches: readonly string[];
}

/** Drops what a tool returned although the fork has no such thing. */
function withinFork({ fork }: TransitionInput, result: TransitionResult): TransitionResult {
  const requests = fork.headerRequestsRequired() ? result.requests : undefined;
  const blockAccessList = fork.headerBlockAccessListHashRequired() ? result.blockAccessList : undefined;
  const isExact = requests === result.requests && blockAccessList === result.blockAccessList;
  return isExact ? result : { ...result, requests, blockAccessList };
}

/** What a tool leaves behind after a fault is its own affair, so an invalid block's header must not come from it. */
function settledResult(tool: TransitionTool, input: TransitionInput, result: TransitionResult): TransitionResult {
  const isToolSpecific = result.blockRejection || (result.blockAccessList && result.rejected.length > 0);
  return isToolSpecific && tool !== builtinTool ? builtinTool.transition({ ...input, tracer: undefined }) : result;
}

/** The output of each accepted transaction. No tool reports these, so the built-in VM runs the block for them. */
function outputsOf(input: TransitionInput): Uint8Array[] {
  const outputs: Uint8Array[] = [];
  builtinTool.transition({ ...input, tracer: { endTransaction: (frame) => outputs.push(frame.output.slice()) } });
  return outputs;
}

/** @param nameOf Names a transaction in messages. */
export function execute(
  tool: TransitionTool,
  block: Omit<TransitionInput, "txs">,
  txs: readonly ResolvedTransaction[],
  nameOf: (index: number) => string,
): Executed {
  // Only the last transaction may be invalid. If it cannot even be decoded, no tool could be given it.
  const last = txs.at(-1);
  const decoded = last?.error.length
    ? catchRejection(() => decodeTransaction(last.bytes, block.fork.rules.txFormats))
    : undefined;
  const malformed = decoded instanceof Rejection ? decoded : undefined;
  const input = { txs: (malformed ? txs.slice(0, -1) : txs).map((tx) => tx.signed), ...block };
  const result = withinFork(input, tool.transition(input));

  const rejections = new Map(result.rejected.map(({ index, rejection }) => [index, rejection]));
  if (malformed) rejections.set(txs.length - 1, malformed);
  const outputs = txs.some((tx) => tx.expectedOutput) ? outputsOf(input) : [];
  let accepted = 0;
  const mismatches = txs.flatMap(({ error, expectedReceipt, expectedOutput }, index) => {
    const rejection = rejections.get(index);
    const faults = rejectionMismatches(error, rejection);
    if (!rejection) {
      const receipt = result.receipts[accepted] as Receipt;
      if (expectedReceipt)
        faults.push(...receiptMismatches(expectedReceipt, receipt).map((fault) => `receipt ${fault}`));
      const inOutput = expectedOutput?.(outputs[accepted] ?? EMPTY_BYTES);
      if (inOutput !== undefined) faults.push(`output: ${inOutput}`);
      accepted++;
    }
    return faults.map((fault) => `${nameOf(index)}: ${fault}`);
  });
  return { input, result: settledResult(tool, input, result), isMalformed: malformed !== undefined, mismatches };
}

/** Faults of the encoding that a careless client could read past. */
const READABLE: readonly ExceptionName[] = [
  TransactionException.TYPE_3_TX_WITH_FULL_BLOBS,
  TransactionException.VALUE_OVERFLOW,
  TransactionException.GASPRICE_OVERFLOW,
  TransactionException.PRIORITY_OVERFLOW,
];

/** What such a client makes of a transaction: numbers cut to 256 bits, and address 0 for a signature that fits no key. */
function readCarelessly(tx: Transaction): Transaction {
  const fields = Object.entries(tx).map(([key, value]) => [
    key,
    typeof value === "bigint" ? BigInt.asUintN(256, value) : value,
  ]);
  return withSender(Object.fromEntries(fields), transactionSender(tx) ?? ZERO_ADDRESS);
}

/** The block as a client would run it that never rejects for the last transaction's fault. Only the built-in VM can be such a client. */
export function withoutCheck(executed: Executed, txs: readonly ResolvedTransaction[]): Executed {
  const refusal = () =>
    new InputError(
      "executeInvalidTransaction: the last transaction must have an error, and be able to run in spite of it",
    );
  const { input, isMalformed } = executed;
  const last = txs.at(-1);
  if (!last?.error.length || (isMalformed && !last.error.some((fault) => READABLE.includes(fault)))) throw refusal();
  const isMisread = isMalformed || !transactionSender(last.signed);
  const checks = new Set([...input.fork.rules.checks].filter((check) => !last.error.includes(check)));
  const result = builtinTool.transition({
    ...input,
    fork: input.fork.withRules({ ...input.fork.rules, checks }),
    txs: txs.map((tx) => (tx === last && isMisread ? readCarelessly(tx.signed) : tx.signed)),
    tracer: undefined,
  });
  if (result.rejected.length > 0) throw refusal();
  return { ...executed, result };
}
