/** Runs a transaction whose type has its own `execute`. */
import type { EipTransaction, TransactionOutcome, TransactionScope, TxTypeDefinition } from "../../forks/index.js";
import { InputError } from "../../support/index.js";
import { EMPTY_BYTES, type ExceptionName, Rejection, TransactionException, ZERO_ADDRESS } from "../../types/index.js";
import type { TransactionContext } from "../evm/context.js";
import { Frame } from "../evm/frame.js";
import type { GasBudget } from "../evm/gas-budget.js";
import { Halt, REVERTED } from "../evm/halt.js";
import { callResult, meteredScope, requestedCall } from "../evm/scopes.js";
import { execute } from "../execute.js";
import { callMessage, reachRecipient } from "./outer-frame.js";

/** Also gives a frame that stands for the whole transaction, with the output of its last call. */
export function runOwnExecution(
  context: TransactionContext,
  run: NonNullable<TxTypeDefinition["execute"]>,
  budget: GasBudget,
): TransactionOutcome & { frame: Frame } {
  const { state, rules } = context;
  const summary = new Frame(context, callMessage(context, ZERO_ADDRESS, 0n, EMPTY_BYTES), undefined);
  const sender = summary.message.caller;
  const scope: TransactionScope = {
    ...meteredScope(context, budget),
    gasPrice: context.gasPrice,
    call(request) {
      const from = { account: sender, caller: sender, value: 0n, isStatic: false };
      const { message, gas } = requestedCall(context, from, request);
      const stateGas = reachRecipient(context, message, budget);
      const frame = new Frame({ ...context, origin: message.caller.address }, message, undefined);
      budget.forward(frame, gas !== undefined && gas < budget.gasLeft() ? gas : undefined);
      const given = frame.gasLeft();
      execute(frame);
      const result = callResult(frame, given);
      budget.absorb(frame);
      summary.output = frame.output;
      if (!frame.halt) return { ...result, stateGasUsed: result.stateGasUsed + BigInt(stateGas) };
      budget.refundState(stateGas);
      return result;
    },
    atomically(action) {
      const [checkpoint, stateGasUsed] = [state.checkpoint(), budget.stateGasUsed];
      if (action() === true) return true;
      state.revertTo(checkpoint);
      scope.chargeState(stateGasUsed - budget.stateGasUsed);
      return false;
    },
    reject(exception, reason) {
      if (
        rules.eipChecks.some((check) => check.exception === exception) ||
        rules.checks.has(exception as ExceptionName)
      ) {
        throw new Rejection(exception as ExceptionName, reason);
      }
      throw new InputError(`${exception} is not among the checks of the fork's EIPs`);
    },
  };
  try {
    const outcome = run(context.tx as EipTransaction, scope);
    summary.end(outcome.success ? undefined : REVERTED);
    return { ...outcome, frame: summary };
  } catch (thrown) {
    if (!(thrown instanceof Halt)) throw thrown;
    // Nobody has agreed to pay yet, so the transaction cannot be charged for failing.
    throw new Rejection(TransactionException.INTRINSIC_GAS_TOO_LOW, `${thrown.reason} outside the transaction's calls`);
  }
}
