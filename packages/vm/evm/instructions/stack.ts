import { decodeStackDepth, decodeStackPair } from "../../../forks/index.js";
import type { Frame } from "../frame.js";
import { INVALID_OPCODE, STACK_UNDERFLOW } from "../halt.js";
import { readInteger } from "../words.js";

export function pop(frame: Frame): void {
  frame.pop();
}

export function push(size: number): (frame: Frame) => void {
  return (frame) => {
    frame.push(size === 0 ? 0n : readInteger(frame.code, frame.pc, size));
    frame.pc += size;
  };
}

/** Depths count from the top of the stack, which is at zero. */
function swapItems(frame: Frame, firstDepth: number, secondDepth: number): void {
  const word = frame.peek(firstDepth);
  frame.replace(firstDepth, frame.peek(secondDepth));
  frame.replace(secondDepth, word);
}

export function dup(n: number): (frame: Frame) => void {
  return (frame) => frame.push(frame.peek(n - 1));
}

export function swap(n: number): (frame: Frame) => void {
  return (frame) => swapItems(frame, 0, n);
}

function readImmediate<T>(frame: Frame, decode: (immediate: number) => T | undefined): T {
  const decoded = decode(frame.code[frame.pc++] ?? 0);
  if (decoded === undefined) throw INVALID_OPCODE;
  return decoded;
}

function requireHeight(frame: Frame, height: number): void {
  if (frame.height < height) throw STACK_UNDERFLOW;
}

export function dupn(frame: Frame): void {
  const n = readImmediate(frame, decodeStackDepth);
  requireHeight(frame, n);
  frame.push(frame.peek(n - 1));
}

export function swapn(frame: Frame): void {
  const n = readImmediate(frame, decodeStackDepth);
  requireHeight(frame, n + 1);
  swapItems(frame, 0, n);
}

export function exchange(frame: Frame): void {
  const [shallow, deep] = readImmediate(frame, decodeStackPair);
  requireHeight(frame, deep + 1);
  swapItems(frame, shallow, deep);
}
