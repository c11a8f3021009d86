import { type Code, Op, type Opcode } from "evmfill";
import { words } from "../../helpers/precompile-call.js";
import { looping } from "../workloads.js";

export interface Chain {
  /** The first operand of every step. */
  readonly constant: bigint;
  /** The last operand of the first step. */
  readonly start: bigint;
  /** Bits that are set again in each result, so that it stays a hard operand. */
  readonly keep?: bigint;
}

/**
 * Feeds each result into the next step as its last operand. The operands come from calldata, so a client that compiles
 * code can neither work the result out beforehand nor leave a step out.
 */
export function chained(opcode: Opcode, { constant, start, keep }: Chain) {
  const otherOperands: Code = [Op.DUP2, Op.DUP1].slice(0, opcode.poppedStackItems - 1);
  return looping(opcode, {
    setup: [Op.CALLDATALOAD(0), Op.CALLDATALOAD(32), Op.CALLDATALOAD(64)],
    attackBlock: [otherOperands, opcode, keep === undefined ? [] : [Op.DUP3, Op.OR]],
    txKwargs: { data: words(...[keep ?? 0n, constant, start].map((value) => BigInt.asUintN(256, value))) },
  });
}
