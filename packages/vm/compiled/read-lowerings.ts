/**
 * Opcodes that read the environment or the state. Only the reference can change their results, so it is asked once,
 * and its answer is kept until it takes a step that may have changed it.
 */

import { OPCODES, type OpcodeName } from "../../forks/index.js";
import { wasm } from "../../support/index.js";
import { type Instruction, instructionTable } from "../evm/instruction-table.js";
import { WORD_SIZE } from "../evm/memory.js";
import { LIMBS, type Word } from "./arithmetic/body.js";
import { add, and, asI32, isNonZero, type Limb, mul, or, shl, xor } from "./arithmetic/limbs.js";
import type { BlockBuilder, Lowering, Lowerings } from "./block-builder.js";
import { bridge, type RunningFrame } from "./bridge.js";
import { ANSWERS } from "./layout.js";
import { epoch, priceOf, startEpoch } from "./registers.js";

const { i32, i64, control } = wasm;

const ENVIRONMENT_READS = [
  "ADDRESS",
  "ORIGIN",
  "CALLER",
  "CALLVALUE",
  "GASPRICE",
  "BLOCKHASH",
  "COINBASE",
  "TIMESTAMP",
  "NUMBER",
  "PREVRANDAO",
  "GASLIMIT",
  "CHAINID",
  "SELFBALANCE",
  "BASEFEE",
  "BLOBHASH",
  "BLOBBASEFEE",
  "SLOTNUM",
  "TLOAD",
] as const;

/**
 * These charge for a cold access, and show in the block access list only if they are paid for. So each ends its block,
 * which leaves no later instruction's gas taken in advance.
 */
export const STATE_READS: readonly OpcodeName[] = ["SLOAD", "BALANCE", "EXTCODESIZE", "EXTCODEHASH"];

/** The fields of an answer. Its stamp tells the epoch and the opcode. */
const [RESULT, OPERAND, STAMP] = [0, 32, 64];

/** These change one answer at most: that of the given read, for the key on top of the stack. */
export const STORES: Readonly<Partial<Record<OpcodeName, OpcodeName>>> = { SSTORE: "SLOAD", TSTORE: "TLOAD" };

/** Which answers may be out of date. Any other value is the opcode that reads what one store has just written. */
export enum Stale {
  none = 0,
  all = 0xff,
}

function answerAt(opcode: Limb, lowLimb: Limb): Limb {
  const index = and(add(lowLimb, opcode), BigInt(ANSWERS.count - 1));
  return add(mul(index, BigInt(ANSWERS.size)), BigInt(ANSWERS.start));
}

/** A store's key still lies above the stack, over its value. No stamp is zero. */
export function forgetAnswers(stale: wasm.Local, stackTop: wasm.Local): wasm.Code {
  const answer = asI32(answerAt(i64.fromI32(stale), i64.load(stackTop, WORD_SIZE)));
  const forgetOne = control.when(stale, i64.store(answer, i64.const(0), STAMP));
  return control.when(i32.eq(stale, i32.const(Stale.all)), startEpoch, forgetOne);
}

/** `(opcode, answer) => paid` */
export const askReference: wasm.WasmFunction = {
  params: ["i32", "i32"],
  results: ["i32"],
  host(opcode: number, answer: number) {
    const { frame, stack } = bridge().running as RunningFrame;
    const { run, minHeight } = instructionTable(frame.rules)[opcode] as Instruction;
    // The answer stands in for the stack, whose top WebAssembly sets again when it stops.
    stack.top = answer + RESULT + WORD_SIZE * minHeight;
    return bridge().runMetered(run);
  },
};

/** V8 compiles an adapter for each module that calls JavaScript, so all go through this one. */
export const ask = wasm.func(["i32", "i32"], ["i32"], (_, opcode, answer) =>
  control.call(askReference, opcode, answer),
);

/** @param repeatGas What the opcode costs, beyond its fixed gas, when it has run before with this operand. */
function answerTo(block: BlockBuilder, opcode: number, operand?: Word, repeatGas: Limb = 0n): Word {
  const answer = asI32(block.keep(answerAt(BigInt(opcode), operand?.[0] ?? 0n)));
  const stamp = or(shl(epoch, 8n), BigInt(opcode));
  const operandChanges = operand ? LIMBS.map((limb) => xor(operand[limb], i64.load(answer, OPERAND + 8 * limb))) : [];
  block.when(
    isNonZero(operandChanges.reduce(or, xor(stamp, i64.load(answer, STAMP)))),
    () => {
      for (const field of [RESULT, OPERAND]) block.store(operand ?? [], field, answer);
      block.store([stamp], STAMP, answer);
      block.emit(control.when(i32.eqz(control.call(ask, i32.const(opcode), answer)), block.outOfGas));
    },
    () => block.chargePer(1n, repeatGas),
  );
  return block.load(RESULT, answer);
}

function lowering(name: OpcodeName): Lowering {
  const { byte, pops } = OPCODES[name];
  if (pops === 0) return (block) => block.push(block.once(name, () => answerTo(block, byte)));
  const paysForAccess = STATE_READS.includes(name);
  return (block) => block.push(answerTo(block, byte, block.pop(), paysForAccess ? priceOf("warmAccess") : 0n));
}

export const readLowerings = (): Lowerings =>
  Object.fromEntries([...ENVIRONMENT_READS, ...STATE_READS].map((name) => [name, lowering(name)]));
