import { codeHash, type Hash, isEmptyAccount } from "../../../types/index.js";
import { wordOf } from "../../compact-word.js";
import type { LiveAccount } from "../../state/live-account.js";
import { accessCost, popAccount } from "../accounts.js";
import type { Frame } from "../frame.js";
import { RETURN_DATA_OUT_OF_BOUNDS } from "../halt.js";
import { readInteger, wordOfHex } from "../words.js";
import { popCopy } from "./memory.js";

export function address(frame: Frame): void {
  frame.push(wordOfHex(frame.account.address));
}

export function origin(frame: Frame): void {
  frame.push(wordOfHex(frame.context.origin));
}

export function caller(frame: Frame): void {
  frame.push(wordOfHex(frame.message.caller.address));
}

export function callvalue(frame: Frame): void {
  frame.push(frame.message.value);
}

export function gasprice(frame: Frame): void {
  frame.push(frame.context.gasPrice);
}

export function blobhash(frame: Frame): void {
  const { blobHashes } = frame.context;
  const index = frame.popNumber();
  frame.push(index < blobHashes.length ? wordOfHex(blobHashes[index] as Hash) : 0n);
}

function copyFrom(frame: Frame, bytes: Uint8Array): void {
  const { target, source, size } = popCopy(frame);
  frame.memory.write(target, bytes, source, size);
}

export function calldataload(frame: Frame): void {
  const { input } = frame.message;
  const offset = frame.popNumber();
  frame.push(offset < input.length ? readInteger(input, offset, 32) : 0n);
}

export function calldatasize(frame: Frame): void {
  frame.push(wordOf(frame.message.input.length));
}

export function calldatacopy(frame: Frame): void {
  copyFrom(frame, frame.message.input);
}

export function codesize(frame: Frame): void {
  frame.push(wordOf(frame.code.length));
}

export function codecopy(frame: Frame): void {
  copyFrom(frame, frame.code);
}

export function returndatasize(frame: Frame): void {
  frame.push(wordOf(frame.returnData.length));
}

export function returndatacopy(frame: Frame): void {
  const { target, source, size } = popCopy(frame);
  if (source + size > frame.returnData.length) throw RETURN_DATA_OUT_OF_BOUNDS;
  frame.memory.write(target, frame.returnData, source, size);
}

/** Charges for reaching an account, and only then reads it. */
export function readAccount(frame: Frame, account: LiveAccount): LiveAccount {
  frame.charge(accessCost(frame.context, account));
  return frame.state.access(account);
}

export function balance(frame: Frame): void {
  frame.push(readAccount(frame, popAccount(frame)).balance);
}

export function selfbalance(frame: Frame): void {
  frame.push(frame.account.balance);
}

export function extcodesize(frame: Frame): void {
  frame.push(wordOf(readAccount(frame, popAccount(frame)).code.length));
}

export function extcodecopy(frame: Frame): void {
  const account = popAccount(frame);
  const { target, source, size } = popCopy(frame);
  frame.memory.write(target, readAccount(frame, account).code, source, size);
}

export function extcodehash(frame: Frame): void {
  const account = readAccount(frame, popAccount(frame));
  frame.push(isEmptyAccount(account) ? 0n : wordOfHex(codeHash(account.code)));
}
