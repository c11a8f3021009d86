/** Turns routines into code, through the DSL's assembler. */
import { type Fork, OPCODES, type OpcodeName } from "../../../forks/index.js";
import { bytesToBigInt, bytesToHex, paddedSlice } from "../../../types/index.js";
import { type Code, data } from "../../dsl/bytecode.js";
import { type Label, label } from "../../dsl/label.js";
import { Op } from "../../dsl/op.js";
import { push } from "../../dsl/push.js";
import { CompileError, type Span } from "../syntax/source.js";
import { calleesOf, type Instruction, type Operand, op, type Routine, reachable, type Word, word } from "./words.js";

/** The program is sound, and needs a later fork. */
export class MissingOpcode extends CompileError {}

/** The word of memory that holds the top of the stack of frames, when any routine is recursive. */
const STACK_POINTER = 0;
/** Where four bytes start when they are stored as the word at address 0. */
const SELECTOR_OFFSET = 28;

/**
 * A routine that cannot be running twice has its frame at a fixed address, above the frames of all its callers.
 * A recursive one takes its frame from a stack that starts above all of those.
 */
function layOutFrames(roots: readonly Routine[]): {
  bases: Map<Routine, number>;
  recursive: Set<Routine>;
  end: number;
} {
  const routines = [...reachable(roots)];
  const recursive = new Set(routines.filter((routine) => reachable(calleesOf(routine)).has(routine)));
  const firstFree = recursive.size > 0 ? STACK_POINTER + 32 : 0;
  const bases = new Map(routines.map((routine) => [routine, firstFree]));
  const endOf = (routine: Routine) =>
    (bases.get(routine) ?? 0) + (recursive.has(routine) ? 0 : 32 * routine.frameWords);
  for (let caller = routines.pop(); caller; caller = routines.pop()) {
    for (const callee of calleesOf(caller)) {
      if (endOf(caller) <= (bases.get(callee) ?? 0)) continue;
      bases.set(callee, endOf(caller));
      routines.unshift(callee);
    }
  }
  return { bases, recursive, end: Math.max(...[...bases.keys()].map(endOf)) };
}

class Emitter {
  private readonly code: Code[] = [];
  private readonly labels = new Map<unknown, Label>();
  /** Code and data that many places share, by a key. They follow all the routines. */
  private readonly tails = new Map<string, () => void>();
  private readonly blobs = new Map<string, Uint8Array>();
  private readonly frames: ReturnType<typeof layOutFrames>;
  private routine: Routine | undefined;

  constructor(
    roots: readonly Routine[],
    private readonly fork: Fork,
    private span: Span,
  ) {
    this.frames = layOutFrames(roots);
    if (this.frames.recursive.size > 0) this.push(op("MSTORE", STACK_POINTER, this.frames.end));
  }

  label(key: unknown): Label {
    const known = this.labels.get(key) ?? label();
    this.labels.set(key, known);
    return known;
  }

  op(...names: OpcodeName[]): void {
    for (const name of names) {
      if (!this.fork.rules.opcodes.has(OPCODES[name].byte))
        throw new MissingOpcode(this.span, `this needs ${name}, which ${this.fork} lacks`);
      this.code.push(Op[name]);
    }
  }

  push(operand: Operand): void {
    const value = word(operand);
    if (value.kind === "constant") this.pushConstant(value.value);
    else if (value.kind === "codeEnd") this.code.push(this.label("end").push);
    else if (value.kind === "frame") this.push(this.frameAddress(value.offset));
    else if (value.kind === "choice") this.choose(...value.args);
    else {
      for (const arg of value.args.toReversed()) this.push(arg);
      this.op(value.name);
    }
  }

  private choose(condition: Word, whenTrue: Word, whenFalse: Word): void {
    const [chosen, end] = [Symbol(), Symbol()];
    this.push(condition);
    this.jump(chosen, true);
    this.push(whenFalse);
    this.jump(end, false);
    this.place(chosen);
    this.push(whenTrue);
    this.place(end);
  }

  private pushConstant(value: bigint): void {
    const inverse = BigInt.asUintN(256, ~value);
    if (value === 0n && this.fork.rules.opcodes.has(OPCODES.PUSH0.byte)) this.op("PUSH0");
    // A word whose high half is all ones is shorter as its inverse.
    else this.code.push(inverse >> 128n === 0n ? [push(inverse), Op.NOT] : push(value));
  }

  private frameAddress(offset: bigint): Word {
    const { routine, frames } = this;
    if (routine && frames.recursive.has(routine))
      return op("SUB", op("MLOAD", STACK_POINTER), BigInt(32 * routine.frameWords) - offset);
    return word(BigInt((routine && frames.bases.get(routine)) ?? 0) + offset);
  }

  private moveStack(direction: "ADD" | "SUB"): void {
    if (!this.routine || !this.frames.recursive.has(this.routine)) return;
    this.push(op("MSTORE", STACK_POINTER, op(direction, op("MLOAD", STACK_POINTER), 32 * this.routine.frameWords)));
  }

  jump(target: unknown, isConditional: boolean): void {
    this.code.push(this.label(target).push);
    this.op(isConditional ? "JUMPI" : "JUMP");
  }

  private place(key: unknown): void {
    this.code.push(this.label(key).jumpdest);
  }

  private abort({ abort: { data: bytes }, condition }: Instruction & { kind: "abort" }): void {
    // Reverts of four bytes, one for each `panic`, pass their code on the stack to one tail.
    const isCodeOnly = bytes.length === 4;
    const key = isCodeOnly ? "code" : bytesToHex(bytes);
    const tail = () => {
      this.place(key);
      if (bytes.length > 0) {
        if (!isCodeOnly) this.push(bytesToBigInt(bytes.subarray(0, 4)));
        this.push(0);
        this.op("MSTORE");
      }
      for (let at = 4; at < bytes.length; at += 32)
        this.push(op("MSTORE", SELECTOR_OFFSET + at, bytesToBigInt(paddedSlice(bytes, at, 32))));
      this.push(op("REVERT", bytes.length === 0 ? 0 : SELECTOR_OFFSET, bytes.length));
    };
    if (isCodeOnly) this.push(bytesToBigInt(bytes));
    if (!condition && !this.tails.has(key)) {
      // The first certain use needs no jump: the tail is written here, which leaves nothing to write at the end.
      this.tails.set(key, () => {});
      tail();
      return;
    }
    if (!this.tails.has(key)) this.tails.set(key, tail);
    if (condition) this.push(condition);
    this.jump(key, condition !== undefined);
    if (condition && isCodeOnly) this.op("POP");
  }

  private instruction(instruction: Instruction): void {
    this.span = instruction.span;
    switch (instruction.kind) {
      case "run":
        this.push(instruction.word);
        break;
      case "label":
        this.place(instruction.label);
        break;
      case "jump":
        if (instruction.condition) this.push(instruction.condition);
        this.jump(instruction.label, instruction.condition !== undefined);
        break;
      case "abort":
        this.abort(instruction);
        break;
      case "copyData": {
        const key = `data ${bytesToHex(instruction.bytes)}`;
        this.blobs.set(key, instruction.bytes);
        this.push(instruction.bytes.length);
        this.code.push(this.label(key).push);
        this.push(instruction.to);
        this.op("CODECOPY");
        break;
      }
      case "call":
        this.code.push(this.label(instruction).push);
        for (const arg of instruction.args.toReversed()) this.push(arg);
        this.jump(instruction.routine, false);
        this.place(instruction);
        if (instruction.result) this.storeAt(instruction.result);
        break;
      case "return":
        if (instruction.value) this.push(instruction.value);
        this.moveStack("SUB");
        this.op(...(instruction.value ? (["SWAP1", "JUMP"] as const) : (["JUMP"] as const)));
    }
  }

  private storeAt(address: Word): void {
    this.push(address);
    this.op("MSTORE");
  }

  /** The first root comes first, so control falls into it. */
  finish(): Code {
    for (const routine of this.frames.bases.keys()) {
      this.routine = routine;
      this.place(routine);
      this.moveStack("ADD");
      for (let index = 0; index < routine.paramWords; index++)
        this.storeAt({ kind: "frame", offset: BigInt(32 * index) });
      for (const instruction of routine.code) this.instruction(instruction);
    }
    for (const tail of this.tails.values()) tail();
    for (const [key, bytes] of this.blobs) this.code.push(this.label(key).mark, data(bytes));
    return [this.code, this.label("end").mark];
  }
}

/** Code that runs the routine with the call's selector, or else `otherwise`. */
export function emit(bySelector: ReadonlyMap<bigint, Routine>, otherwise: Routine, fork: Fork, span: Span): Code {
  const emitter = new Emitter([otherwise, ...bySelector.values()], fork, span);
  if (bySelector.size > 0) {
    emitter.push(op("LT", op("CALLDATASIZE"), 4));
    emitter.jump(otherwise, true);
    emitter.push(op("SHR", 224, op("CALLDATALOAD", 0)));
  }
  for (const [selector, routine] of bySelector) {
    emitter.op("DUP1");
    emitter.push(selector);
    emitter.op("EQ");
    emitter.jump(routine, true);
  }
  return emitter.finish();
}
