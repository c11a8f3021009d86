import { type AddressLike, Op, testGroup } from "evmfill";
import { NEW_SLOT_GAS } from "../eip8037_state_gas/spec.js";

export const eip8038 = testGroup().referenceSpec(8038, "fc2322854d047ba1fd6e3ae9e61fb7a915535cb7");

export const COLD_ACCOUNT_ACCESS = 3_000;
export const COLD_STORAGE_ACCESS = 2_100;
export const WARM_ACCESS = 100;
export const ACCOUNT_WRITE = 9_000;
export const CALL_STIPEND = 2_300;
export const STORAGE_WRITE = 10_000;
export const CREATE_ACCESS = 12_000;
export const STORAGE_CLEAR_REFUND = 11_616;
export const ACCESS_LIST_ADDRESS_COST = 2_900;
export const ACCESS_LIST_STORAGE_KEY_COST = 2_000;

/** Every opcode that reaches another account and changes nothing. */
export const ACCOUNT_ACCESSES = {
  BALANCE: (address: AddressLike) => Op.BALANCE(address),
  EXTCODEHASH: (address: AddressLike) => Op.EXTCODEHASH(address),
  EXTCODESIZE: (address: AddressLike) => Op.EXTCODESIZE(address),
  EXTCODECOPY: (address: AddressLike) => Op.EXTCODECOPY({ address }),
  CALL: (address: AddressLike) => Op.CALL({ gas: 0, address }),
  CALLCODE: (address: AddressLike) => Op.CALLCODE({ gas: 0, address }),
  DELEGATECALL: (address: AddressLike) => Op.DELEGATECALL({ gas: 0, address }),
  STATICCALL: (address: AddressLike) => Op.STATICCALL({ gas: 0, address }),
};
export const ACCESS_OPCODES = Object.keys(ACCOUNT_ACCESSES) as (keyof typeof ACCOUNT_ACCESSES)[];

export function accountAccessGas(isWarm: boolean): number {
  return isWarm ? WARM_ACCESS : COLD_ACCOUNT_ACCESS;
}

/** What an opcode pays on top of the access, for its second read. */
export function codeReadGas(opcode: keyof typeof ACCOUNT_ACCESSES): number {
  return opcode === "EXTCODESIZE" || opcode === "EXTCODECOPY" ? WARM_ACCESS : 0;
}

/** One SSTORE to a warm slot. The state gas and the refund are negative where they are taken back. */
export function sstoreCost(original: number, current: number, value: number) {
  if (value === current) return { execution: WARM_ACCESS, state: 0, refund: 0 };
  const clearing = Number(value === 0) - Number(current === 0);
  return {
    execution: WARM_ACCESS + (current === original ? STORAGE_WRITE : 0),
    state: original === 0 ? -clearing * NEW_SLOT_GAS : 0,
    refund: (original === 0 ? 0 : clearing * STORAGE_CLEAR_REFUND) + (value === original ? STORAGE_WRITE : 0),
  };
}
