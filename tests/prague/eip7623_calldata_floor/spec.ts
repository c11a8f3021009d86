import { bytecode, type Fork, testGroup } from "evmfill";
import { upfrontGas } from "../../amsterdam/eip2780_intrinsic_gas/spec.js";
import { repeatByte } from "../../helpers/index.js";

export const eip7623 = testGroup().referenceSpec(7623, "7e7e2c52f1e39f3f079b39cc09fca476f22cf923");

const STANDARD_TOKEN_COST = 4;
const TOTAL_COST_FLOOR_PER_TOKEN = 10;

/** Data for a call without value, with its standard cost and its floor, which EIP-7976 raises. */
export function calldata(fork: Fork, zeros: number, others: number) {
  const tokens = zeros + 4 * others;
  const data = bytecode(repeatByte(0, zeros), repeatByte(1, others));
  if (fork.isEipEnabled("EIP7976")) {
    const { intrinsic, floor } = upfrontGas({ data });
    return { data, standard: intrinsic, floor };
  }
  return {
    data,
    standard: 21_000 + STANDARD_TOKEN_COST * tokens,
    floor: 21_000 + TOTAL_COST_FLOOR_PER_TOKEN * tokens,
  };
}
