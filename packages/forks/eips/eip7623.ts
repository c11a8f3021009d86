import { TransactionException } from "../../types/index.js";
import { defineEip } from "../eip.js";

/** EIP-7623: a floor on the cost of calldata. */
export const eip7623 = defineEip(7623, {
  switches: { calldataFloor: true },
  gas: { floorDataZero: 10, floorDataNonZero: 40 },
  checks: [TransactionException.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST],
});
