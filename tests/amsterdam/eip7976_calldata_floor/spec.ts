import { testGroup } from "evmfill";

export const eip7976 = testGroup().referenceSpec(7976, "35cdae2ce171eb734dba6ccc8dfe5a760e1bcd86");

export const FLOOR_PER_BYTE = 64;
/** EIP-7623's, for a zero byte. */
export const PREVIOUS_FLOOR_PER_BYTE = 10;

const STANDARD_TOKEN_COST = 4;

export function standardDataGas(data: Uint8Array): number {
  return STANDARD_TOKEN_COST * data.reduce((tokens, byte) => tokens + (byte === 0 ? 1 : 4), 0);
}
