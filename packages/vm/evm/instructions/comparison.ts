import type { Frame } from "../frame.js";
import { signed } from "./arithmetic.js";

export function lt(frame: Frame): void {
  const left = frame.pop();
  frame.push(left < frame.pop() ? 1n : 0n);
}

export function gt(frame: Frame): void {
  const left = frame.pop();
  frame.push(left > frame.pop() ? 1n : 0n);
}

export function slt(frame: Frame): void {
  const left = signed(frame.pop());
  frame.push(left < signed(frame.pop()) ? 1n : 0n);
}

export function sgt(frame: Frame): void {
  const left = signed(frame.pop());
  frame.push(left > signed(frame.pop()) ? 1n : 0n);
}

export function eq(frame: Frame): void {
  const left = frame.pop();
  frame.push(left === frame.pop() ? 1n : 0n);
}

export function iszero(frame: Frame): void {
  frame.push(frame.pop() === 0n ? 1n : 0n);
}
