import { decodeStackDepth, decodeStackPair } from "../../../forks/index.js";
import type { Frame } from "../frame.js";
import { INVALID_OPCODE, STACK_UNDERFLOW } from "../halt.js";

export function pop(frame: Frame): void {
  frame.pop();
}

export function push(size: number): (frame: Frame) => void {
  return (frame) => {
    frame.push(size === 0 ? 0n : frame.analysis.immediate(frame.pc, size));
    frame.pc += size;
  };
}

/** Depths count from the top of the stack, which is at zero. */
function swapItems({ stack }: Frame, firstDepth: number, secondDepth: number): void {
  const first = stack.length - 1 - firstDepth;
  const second = stack.length - 1 - secondDepth;
  const word = stack[first] as bigint;
  stack[first] = stack[second] as bigint;
  stack[second] = word;
}

export function dup(n: number): (frame: Frame) => void {
  return (frame) => frame.push(frame.stack[frame.stack.length - n] as bigint);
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
  if (frame.stack.length < height) throw STACK_UNDERFLOW;
}

export function dupn(frame: Frame): void {
  const n = readImmediate(frame, decodeStackDepth);
  requireHeight(frame, n);
  frame.push(frame.stack[frame.stack.length - n] as bigint);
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
