import {
  create2Address,
  createAddress,
  EMPTY_BYTES,
  isEmptyAccount,
  MAX_UINT64,
  wordCount,
} from "../../../types/index.js";
import type { LiveAccount } from "../../state/live-account.js";
import { newAccountStateGas } from "../accounts.js";
import { type CreateKind, Frame, type Message } from "../frame.js";
import { INITCODE_TOO_LARGE } from "../halt.js";
import { wordOfHex } from "../words.js";
import { retentionOf } from "./call.js";

export function creationMessage(
  kind: CreateKind,
  caller: LiveAccount,
  account: LiveAccount,
  value: bigint,
  code: Uint8Array,
): Message {
  const codeAddress = account.address;
  return {
    kind,
    caller,
    account,
    codeAddress,
    value,
    input: EMPTY_BYTES,
    code,
    precompile: undefined,
    isStatic: false,
  };
}

export function create(kind: CreateKind): (frame: Frame) => void {
  return (frame) => {
    const { rules, state, account: creator } = frame;
    frame.requireWritable();
    const value = frame.pop();
    const initcode = frame.popMemory();
    const salt = kind === "CREATE2" ? frame.pop() : undefined;
    if (initcode.length > rules.limits.initcodeSize) throw INITCODE_TOO_LARGE;
    frame.charge(
      wordCount(initcode.length) * (rules.gas.initcodeWord + (salt === undefined ? 0 : rules.gas.keccakWord)),
    );

    frame.returnData = EMPTY_BYTES;
    if (frame.depth >= rules.limits.callDepth || creator.balance < value || creator.nonce === MAX_UINT64) {
      frame.push(0n);
      return;
    }
    const account = state.account(
      salt === undefined
        ? createAddress(creator.address, creator.nonce)
        : create2Address(creator.address, salt, initcode),
    );
    const stateGas = isEmptyAccount(account) ? newAccountStateGas(rules) : 0;
    frame.chargeState(stateGas);
    state.incrementNonce(creator);
    state.warm(account);

    const child = new Frame(frame.context, creationMessage(kind, creator, account, value, initcode), frame);
    frame.forward(child, undefined, retentionOf(rules));
    frame.waitFor(child, ({ halt, output }) => {
      if (halt) {
        // EIP-8037: a creation that failed has made no account.
        frame.refundState(stateGas);
        frame.returnData = output;
      }
      frame.push(halt ? 0n : wordOfHex(account.address));
    });
  };
}
