import { type Address, type Code, keccak256, testGroup } from "evmfill";
import { toBytes } from "../../helpers/index.js";

export const eip1014 = testGroup().referenceSpec(1014, "31d4d62ec1dfc9f2bb26ca648f05d4cc2f47da09");

export const HASH_WORD_GAS = 6;

export function create2Address(creator: Address, salt: bigint, initcode: Code): Address {
  return `0x${keccak256(["0xff", creator, toBytes(salt), keccak256(initcode)]).slice(-40)}`;
}
