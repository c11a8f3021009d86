import { type AddressLike, Op, testGroup } from "evmfill";

export const eip8038 = testGroup().referenceSpec(8038, "fc2322854d047ba1fd6e3ae9e61fb7a915535cb7");

export const COLD_ACCOUNT_ACCESS = 3_000;
export const COLD_STORAGE_ACCESS = 2_100;
export const WARM_ACCESS = 100;
export const ACCOUNT_WRITE = 9_000;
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
  CALL: (address: AddressLike) => Op.CALL({ address }),
  CALLCODE: (address: AddressLike) => Op.CALLCODE({ address }),
  DELEGATECALL: (address: AddressLike) => Op.DELEGATECALL({ address }),
  STATICCALL: (address: AddressLike) => Op.STATICCALL({ address }),
};
export const ACCESS_OPCODES = Object.keys(ACCOUNT_ACCESSES) as (keyof typeof ACCOUNT_ACCESSES)[];
