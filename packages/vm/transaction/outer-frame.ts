import type { EipTransaction } from "../../forks/index.js";
import { type Address, createAddress, isEmptyAccount, type Transaction } from "../../types/index.js";
import { accessCost, delegateOf, newAccountStateGas, precompileAt } from "../evm/accounts.js";
import type { TransactionContext } from "../evm/context.js";
import { Frame, type Message } from "../evm/frame.js";
import type { GasBudget } from "../evm/gas-budget.js";
import { creationMessage } from "../evm/instructions/create.js";
import { endOnHalt } from "../evm/interpreter.js";
import { meteredScope } from "../evm/scopes.js";
import { execute } from "../execute.js";

/** A plain call from the context's origin, with the code that the recipient has or delegates to now. */
export function callMessage(context: TransactionContext, to: Address, value: bigint, input: Uint8Array): Message {
  const { state } = context;
  const account = state.peek(to);
  const { code } = delegateOf(context, account) ?? account;
  const caller = state.peek(context.origin);
  return {
    kind: "CALL",
    caller,
    account,
    codeAddress: to,
    value,
    input,
    code,
    precompile: precompileAt(context, account),
    isStatic: false,
  };
}

function messageOf(context: TransactionContext, tx: Transaction): Message {
  if (tx.to !== null) return callMessage(context, tx.to, tx.value, tx.data);
  const { state, origin } = context;
  return creationMessage("CREATE", state.peek(origin), state.peek(createAddress(origin, tx.nonce)), tx.value, tx.data);
}

/** Reaches the recipient and its delegate. Returns the state gas paid for a new account (EIP-2780). */
export function reachRecipient(context: TransactionContext, message: Message, budget: GasBudget): number {
  const { state, rules } = context;
  const account = state.access(message.account);
  state.warm(account);
  const isNew = isEmptyAccount(account) && (message.kind === "CREATE" || message.value !== 0n);
  const stateGas = isNew ? newAccountStateGas(rules) : 0;
  budget.chargeState(stateGas);
  const delegate = message.kind === "CALL" ? delegateOf(context, account) : undefined;
  if (delegate) {
    const cost = accessCost(context, delegate);
    if (rules.runtimeTransactionGas) budget.charge(cost);
    state.access(delegate);
  }
  return stateGas;
}

/** Runs all of a transaction that comes after its up-front payment, and leaves the unspent gas in `budget`. */
export function runOuterFrame(context: TransactionContext, tx: Transaction, budget: GasBudget): Frame {
  const checkpoint = context.state.checkpoint();
  let frame: Frame;
  let stateGas: number;
  try {
    context.rules.txFormats.get(tx.type)?.beforeCall?.(tx as EipTransaction, meteredScope(context, budget));
    frame = new Frame(context, messageOf(context, tx), undefined);
    stateGas = reachRecipient(context, frame.message, budget);
  } catch (thrown) {
    frame = new Frame(context, messageOf(context, tx), undefined);
    endOnHalt(frame, thrown);
    context.state.revertTo(checkpoint);
    budget.undoStateGas();
    budget.burn();
    return frame;
  }
  budget.forward(frame, undefined);
  execute(frame);
  budget.absorb(frame);
  if (frame.halt) {
    // EIP-8037: a transaction that failed has made no account of its recipient.
    budget.refundState(stateGas);
    if (!frame.halt.keepsGas) budget.burn();
  }
  return frame;
}
