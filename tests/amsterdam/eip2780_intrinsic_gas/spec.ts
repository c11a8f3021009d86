import { bytecode, type TransactionSpec, testGroup } from "evmfill";
import { initcodeCost } from "../../shanghai/eip3860_initcode_limit/spec.js";
import { FLOOR_PER_BYTE, standardDataGas } from "../eip7976_calldata_floor/spec.js";
import { ADDRESS_DATA_COST, STORAGE_KEY_DATA_COST } from "../eip7981_access_list_cost/spec.js";
import {
  ACCESS_LIST_ADDRESS_COST,
  ACCESS_LIST_STORAGE_KEY_COST,
  COLD_ACCOUNT_ACCESS,
  CREATE_ACCESS,
} from "../eip8038_state_access_gas/spec.js";

export const eip2780 = testGroup().referenceSpec(2780, "36c409e70e4117fc708f02da7d58cd7e5d075f7c");

export const TX_BASE_COST = 12_000;
export const TX_VALUE_COST = 6_000;
export const EXECUTION_PER_AUTH_BASE_COST = 7_816;
/** The intrinsic cost of a call to another account, with no value and no data. */
export const CALL_COST = TX_BASE_COST + COLD_ACCOUNT_ACCESS;
/** The intrinsic cost of a creation with no init code. */
export const CREATION_COST = TX_BASE_COST + CREATE_ACCESS;

function baseCost({ sender, to, value }: TransactionSpec): number {
  if (to === null) return CREATION_COST;
  if (to !== undefined && to === sender) return TX_BASE_COST;
  return CALL_COST + (value ? TX_VALUE_COST : 0);
}

/** The intrinsic gas and the calldata floor, with EIPs 7976 and 7981, and the least gas limit that is valid. */
export function upfrontGas(tx: TransactionSpec): { intrinsic: number; floor: number; least: number } {
  const data = bytecode(tx.data ?? []).bytes;
  const entries = tx.accessList ?? [];
  const keys = entries.flatMap(({ storageKeys = [] }) => storageKeys).length;
  const shared = baseCost(tx) + entries.length * ADDRESS_DATA_COST + keys * STORAGE_KEY_DATA_COST;
  const intrinsic =
    shared +
    standardDataGas(data) +
    (tx.to === null ? initcodeCost(data.length) : 0) +
    entries.length * ACCESS_LIST_ADDRESS_COST +
    keys * ACCESS_LIST_STORAGE_KEY_COST +
    (tx.authorizationList?.length ?? 0) * EXECUTION_PER_AUTH_BASE_COST;
  const floor = shared + data.length * FLOOR_PER_BYTE;
  return { intrinsic, floor, least: Math.max(intrinsic, floor) };
}
