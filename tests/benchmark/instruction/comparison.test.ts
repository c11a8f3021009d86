import { benchmarkTest, Op } from "evmfill";
import { oddNumber } from "../workloads.js";
import { chained } from "./chained.js";

const WIDE = oddNumber(256);

benchmarkTest("comparison")
  .description("The operands differ in their lowest bit at most, so every word must be compared.")
  .parametrize("opcode", [Op.LT, Op.GT, Op.SLT, Op.SGT, Op.EQ])
  .define(({ opcode }) => chained(opcode, { constant: WIDE, start: WIDE, keep: WIDE - 1n }));

benchmarkTest("iszero")
  .description("The result alternates between zero and one.")
  .define(() => chained(Op.ISZERO, { constant: 0n, start: 0n }));
