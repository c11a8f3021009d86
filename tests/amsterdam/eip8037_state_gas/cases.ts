/** The values that many tests of state gas range over. */
import { Op, type Pre, type TransactionSpec, type TxType } from "evmfill";
import { eip8037 } from "./spec.js";
import {
  bequeathToNewAccount,
  type CallFrame,
  deposit,
  fundNewAccount,
  inCall,
  inCreation,
  NOTHING,
  newSlot,
  type Work,
} from "./work.js";

export const tests = eip8037.validFrom("Amsterdam");

/** A reservoir that pays for none of a charge, for a part, and for all. */
export const RESERVOIRS = [
  { name: "empty", of: (_state: number) => 0 },
  { name: "partial", of: (state: number) => Math.floor(state / 3) },
  { name: "ample", of: (state: number) => state + 1_000 },
];
export const everyReservoir = tests.parametrize("reservoir", RESERVOIRS);

/** Every way in which code pays state gas. */
export const STATE_CHANGES: { name: string; make: (pre: Pre) => Work }[] = [
  { name: "new_slot", make: () => newSlot() },
  { name: "call_to_new_account", make: (pre) => fundNewAccount(pre.nonexistentAccount()) },
  { name: "create", make: () => inCreation(NOTHING) },
  { name: "create2", make: () => inCreation(NOTHING, { opcode: Op.CREATE2 }) },
  { name: "code_deposit", make: () => inCreation(deposit(300)) },
  { name: "selfdestruct_to_new_account", make: (pre) => inCall(pre, bequeathToNewAccount(pre.nonexistentAccount())) },
];

/** Every call in which state may change. */
export const WRITING_CALLS: (CallFrame & { name: string })[] = [
  { name: "CALL" },
  { name: "CALLCODE", opcode: Op.CALLCODE },
  { name: "DELEGATECALL", opcode: Op.DELEGATECALL },
  { name: "CALL_to_delegated", isDelegated: true },
];

/** The calls that run on their caller's storage. */
export const BORROWING_CALLS = [Op.CALLCODE, Op.DELEGATECALL];

/** Ways to halt, other than INVALID. */
export const HALTS = [
  { name: "out_of_gas", code: Op.MLOAD(2 ** 32) },
  { name: "gas_overflow", code: Op.MLOAD(2n ** 255n) },
  { name: "stack_underflow", code: Op.SWAP16 },
  { name: "bad_jump", code: Op.JUMP(0) },
  { name: "return_data_out_of_bounds", code: Op.RETURNDATACOPY(0, 0, 1) },
  { name: "undefined_opcode", code: "0x0c" },
] as const;

/** The fields of a transaction of that type. An authorization that it needs has a wrong nonce, and so makes no state. */
export function ofType(pre: Pre, type: TxType): TransactionSpec {
  return { type, ...(type === 4 && { authorizationList: [{ signer: pre.fundEoa(), address: 0, nonce: 1 }] }) };
}
