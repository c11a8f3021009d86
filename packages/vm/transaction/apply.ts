import type { TransactionOutcome } from "../../forks/index.js";
import { type Address, feeCap, Rejection, type Transaction, TransactionException } from "../../types/index.js";
import type { BlockContext, TransactionContext } from "../evm/context.js";
import type { Frame } from "../evm/frame.js";
import { GasBudget } from "../evm/gas-budget.js";
import { runOuterFrame } from "./outer-frame.js";
import { runOwnExecution } from "./own-execution.js";
import type { BlockUsage, ValidTransaction } from "./validate.js";

const min = (a: bigint, b: bigint) => (a < b ? a : b);
const max = (a: bigint, b: bigint) => (a > b ? a : b);

export function effectiveGasPrice(tx: Transaction, baseFee = 0n): bigint {
  return tx.maxPriorityFeePerGas === undefined ? feeCap(tx) : min(feeCap(tx), baseFee + tx.maxPriorityFeePerGas);
}

function warmUp({ state, rules, env, origin }: TransactionContext, tx: Transaction): void {
  state.warm(state.peek(origin));
  if (rules.warmCoinbase) state.warm(state.peek(env.coinbase));
  for (const address of rules.precompiles.keys()) state.warm(state.peek(address));
  for (const { address, storageKeys } of tx.accessList ?? []) {
    const account = state.peek(address);
    state.warm(account);
    for (const key of storageKeys) state.warm(account.slot(BigInt(key)));
  }
}

/** With EIP-8037, the gas above the cap on execution can pay only for state. */
function startingBudget({ rules }: BlockContext, { tx, intrinsicGas }: ValidTransaction): GasBudget {
  const budget = new GasBudget();
  if (rules.separateStateGas) budget.fillReservoir(tx.gasLimit, rules.limits.txGas);
  budget.setGasLeft(max(0n, tx.gasLimit - BigInt(intrinsicGas + budget.reservoir)));
  return budget;
}

function collectFee({ state }: BlockContext, payer: Address, fee: bigint): void {
  const account = state.account(payer);
  if (account.balance < fee) {
    const detail = `the payer ${payer} has ${account.balance} wei and owes ${fee}`;
    throw new Rejection(TransactionException.INSUFFICIENT_ACCOUNT_FUNDS, detail);
  }
  state.addBalance(account, -fee);
}

/**
 * Runs a transaction that has passed every check, and adds it to `usage`. The caller commits the state. Only a type
 * that has its own `execute` can still be rejected.
 */
export function applyTransaction(
  block: BlockContext,
  usage: BlockUsage,
  valid: ValidTransaction,
): TransactionOutcome & { frame: Frame; gasUsed: bigint } {
  const { rules, chainId, env, blobBaseFee, state, tracer } = block;
  const { tx, sender: origin, blobGas } = valid;
  const gasPrice = effectiveGasPrice(tx, env.baseFee);
  const blobHashes = tx.blobVersionedHashes ?? [];
  const context: TransactionContext = {
    rules,
    chainId,
    env,
    blobBaseFee,
    state,
    tracer,
    tx,
    origin,
    gasPrice,
    blobHashes,
  };

  const sender = state.account(origin);
  const ownExecution = rules.txFormats.get(tx.type)?.execute;
  const blobFee = blobGas * blobBaseFee;
  if (!ownExecution) {
    state.addBalance(sender, -(tx.gasLimit * gasPrice + blobFee));
    state.incrementNonce(sender);
  }
  warmUp(context, tx);
  const budget = startingBudget(block, valid);
  const outcome = ownExecution && runOwnExecution(context, ownExecution, budget);
  const frame = outcome?.frame ?? runOuterFrame(context, tx, budget);

  const floor = BigInt(valid.floorGas);
  const spent = tx.gasLimit - budget.gasLeft() - BigInt(budget.reservoir);
  // The refund is capped at a share of the gas spent: a half, and from EIP-3529 a fifth.
  const counter = BigInt(state.refund);
  let refund = min(counter, spent / BigInt(rules.gas.refundQuotient));
  for (const { run } of rules.hooks.refund) refund = run(refund, { counter, spent });
  // EIP-7623: no refund takes the charge below the floor.
  const gasUsed = max(spent - refund, floor);
  if (outcome) collectFee(block, outcome.payer ?? origin, gasUsed * gasPrice + blobFee);
  else state.addBalance(sender, (tx.gasLimit - gasUsed) * gasPrice);
  state.addBalance(state.account(env.coinbase), gasUsed * (gasPrice - (env.baseFee ?? 0n)));

  // EIP-8037: the block counts state gas apart.
  const stateGas = rules.separateStateGas ? BigInt(budget.stateGasUsed) : 0n;
  // EIP-7778: a refund makes no room in the block.
  usage.executionGas += max((rules.blockGasIgnoresRefunds ? spent : gasUsed) - stateGas, floor);
  usage.stateGas += stateGas;
  usage.blobGas += blobGas;
  return { success: !frame.halt, receipt: outcome?.receipt, frame, gasUsed };
}
