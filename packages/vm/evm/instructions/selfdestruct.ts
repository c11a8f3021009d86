import { newAccountStateGas, popAccount, transfer } from "../accounts.js";
import type { Frame } from "../frame.js";
import { createsAccount } from "./call.js";

export function selfdestruct(frame: Frame): void {
  const { rules, state, account } = frame;
  const beneficiary = popAccount(frame);
  frame.requireWritable();
  if (state.warm(beneficiary)) frame.charge(rules.gas.coldAccountAccess);
  state.access(beneficiary);
  if (createsAccount(frame, beneficiary, account.balance)) {
    frame.charge(rules.gas.selfdestructNewAccount);
    frame.chargeState(newAccountStateGas(rules));
  }

  transfer(frame.context, account, beneficiary, account.balance);
  if (!rules.selfdestructOnlyWhenNew || state.isNew(account)) {
    // An account's first self-destruction earns a refund, which EIP-3529 sets to zero.
    if (!account.destructed) state.refund += rules.gas.selfdestructRefund;
    // What is still there was sent to the account itself.
    if (!rules.selfdestructKeepsBalance) state.addBalance(account, -account.balance);
    state.markDestructed(account);
  }
  frame.end();
}
