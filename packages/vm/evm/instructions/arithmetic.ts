import type { Frame } from "../frame.js";

export const wrap = (value: bigint): bigint => BigInt.asUintN(256, value);
export const signed = (word: bigint): bigint => BigInt.asIntN(256, word);

export function bitLength(word: bigint): number {
  if (word === 0n) return 0;
  const digits = word.toString(16);
  return 4 * (digits.length - 1) + 32 - Math.clz32(Number.parseInt(digits.charAt(0), 16));
}

export function add(frame: Frame): void {
  frame.push(wrap(frame.pop() + frame.pop()));
}

export function mul(frame: Frame): void {
  frame.push(wrap(frame.pop() * frame.pop()));
}

export function sub(frame: Frame): void {
  frame.push(wrap(frame.pop() - frame.pop()));
}

export function div(frame: Frame): void {
  const dividend = frame.pop();
  const divisor = frame.pop();
  frame.push(divisor === 0n ? 0n : dividend / divisor);
}

export function sdiv(frame: Frame): void {
  const dividend = signed(frame.pop());
  const divisor = signed(frame.pop());
  frame.push(divisor === 0n ? 0n : wrap(dividend / divisor));
}

function pushRemainder(frame: Frame, value: bigint): void {
  const modulus = frame.pop();
  frame.push(modulus === 0n ? 0n : value % modulus);
}

export function mod(frame: Frame): void {
  pushRemainder(frame, frame.pop());
}

export function smod(frame: Frame): void {
  const value = signed(frame.pop());
  const modulus = signed(frame.pop());
  frame.push(modulus === 0n ? 0n : wrap(value % modulus));
}

export function addmod(frame: Frame): void {
  pushRemainder(frame, frame.pop() + frame.pop());
}

export function mulmod(frame: Frame): void {
  pushRemainder(frame, frame.pop() * frame.pop());
}

export function exp(frame: Frame): void {
  const base = frame.pop();
  const exponent = frame.pop();
  const bits = bitLength(exponent);
  frame.charge(Math.ceil(bits / 8) * frame.rules.gas.expByte);
  // Each bit takes as long as several other instructions.
  frame.analysis.work += 4 * bits;
  let power = 1n;
  for (const bit of exponent.toString(2)) {
    power = wrap(power * power);
    if (bit === "1") power = wrap(power * base);
  }
  frame.push(power);
}

export function signextend(frame: Frame): void {
  const signByte = frame.popNumber();
  const value = frame.pop();
  frame.push(signByte < 31 ? wrap(BigInt.asIntN(8 * signByte + 8, value)) : value);
}
