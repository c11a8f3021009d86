/** The life of a frame: entry, the frames that it starts, and exit. It loops instead of recursing, so depth is free. */
import { EMPTY_BYTES, wordCount } from "../../types/index.js";
import { transfer } from "./accounts.js";
import type { Frame } from "./frame.js";
import {
  ADDRESS_COLLISION,
  CALL_TOO_DEEP,
  CODE_STARTS_WITH_EF,
  CODE_TOO_LARGE,
  INSUFFICIENT_BALANCE,
  PRECOMPILE_FAILED,
} from "./halt.js";
import { endOnHalt } from "./interpreter.js";
import { frameScope } from "./scopes.js";

function beginCreation(frame: Frame): void {
  const { account, rules, state, message } = frame;
  if (account.nonce !== 0n || account.code.length > 0 || (rules.storageCollides && account.currentStorage().size > 0)) {
    frame.end(ADDRESS_COLLISION);
    return;
  }
  state.markCreated(account);
  if (rules.clearEmptyAccounts) state.incrementNonce(account);
  transfer(frame.context, message.caller, account, message.value);
}

function beginCall(frame: Frame): void {
  const { kind, caller, account, value, precompile, input } = frame.message;
  if (frame.depth > frame.rules.limits.callDepth) {
    frame.end(CALL_TOO_DEEP);
    return;
  }
  if (kind !== "DELEGATECALL" && caller.balance < value) {
    frame.end(INSUFFICIENT_BALANCE);
    return;
  }
  if (kind === "CALL" || kind === "STATICCALL") transfer(frame.context, caller, account, value);
  if (precompile) {
    frame.charge(precompile.gas(input, frame.rules));
    const output =
      "execute" in precompile ? precompile.execute(input, frameScope(frame)) : precompile.run(input, frame.rules);
    frame.output = output ?? EMPTY_BYTES;
    frame.end(output ? undefined : PRECOMPILE_FAILED);
  }
}

function enter(frame: Frame): void {
  frame.context.tracer?.enter?.(frame);
  frame.checkpoint = frame.state.checkpoint();
  try {
    if (frame.isCreation) beginCreation(frame);
    else beginCall(frame);
  } catch (thrown) {
    endOnHalt(frame, thrown);
  }
  if (frame.code.length === 0) frame.running = false;
}

function depositCode(frame: Frame): void {
  const { rules, output: code } = frame;
  if (rules.rejectEfCode && code[0] === 0xef) throw CODE_STARTS_WITH_EF;
  if (code.length > rules.limits.codeSize) throw CODE_TOO_LARGE;
  const cost = code.length * rules.gas.codeDepositByte + wordCount(code.length) * rules.gas.codeDepositWord;
  if (!rules.codeDepositMustBePaid && !frame.canPay(cost)) return;
  frame.charge(cost);
  frame.chargeState(code.length * rules.gas.stateByte);
  frame.state.setCode(frame.account, code);
}

function exit(frame: Frame): void {
  if (frame.isCreation && !frame.halt) {
    try {
      depositCode(frame);
    } catch (thrown) {
      endOnHalt(frame, thrown);
    }
  }
  if (frame.halt) {
    if (frame.checkpoint) frame.state.revertTo(frame.checkpoint);
    frame.undoStateGas();
    if (!frame.halt.keepsGas) {
      frame.burn();
      frame.output = EMPTY_BYTES;
    }
  }
  frame.context.tracer?.exit?.(frame);
}

/**
 * Runs an outermost frame, and all that it calls, to the end.
 * @param run Runs a frame's code until the frame ends or starts a child.
 */
export function runFrames(root: Frame, run: (frame: Frame) => void): void {
  let frame = root;
  enter(frame);
  for (;;) {
    if (frame.running) run(frame);
    if (frame.child) {
      frame = frame.child;
      enter(frame);
      continue;
    }
    exit(frame);
    const { parent } = frame;
    if (parent === undefined) return;
    parent.child = undefined;
    parent.running = true;
    parent.absorb(frame);
    parent.resume?.(frame);
    frame = parent;
  }
}
