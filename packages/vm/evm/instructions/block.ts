import { BoundedCache, InputError } from "../../../support/index.js";
import { type Hash, keccakHash } from "../../../types/index.js";
import type { BlockEnvironment } from "../context.js";
import type { Frame } from "../frame.js";
import { wordOfHex } from "../words.js";

const madeUpHashes = new BoundedCache<bigint, Hash>(512, (number) => keccakHash(Buffer.from(number.toString())));

/** A state test has no chain, so clients' runners hash the decimal text of the number. */
export function blockHashOf(env: BlockEnvironment, number: bigint): Hash | undefined {
  return env.blockHash ? env.blockHash(number) : madeUpHashes.get(number);
}

export function blockhash(frame: Frame): void {
  const { env } = frame.context;
  const number = frame.pop();
  if (number >= env.number || env.number - number > frame.rules.limits.blockhashWindow) {
    frame.push(0n);
    return;
  }
  const hash = blockHashOf(env, number);
  if (hash === undefined) throw new InputError(`BLOCKHASH needs the hash of block ${number}, which is not given`);
  frame.push(wordOfHex(hash));
}

export function coinbase(frame: Frame): void {
  frame.push(wordOfHex(frame.context.env.coinbase));
}

export function timestamp(frame: Frame): void {
  frame.push(frame.context.env.timestamp);
}

export function number(frame: Frame): void {
  frame.push(frame.context.env.number);
}

export function prevrandao(frame: Frame): void {
  const { env } = frame.context;
  frame.push(frame.rules.prevRandao ? wordOfHex(env.prevRandao ?? "0x0") : env.difficulty);
}

export function gaslimit(frame: Frame): void {
  frame.push(frame.context.env.gasLimit);
}

export function chainid(frame: Frame): void {
  frame.push(frame.context.chainId);
}

export function basefee(frame: Frame): void {
  frame.push(frame.context.env.baseFee ?? 0n);
}

export function blobbasefee(frame: Frame): void {
  frame.push(BigInt.asUintN(256, frame.context.blobBaseFee));
}

export function slotnum(frame: Frame): void {
  frame.push(frame.context.env.slotNumber ?? 0n);
}
