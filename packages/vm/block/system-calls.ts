import type { SystemContract } from "../../forks/index.js";
import {
  BlockException,
  catchRejection,
  concatBytes,
  EMPTY_BYTES,
  hexToBytes,
  type Log,
  Rejection,
} from "../../types/index.js";
import { delegateOf, SYSTEM_ADDRESS } from "../evm/accounts.js";
import type { BlockContext } from "../evm/context.js";
import { Frame } from "../evm/frame.js";
import { execute } from "../execute.js";
import { reject } from "../reject.js";
import { callMessage } from "../transaction/outer-frame.js";
import { depositRequestData } from "./deposits.js";

/** Returns the finished frame, or undefined when the contract has no code. */
function systemCall(
  block: BlockContext,
  contract: SystemContract,
  input: Uint8Array,
  blockAccessIndex: number,
): Frame | undefined {
  const { rules, chainId, env, blobBaseFee, state } = block;
  const account = state.account(contract.address);
  if (account.code.length === 0) return undefined;
  const delegate = delegateOf(block, account);
  if (delegate) state.access(delegate);
  state.warm(account);

  const context = {
    rules,
    chainId,
    env,
    blobBaseFee,
    state,
    tracer: undefined,
    tx: undefined,
    origin: SYSTEM_ADDRESS,
    gasPrice: 0n,
    blobHashes: [],
  };
  const frame = new Frame(context, callMessage(context, contract.address, 0n, input), undefined);
  frame.gas = rules.limits.systemCallGas;
  frame.reservoir = rules.limits.systemCallSlots * rules.gas.newSlotBytes * rules.gas.stateByte;
  execute(frame);
  state.commit(blockAccessIndex);
  return frame;
}

/** The calls before the transactions. A missing or failing contract does not make the block invalid. */
export function storeHeaderValues(block: BlockContext): void {
  const { env } = block;
  for (const contract of block.rules.systemContracts) {
    if (!contract.calledWith) continue;
    const value = contract.calledWith === "parentHash" ? env.blockHash?.(env.number - 1n) : env.parentBeaconBlockRoot;
    if (value) systemCall(block, contract, hexToBytes(value), 0);
  }
}

function dequeue(block: BlockContext, contract: SystemContract, blockAccessIndex: number): Uint8Array {
  const frame = systemCall(block, contract, EMPTY_BYTES, blockAccessIndex);
  if (!frame) reject(block.rules, BlockException.SYSTEM_CONTRACT_EMPTY, `${contract.address} has no code`);
  if (frame?.halt)
    reject(block.rules, BlockException.SYSTEM_CONTRACT_CALL_FAILED, `${contract.address}: ${frame.halt.reason}`);
  return frame && !frame.halt ? frame.output : EMPTY_BYTES;
}

/**
 * The block's requests (EIP-7685), in the order of their types, and the first failure among their sources. The other
 * sources still run, so that the failure is the block's only fault, and a client that overlooks it accepts the block.
 */
export function collectRequests(
  block: BlockContext,
  logs: readonly Log[],
  blockAccessIndex: number,
): { requests: Uint8Array[]; rejection?: Rejection } {
  const sources = block.rules.systemContracts
    .filter((contract) => contract.logsDeposits || contract.requestType !== undefined)
    .sort((a, b) => (a.requestType ?? 0) - (b.requestType ?? 0));
  const requests: Uint8Array[] = [];
  let rejection: Rejection | undefined;
  for (const contract of sources) {
    const data = catchRejection(() =>
      contract.logsDeposits
        ? depositRequestData(block.rules, contract.address, logs)
        : dequeue(block, contract, blockAccessIndex),
    );
    if (data instanceof Rejection) rejection ??= data;
    else if (data.length > 0) requests.push(concatBytes([Uint8Array.of(contract.requestType ?? 0), data]));
  }
  return { requests, rejection };
}
