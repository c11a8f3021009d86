import { MAX_UINT256 } from "../../../types/index.js";
import type { Frame } from "../frame.js";
import { bitLength, signed, wrap } from "./arithmetic.js";

export function and(frame: Frame): void {
  frame.push(frame.pop() & frame.pop());
}

export function or(frame: Frame): void {
  frame.push(frame.pop() | frame.pop());
}

export function xor(frame: Frame): void {
  frame.push(frame.pop() ^ frame.pop());
}

export function not(frame: Frame): void {
  frame.push(frame.pop() ^ MAX_UINT256);
}

export function byte(frame: Frame): void {
  const index = frame.pop();
  const word = frame.pop();
  frame.push(index < 32n ? (word >> (248n - 8n * index)) & 0xffn : 0n);
}

export function shl(frame: Frame): void {
  const shift = frame.pop();
  const word = frame.pop();
  frame.push(shift < 256n ? wrap(word << shift) : 0n);
}

export function shr(frame: Frame): void {
  const shift = frame.pop();
  const word = frame.pop();
  frame.push(shift < 256n ? word >> shift : 0n);
}

export function sar(frame: Frame): void {
  const shift = frame.pop();
  frame.push(wrap(signed(frame.pop()) >> (shift < 256n ? shift : 255n)));
}

export function clz(frame: Frame): void {
  frame.push(BigInt(256 - bitLength(frame.pop())));
}
