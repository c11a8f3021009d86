import { testGroup } from "evmfill";

export const eip8024 = testGroup().referenceSpec(8024, "7aa9a848e864147c34a5d9147ece9f9179d0ac70");

export const GAS = 3;

export const DUPN = 0xe6;
export const SWAPN = 0xe7;
export const EXCHANGE = 0xe8;

export function isForbidden(opcode: number, immediate: number): boolean {
  return immediate > (opcode === EXCHANGE ? 81 : 90) && immediate < 128;
}

export function decodeSingle(immediate: number): number {
  return (immediate + 145) % 256;
}

export function decodePair(immediate: number): [n: number, m: number] {
  const [q, r] = [(immediate ^ 143) >> 4, (immediate ^ 143) & 15];
  return q < r ? [q + 1, r + 1] : [r + 1, 29 - q];
}
