import { keccak256, wordCount } from "../../../types/index.js";
import { wordOf } from "../../compact-word.js";
import type { Frame } from "../frame.js";
import { readInteger } from "../words.js";

export function mload(frame: Frame): void {
  const offset = frame.popNumber();
  frame.reserve(offset, 32);
  frame.push(frame.memory.readWord(offset));
}

export function mstore(frame: Frame): void {
  const offset = frame.popNumber();
  frame.reserve(offset, 32);
  frame.memory.writeWord(offset, frame.pop());
}

export function mstore8(frame: Frame): void {
  const offset = frame.popNumber();
  frame.reserve(offset, 1);
  frame.memory.writeByte(offset, Number(frame.pop() & 0xffn));
}

export function msize(frame: Frame): void {
  frame.push(wordOf(frame.memory.size));
}

/** Pops the three operands of a copy into memory, and charges for it. */
export function popCopy(frame: Frame): { target: number; source: number; size: number } {
  const target = frame.popNumber();
  const source = frame.popNumber();
  const size = frame.popNumber();
  frame.reserve(target, size);
  frame.charge(wordCount(size) * frame.rules.gas.copyWord);
  return { target, source, size };
}

export function mcopy(frame: Frame): void {
  const { target, source, size } = popCopy(frame);
  frame.reserve(source, size);
  frame.memory.copyWithin(target, source, size);
}

export function sha3(frame: Frame): void {
  const data = frame.popMemory();
  frame.charge(wordCount(data.length) * frame.rules.gas.keccakWord);
  frame.push(readInteger(keccak256(data), 0, 32));
}
