import type { Rules } from "../../../forks/index.js";
import { isEmptyAccount } from "../../../types/index.js";
import type { LiveAccount } from "../../state/live-account.js";
import { delegateOf, newAccountStateGas, popAccount, precompileAt } from "../accounts.js";
import { type CallKind, Frame } from "../frame.js";
import { readAccount } from "./environment.js";

/** Whether sending `value` to `account` must pay for bringing it into being. */
export function createsAccount(frame: Frame, account: LiveAccount, value: bigint): boolean {
  return frame.rules.clearEmptyAccounts ? value !== 0n && isEmptyAccount(account) : !account.exists;
}

/** EIP-150: a caller keeps one part in this many of its gas. Undefined where it keeps none. */
export function retentionOf(rules: Rules): number | undefined {
  return rules.callerRetainsGas ? rules.gas.callRetentionDivisor : undefined;
}

export function call(kind: CallKind): (frame: Frame) => void {
  const takesValue = kind === "CALL" || kind === "CALLCODE";
  const switchesAccount = kind === "CALL" || kind === "STATICCALL";
  return (frame) => {
    const { rules, context, message } = frame;
    // A number is inexact only far above `frame.gas`.
    const requestedGas = frame.excess === 0n ? frame.popNumber() : frame.pop();
    const target = popAccount(frame);
    const value = takesValue ? frame.pop() : 0n;
    const hasValue = value !== 0n;
    if (kind === "CALL" && hasValue) frame.requireWritable();
    const inputOffset = frame.popNumber();
    const inputSize = frame.popNumber();
    const outputOffset = frame.popNumber();
    const outputSize = frame.popNumber();

    // Each account is read only once all that comes before is paid for, which the block access list shows.
    frame.reserve(inputOffset, inputSize);
    frame.reserve(outputOffset, outputSize);
    if (hasValue) frame.charge(rules.gas.callValue);
    readAccount(frame, target);
    const delegate = delegateOf(context, target);
    const { code } = delegate ? readAccount(frame, delegate) : target;
    const isNewAccount = kind === "CALL" && createsAccount(frame, target, value);
    if (isNewAccount) {
      frame.charge(rules.gas.newAccount);
      frame.chargeState(newAccountStateGas(rules));
    }

    const child = new Frame(
      context,
      {
        kind,
        caller: kind === "DELEGATECALL" ? message.caller : frame.account,
        account: switchesAccount ? target : frame.account,
        codeAddress: target.address,
        value: kind === "DELEGATECALL" ? message.value : value,
        input: frame.memory.read(inputOffset, inputSize),
        code,
        precompile: precompileAt(context, target),
        isStatic: message.isStatic || kind === "STATICCALL",
      },
      frame,
    );
    frame.forward(child, requestedGas, retentionOf(rules));
    if (hasValue) child.gas += rules.gas.callStipend;
    frame.waitFor(child, ({ halt, output }) => {
      // EIP-8037: a call that failed has made no account.
      if (halt && isNewAccount) frame.refundState(newAccountStateGas(rules));
      frame.returnData = output;
      frame.memory.write(outputOffset, output, 0, Math.min(outputSize, output.length));
      frame.pushSmall(halt ? 0 : 1);
    });
  };
}
