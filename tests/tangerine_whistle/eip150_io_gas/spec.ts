import { testGroup } from "evmfill";

export const eip150 = testGroup().referenceSpec(150, "34acf72522b989d86e76efcaf42eba4cdb0b31ad");

/** Each instruction's gas before the EIP, and with it. */
export const REPRICED = [
  ["EXTCODESIZE", 20, 700],
  ["EXTCODECOPY", 20, 700],
  ["BALANCE", 20, 400],
  ["SLOAD", 50, 200],
  ["CALL", 40, 700],
  ["CALLCODE", 40, 700],
  ["SELFDESTRUCT", 0, 5_000],
] as const;

export const SELFDESTRUCT_NEW_ACCOUNT_GAS = 25_000;

export function allButOne64th(gas: number): number {
  return gas - Math.floor(gas / 64);
}

/** An amount of which all but a 64th is `gas`. */
export function gasThatPassesOn(gas: number): number {
  return gas + Math.floor(gas / 63);
}
