import { benchmarkTest, Op } from "evmfill";
import { oddNumber } from "../workloads.js";
import { chained } from "./chained.js";

const [A, B] = [oddNumber(256, "a"), oddNumber(256, "b")];

benchmarkTest("logic")
  .description("Full-width operands.")
  .parametrize("opcode", [Op.AND, Op.OR, Op.XOR, Op.NOT])
  .define(({ opcode }) => chained(opcode, { constant: A, start: B }));

benchmarkTest("byte")
  .description("One byte of a full-width word.")
  .define(() => chained(Op.BYTE, { constant: 13n, start: A, keep: B }));

benchmarkTest("shift")
  .description("A full-width negative word, shifted within a 64-bit word and across two.")
  .validFrom("EIP145")
  .parametrize("opcode", [Op.SHL, Op.SHR, Op.SAR])
  .parametrize("bits", [1n, 131n])
  .define(({ opcode, bits }) => chained(opcode, { constant: bits, start: A, keep: B }));

benchmarkTest("clz")
  .description("The first set bit is in the lowest 64-bit word, or in the highest.")
  .validFrom("EIP7939")
  .parametrize("width", [9, 256])
  .define(({ width }) => chained(Op.CLZ, { constant: 0n, start: A, keep: oddNumber(width) }));
