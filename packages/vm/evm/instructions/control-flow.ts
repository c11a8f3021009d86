import { wordOf } from "../../compact-word.js";
import type { Frame } from "../frame.js";
import { INVALID_JUMP, REVERTED } from "../halt.js";

export function stop(frame: Frame): void {
  frame.end();
}

export function returnOutput(frame: Frame): void {
  frame.popOutput();
  frame.end();
}

export function revert(frame: Frame): void {
  frame.popOutput();
  frame.end(REVERTED);
}

function jumpTo(frame: Frame, destination: number): void {
  if (destination < frame.code.length && frame.analysis.jumpDestinations(frame.rules)[destination] === 1)
    frame.pc = destination;
  else frame.end(INVALID_JUMP);
}

export function jump(frame: Frame): void {
  jumpTo(frame, frame.popNumber());
}

export function jumpi(frame: Frame): void {
  const destination = frame.popNumber();
  if (frame.pop() !== 0n) jumpTo(frame, destination);
}

export function jumpdest(): void {}

export function pc(frame: Frame): void {
  frame.push(wordOf(frame.pc - 1));
}

export function gas(frame: Frame): void {
  frame.push(frame.excess === 0n ? wordOf(frame.gas) : frame.gasLeft());
}
