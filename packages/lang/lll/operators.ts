/** The forms of LLL whose operands are all ordinary expressions: opcodes, arithmetic and control flow. */
import { OPCODES, type OpcodeName } from "../../forks/index.js";
import { builtInOpcodeName, OPCODE_ALIASES } from "../dsl/op.js";
import { assemble } from "./assembler.js";
import { Fragment } from "./fragment.js";

export interface Operator {
  readonly min: number;
  readonly max: number;
  /** Whether an operand must leave exactly one value. */
  isValue(index: number, count: number): boolean;
  /** Returns the code, or the reason why the operands do not fit. */
  build(operands: Fragment[]): Fragment | string;
}

type Operands<N extends number, T extends Fragment[] = []> = T["length"] extends N ? T : Operands<N, [...T, Fragment]>;

function fixed<N extends number>(count: N, values: number[], build: (...operands: Operands<N>) => Fragment): Operator {
  return {
    min: count,
    max: count,
    isValue: (index) => values.includes(index),
    build: (operands) => build(...(operands as Operands<N>)),
  };
}

function variadic(min: number, isValue: Operator["isValue"], build: Operator["build"]): Operator {
  return { min, max: Infinity, isValue, build };
}

const all = () => true;
const none = () => false;

/** The first operand ends on top of the stack. */
function pushOperands(operands: Fragment[]): Fragment {
  return operands.reduceRight((code, operand) => code.append(operand, 1), new Fragment());
}

function fold(opcode: OpcodeName): Operator {
  return variadic(1, all, (operands) => operands.slice(1).reduce((code) => code.op(opcode), pushOperands(operands)));
}

function comparison(...opcodes: OpcodeName[]): Operator {
  return fixed(2, [0, 1], (left, right) => pushOperands([left, right]).op(...opcodes));
}

const branch = fixed(3, [0], (condition, ifTrue, ifFalse) => {
  const code = new Fragment();
  const [taken, end] = [code.newTag(), code.newTag()];
  const kept = Math.min(ifTrue.deposit, ifFalse.deposit);
  code.append(condition).jump("JUMPI", taken).append(ifFalse, kept).jump("JUMP", end);
  code.place(taken).append(ifTrue, kept).place(end);
  code.deposit = kept;
  return code;
});

/** `skipWhen` turns the condition into the value that skips the body. */
function guard(...skipWhen: OpcodeName[]): Operator {
  return fixed(2, [0], (condition, body) => {
    const code = new Fragment().append(condition).op(...skipWhen);
    const end = code.newTag();
    return code.jump("JUMPI", end).append(body, 0).place(end);
  });
}

function loop(code: Fragment, condition: Fragment, leaveWhen: OpcodeName[], body: Fragment[]): Fragment {
  const [start, end] = [code.newTag(), code.newTag()];
  code.place(start).append(condition);
  code.op(...leaveWhen).jump("JUMPI", end);
  for (const part of body) code.append(part, 0);
  return code.jump("JUMP", start).place(end);
}

/** Conditions and actions in pairs, and then perhaps a default. */
function choice(operands: Fragment[]): Fragment | string {
  const code = new Fragment();
  const fallback = operands.length % 2 === 1 ? (operands.at(-1) as Fragment) : new Fragment();
  const cases: { tag: number; action: Fragment }[] = [];
  for (let index = 0; index + 1 < operands.length; index += 2) {
    const [condition, action] = operands.slice(index, index + 2) as Operands<2>;
    if (action.deposit !== fallback.deposit) return "each action must leave as many values as the default does";
    const tag = code.newTag();
    code.append(condition).jump("JUMPI", tag);
    cases.push({ tag, action });
  }
  code.append(fallback);
  if (cases.length === 0) return code;
  const end = code.newTag();
  for (const { tag, action } of cases.reverse()) code.jump("JUMP", end).place(tag).append(action);
  code.deposit = fallback.deposit;
  return code.place(end);
}

/** Leaves `decided` as soon as an operand settles the answer, and the last operand otherwise. */
function shortCircuit(decided: number, ...settledWhen: OpcodeName[]): Operator {
  return variadic(1, all, (operands) => {
    const code = new Fragment();
    const end = code.newTag();
    if (operands.length > 1) {
      code.push(decided);
      for (const operand of operands.slice(0, -1)) {
        code.append(operand, 1).op(...settledWhen);
        code.jump("JUMPI", end);
      }
      code.op("POP");
    }
    return code.append(operands.at(-1) as Fragment, 1).place(end);
  });
}

/** Leaves the old MSIZE, after growing memory by reading the last word wanted. */
const allocate = fixed(1, [0], (size) => {
  const code = new Fragment();
  const end = code.newTag();
  code.op("MSIZE").append(size).op("DUP1", "ISZERO").jump("JUMPI", end);
  code.push(1).op("DUP2", "SUB").push(31).op("NOT", "AND", "MSIZE", "ADD", "MLOAD", "POP");
  return code.place(end).op("POP");
});

/** Copies a subprogram to memory and leaves its size, or zero if that is above the optional limit. */
function embed(operands: Fragment[]): Fragment {
  const [program, destination, limit] = operands as [Fragment, Fragment, Fragment?];
  const code = new Fragment();
  code.subprograms.push(assemble(program));
  code.pushItem({ kind: "pushSubprogramSize", index: 0 }).op("DUP1");
  if (limit) code.append(limit).op("LT", "ISZERO", "MUL", "DUP1");
  return code.pushItem({ kind: "pushSubprogram", index: 0 }).append(destination).op("CODECOPY");
}

function sequence(operands: Fragment[]): Fragment {
  const last = operands.length - 1;
  return operands.reduce((code, operand, index) => code.append(operand, index < last ? 0 : Infinity), new Fragment());
}

function raw(operands: Fragment[]): Fragment {
  const joined = operands.reduce((code, operand) => code.append(operand), new Fragment());
  return new Fragment().append(joined, 1);
}

const OPERATORS: Record<string, Operator> = {
  "+": fold("ADD"),
  "-": fold("SUB"),
  "*": fold("MUL"),
  "/": fold("DIV"),
  "%": fold("MOD"),
  "&": fold("AND"),
  "|": fold("OR"),
  "^": fold("XOR"),
  "<": comparison("LT"),
  "<=": comparison("GT", "ISZERO"),
  ">": comparison("GT"),
  ">=": comparison("LT", "ISZERO"),
  "S<": comparison("SLT"),
  "S<=": comparison("SGT", "ISZERO"),
  "S>": comparison("SGT"),
  "S>=": comparison("SLT", "ISZERO"),
  "=": comparison("EQ"),
  "!=": comparison("EQ", "ISZERO"),
  "!": fixed(1, [0], (value) => pushOperands([value]).op("ISZERO")),
  "~": fixed(1, [0], (value) => pushOperands([value]).op("NOT")),
  "&&": shortCircuit(0, "ISZERO"),
  "||": shortCircuit(1),
  IF: branch,
  WHEN: guard("ISZERO"),
  UNLESS: guard(),
  WHILE: fixed(2, [0], (condition, body) => loop(new Fragment(), condition, ["ISZERO"], [body])),
  UNTIL: fixed(2, [0], (condition, body) => loop(new Fragment(), condition, [], [body])),
  FOR: fixed(4, [1], (start, condition, step, body) =>
    loop(new Fragment().append(start, 0), condition, ["ISZERO"], [body, step]),
  ),
  SWITCH: variadic(1, (index, count) => index % 2 === 0 && index < count - 1, choice),
  SEQ: variadic(0, none, sequence),
  RAW: variadic(0, none, raw),
  ALLOC: allocate,
  LLL: { min: 2, max: 3, isValue: (index) => index > 0, build: embed },
  BYTECODESIZE: fixed(0, [], () => new Fragment().pushItem({ kind: "pushProgramSize" })),
};

/** The opcode that an upper-case name stands for. LLL has no way to write an immediate. */
export function findOpcode(name: string): OpcodeName | undefined {
  const opcode = builtInOpcodeName(name);
  return opcode && !OPCODES[opcode].immediate ? opcode : undefined;
}

export function findOperator(name: string): Operator | undefined {
  const opcode = findOpcode(name);
  if (opcode === undefined || /^(DUP|SWAP|JUMPDEST)/.test(opcode)) return OPERATORS[name];
  const { pops } = OPCODES[opcode];
  const build = (operands: Fragment[]) => {
    const empty = operands.findIndex((operand) => operand.deposit < 1);
    return empty < 0 ? pushOperands(operands).op(opcode) : `operand ${empty + 1} leaves no value`;
  };
  return { min: pops, max: pops, isValue: none, build };
}

export function operatorNames(): string[] {
  return [...Object.keys(OPERATORS), ...Object.keys(OPCODE_ALIASES), ...Object.keys(OPCODES)].filter(findOperator);
}
