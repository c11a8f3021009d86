import { feeCap, type Transaction } from "../../types/index.js";
import type { BlockContext, TransactionContext } from "../evm/context.js";
import type { Frame } from "../evm/frame.js";
import { GasBudget } from "../evm/gas-budget.js";
import { runOuterFrame } from "./outer-frame.js";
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

/** Runs a transaction that has passed every check, and adds it to `usage`. The caller commits the state. */
export function applyTransaction(
  block: BlockContext,
  usage: BlockUsage,
  valid: ValidTransaction,
): { frame: Frame; gasUsed: bigint } {
  const { rules, chainId, env, blobBaseFee, state, tracer } = block;
  const { tx, sender: origin, blobGas } = valid;
  const gasPrice = effectiveGasPrice(tx, env.baseFee);
  const blobHashes = tx.blobVersionedHashes ?? [];
  const context: TransactionContext = { rules, chainId, env, blobBaseFee, state, tracer, origin, gasPrice, blobHashes };

  const sender = state.account(origin);
  state.addBalance(sender, -(tx.gasLimit * gasPrice + blobGas * blobBaseFee));
  state.incrementNonce(sender);
  warmUp(context, tx);
  const budget = startingBudget(block, valid);
  const frame = runOuterFrame(context, tx, budget);

  const floor = BigInt(valid.floorGas);
  const spent = tx.gasLimit - budget.gasLeft() - BigInt(budget.reservoir);
  // The refund is capped at a share of the gas spent: a half, and from EIP-3529 a fifth.
  const refund = min(BigInt(state.refund), spent / BigInt(rules.gas.refundQuotient));
  // EIP-7623: no refund takes the charge below the floor.
  const gasUsed = max(spent - refund, floor);
  state.addBalance(sender, (tx.gasLimit - gasUsed) * gasPrice);
  state.addBalance(state.account(env.coinbase), gasUsed * (gasPrice - (env.baseFee ?? 0n)));

  // EIP-8037: the block counts state gas apart.
  const stateGas = rules.separateStateGas ? BigInt(budget.stateGasUsed) : 0n;
  // EIP-7778: a refund makes no room in the block.
  usage.executionGas += max((rules.blockGasIgnoresRefunds ? spent : gasUsed) - stateGas, floor);
  usage.stateGas += stateGas;
  usage.blobGas += blobGas;
  return { frame, gasUsed };
}
