import { type Address, type Bytecode, Op, testGroup } from "evmfill";

export const eip2929 = testGroup().referenceSpec(2929, "0e11417265a623adb680c527b15d0cb6701b870b");

export const COLD_SLOAD_COST = 2_100;
export const COLD_ACCOUNT_ACCESS_COST = 2_600;
export const WARM_STORAGE_READ_COST = 100;
export const SSTORE_SET_GAS = 20_000;
export const SSTORE_RESET_GAS = 5_000 - COLD_SLOAD_COST;
export const SELFDESTRUCT_GAS = 5_000;

/** Each instruction that reads an account, with no other cost. */
export const ACCOUNT_READS = {
  BALANCE: (address) => Op.BALANCE(address),
  EXTCODESIZE: (address) => Op.EXTCODESIZE(address),
  EXTCODECOPY: (address) => Op.EXTCODECOPY({ address }),
  EXTCODEHASH: (address) => Op.EXTCODEHASH(address),
  CALL: (address) => Op.CALL({ gas: 0, address }),
  CALLCODE: (address) => Op.CALLCODE({ gas: 0, address }),
  DELEGATECALL: (address) => Op.DELEGATECALL({ gas: 0, address }),
  STATICCALL: (address) => Op.STATICCALL({ gas: 0, address }),
} satisfies Record<string, (address: Address) => Bytecode>;
