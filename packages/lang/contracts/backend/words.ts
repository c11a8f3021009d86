/**
 * The word IR: flat lists of instructions over trees of opcodes. A tree only reads, so the order in which its operands
 * run does not matter. Variables live in memory frames, so no program is too deep for the EVM's stack.
 */
import type { OpcodeName } from "../../../forks/index.js";
import type { Span } from "../syntax/source.js";

export type Word =
  | { readonly kind: "constant"; readonly value: bigint }
  /** An address in the running routine's frame. */
  | { readonly kind: "frame"; readonly offset: bigint }
  /** Where a constructor's arguments start. */
  | { readonly kind: "codeEnd" }
  /** Only the chosen one of the two runs. */
  | { readonly kind: "choice"; readonly args: readonly [condition: Word, whenTrue: Word, whenFalse: Word] }
  | { readonly kind: "op"; readonly name: OpcodeName; readonly args: readonly Word[] };

export type Operand = Word | bigint | number;

/** A revert whose data is known while compiling. */
export interface Abort {
  /** Empty, or four bytes and then whole words. */
  readonly data: Uint8Array;
  readonly reason: string;
}

export type Instruction = { readonly span: Span } & (
  | { kind: "run"; word: Word }
  | { kind: "label"; label: symbol }
  | { kind: "jump"; label: symbol; condition?: Word }
  | { kind: "abort"; abort: Abort; condition?: Word }
  | { kind: "copyData"; to: Word; bytes: Uint8Array }
  /** The arguments arrive in the first words of the callee's frame. A result of one word is stored at `result`. */
  | { kind: "call"; routine: Routine; args: readonly Word[]; result?: Word }
  | { kind: "return"; value?: Word }
);

export interface Routine {
  readonly code: Instruction[];
  paramWords: number;
  frameWords: number;
}

const signed = (value: bigint) => BigInt.asIntN(256, value);

/** The opcodes that depend on their operands alone. Constant folding and `const fn` share them. */
const PURE: Partial<Record<OpcodeName, (a: bigint, b: bigint, c: bigint) => bigint | boolean>> = {
  ADD: (a, b) => a + b,
  SUB: (a, b) => a - b,
  MUL: (a, b) => a * b,
  // The EVM gives zero for a division by zero.
  DIV: (a, b) => (b === 0n ? 0n : a / b),
  MOD: (a, b) => (b === 0n ? 0n : a % b),
  SDIV: (a, b) => (b === 0n ? 0n : signed(a) / signed(b)),
  SMOD: (a, b) => (b === 0n ? 0n : signed(a) % signed(b)),
  ADDMOD: (a, b, c) => (c === 0n ? 0n : (a + b) % c),
  MULMOD: (a, b, c) => (c === 0n ? 0n : (a * b) % c),
  SIGNEXTEND: (a, b) => (a < 31n ? BigInt.asIntN(8 * Number(a) + 8, b) : b),
  LT: (a, b) => a < b,
  GT: (a, b) => a > b,
  SLT: (a, b) => signed(a) < signed(b),
  SGT: (a, b) => signed(a) > signed(b),
  EQ: (a, b) => a === b,
  ISZERO: (a) => a === 0n,
  AND: (a, b) => a & b,
  OR: (a, b) => a | b,
  XOR: (a, b) => a ^ b,
  NOT: (a) => ~a,
  SHL: (a, b) => (a < 256n ? b << a : 0n),
  SHR: (a, b) => (a < 256n ? b >> a : 0n),
  SAR: (a, b) => signed(b) >> (a < 256n ? a : 256n),
};

export function computePure(name: OpcodeName, [a = 0n, b = 0n, c = 0n]: readonly bigint[]): bigint | undefined {
  const result = PURE[name]?.(a, b, c);
  return result === undefined ? undefined : BigInt.asUintN(256, BigInt(result));
}

export function word(operand: Operand): Word {
  return typeof operand === "object" ? operand : { kind: "constant", value: BigInt.asUintN(256, BigInt(operand)) };
}

function isConstant(operand: Word | undefined, value: bigint): boolean {
  return operand?.kind === "constant" && operand.value === value;
}

/** An opcode on its operands, top of the stack first, simplified where that is free. */
export function op(name: OpcodeName, ...operands: Operand[]): Word {
  const args = operands.map(word);
  const values = args.flatMap((arg) => (arg.kind === "constant" ? [arg.value] : []));
  const folded = values.length === args.length ? computePure(name, values) : undefined;
  if (folded !== undefined) return word(folded);
  const [a, b] = args;
  if (a && b) {
    if (name === "ADD" && a.kind === "frame" && b.kind === "constant")
      return { kind: "frame", offset: a.offset + b.value };
    if (["ADD", "SUB", "OR", "XOR"].includes(name) && isConstant(b, 0n)) return a;
    if (["ADD", "OR", "SHL", "SHR"].includes(name) && isConstant(a, 0n)) return b;
    if (name === "MUL" && isConstant(b, 1n)) return a;
    if (name === "EQ" && isConstant(b, 0n)) return op("ISZERO", a);
  }
  return { kind: "op", name, args };
}

/** A word that is non-zero exactly when `condition` is, and no dearer. */
export function truth(condition: Word): Word {
  const [inner] = condition.kind === "op" && condition.name === "ISZERO" ? condition.args : [];
  if (inner?.kind !== "op") return condition;
  if (inner.name === "EQ") return op("XOR", ...inner.args);
  return inner.name === "ISZERO" && inner.args[0] ? truth(inner.args[0]) : condition;
}

/** The routines that `roots` can reach, themselves included. */
export function reachable(roots: readonly Routine[]): Set<Routine> {
  const found = new Set(roots);
  for (const routine of found) for (const callee of calleesOf(routine)) found.add(callee);
  return found;
}

export function calleesOf(routine: Routine): Routine[] {
  return routine.code.flatMap((instruction) => (instruction.kind === "call" ? [instruction.routine] : []));
}

/** Every opcode that a routine and its callees use. */
export function opcodesOf(root: Routine): Set<OpcodeName> {
  const names = new Set<OpcodeName>();
  const visit = (operand: Word | undefined) => {
    if (operand?.kind === "op") names.add(operand.name);
    if (operand && "args" in operand) operand.args.forEach(visit);
  };
  for (const instruction of [...reachable([root])].flatMap((routine) => routine.code)) {
    if (instruction.kind === "run") visit(instruction.word);
    else if (instruction.kind === "call") instruction.args.forEach(visit);
    else if (instruction.kind === "return") visit(instruction.value);
    else if (instruction.kind === "jump" || instruction.kind === "abort") visit(instruction.condition);
  }
  return names;
}
