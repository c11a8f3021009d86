import { bytecode, testGroup } from "evmfill";
import { repeatByte } from "../../helpers/index.js";

export const eip7623 = testGroup().referenceSpec(7623, "7e7e2c52f1e39f3f079b39cc09fca476f22cf923");

const STANDARD_TOKEN_COST = 4;
const TOTAL_COST_FLOOR_PER_TOKEN = 10;

export function calldata(zeros: number, others: number) {
  const tokens = zeros + 4 * others;
  return {
    data: bytecode(repeatByte(0, zeros), repeatByte(1, others)),
    standard: 21_000 + STANDARD_TOKEN_COST * tokens,
    floor: 21_000 + TOTAL_COST_FLOOR_PER_TOKEN * tokens,
  };
}
