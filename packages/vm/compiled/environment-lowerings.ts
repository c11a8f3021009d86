/**
 * Opcodes whose result cannot change until compiled code next returns to the interpreter. The interpreter is asked
 * once, and its answer is kept for that long.
 */
import { OPCODES, type OpcodeName } from "../../forks/index.js";
import { wasm } from "../../types/index.js";
import type { Frame } from "../evm/frame.js";
import type { Instruction } from "../evm/instruction-table.js";
import { LIMBS, type Word } from "./arithmetic/body.js";
import { add, and, asI32, isNonZero, mul, or, shl, xor } from "./arithmetic/limbs.js";
import type { BlockBuilder } from "./block-builder.js";
import { epoch } from "./dispatch.js";
import { ANSWERS } from "./layout.js";
import type { Lowering, Lowerings } from "./lowerings.js";
import { machine } from "./machine.js";

const { i32, i64, control } = wasm;

const NAMES = [
  "ADDRESS",
  "ORIGIN",
  "CALLER",
  "CALLVALUE",
  "GASPRICE",
  "RETURNDATASIZE",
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
] as const;

/** The fields of an answer. Its stamp tells the epoch and the opcode. */
const [RESULT, OPERAND, STAMP] = [0, 32, 64];

/** `(opcode, answer)` */
const ask: wasm.WasmFunction = {
  params: ["i32", "i32"],
  results: [],
  host(opcode: number, answer: number) {
    const frame = machine().frame as Frame;
    const { run, minHeight } = frame.instructions[opcode] as Instruction;
    if (minHeight > 0) frame.push(machine().readWord(answer + OPERAND));
    run(frame);
    machine().writeWord(answer + RESULT, frame.pop());
  },
};

function answerTo(block: BlockBuilder, opcode: number, operand?: Word): Word {
  const index = and(add(operand?.[0] ?? 0n, BigInt(opcode)), BigInt(ANSWERS.count - 1));
  const answer = asI32(block.keep(add(mul(index, BigInt(ANSWERS.size)), BigInt(ANSWERS.start))));
  const stamp = or(shl(epoch, 8n), BigInt(opcode));
  const operandChanges = operand ? LIMBS.map((limb) => xor(operand[limb], i64.load(answer, OPERAND + 8 * limb))) : [];
  block.when(isNonZero(operandChanges.reduce(or, xor(stamp, i64.load(answer, STAMP)))), () => {
    block.store(operand ?? [], OPERAND, answer);
    block.store([stamp], STAMP, answer);
    block.emit(control.call(ask, i32.const(opcode), answer));
  });
  return block.load(RESULT, answer);
}

function lowering(name: OpcodeName): Lowering {
  const { byte, pops } = OPCODES[name];
  if (pops > 0) return (block) => block.push(answerTo(block, byte, block.pop()));
  return (block) => block.push(block.once(name, () => answerTo(block, byte)));
}

export const environmentLowerings = (): Lowerings => Object.fromEntries(NAMES.map((name) => [name, lowering(name)]));
