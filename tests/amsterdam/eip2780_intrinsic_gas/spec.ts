import { testGroup } from "evmfill";
import { COLD_ACCOUNT_ACCESS } from "../eip8038_state_access_gas/spec.js";

export const eip2780 = testGroup().referenceSpec(2780, "36c409e70e4117fc708f02da7d58cd7e5d075f7c");

export const TX_BASE_COST = 12_000;
export const TX_VALUE_COST = 6_000;
export const EXECUTION_PER_AUTH_BASE_COST = 7_816;
/** The intrinsic cost of a call to another account, with no value and no data. */
export const CALL_COST = TX_BASE_COST + COLD_ACCOUNT_ACCESS;
