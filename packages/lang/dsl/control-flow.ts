/** Branches and loops. Their jumps are relative to PC, so the bytes work at any offset. */
import type { Fork, ForkName } from "../../forks/index.js";
import { parseList } from "../../support/index.js";
import { parseQuantity, type Quantity } from "../../types/index.js";
import { Bytecode, bytecode, type Code, parseCode } from "./bytecode.js";
import { Op } from "./op.js";
import { checkOptions } from "./options.js";
import { argumentPiece, type StackArgument } from "./push.js";

/** The length of `PC ADD JUMP`, which a forward jump counts from. */
const JUMP_TAIL = 3;

function skipping(length: number): Bytecode {
  return Op.ADD(Op.PC, length + JUMP_TAIL);
}

function parseCondition(condition: unknown, field: string): Bytecode {
  return new Bytecode(argumentPiece(condition, field));
}

interface ConditionalOptions {
  readonly condition: StackArgument;
  readonly ifTrue?: Code;
  readonly ifFalse?: Code;
}

export function Conditional(options: ConditionalOptions): Bytecode {
  checkOptions(options, ["condition", "ifTrue", "ifFalse"], "Conditional");
  const condition = parseCondition(options.condition, "Conditional: condition");
  const taken = bytecode(Op.JUMPDEST, parseCode(options.ifTrue ?? [], "Conditional: ifTrue"));
  const notTaken = parseCode(options.ifFalse ?? [], "Conditional: ifFalse").concat(Op.JUMP(skipping(taken.length)));
  return bytecode(Op.JUMPI(skipping(notTaken.length), condition), notTaken, taken, Op.JUMPDEST);
}

interface WhileOptions {
  readonly body: Code;
  /** Tested after the body. Without it the loop never ends. */
  readonly condition?: StackArgument;
}

/** A do-while loop: the body runs at least once. */
export function While(options: WhileOptions): Bytecode {
  checkOptions(options, ["body", "condition"], "While");
  const isEndless = options.condition === undefined;
  const condition = isEndless ? [] : parseCondition(options.condition, "While: condition");
  const loop = bytecode(Op.JUMPDEST, parseCode(options.body, "While: body"), condition);
  const pushLength = Op.PUSH4(0).length;
  return loop.concat(Op.SUB(Op.PC, Op.PUSH4(loop.length + pushLength)), isEndless ? Op.JUMP : Op.JUMPI);
}

interface WhileGasOptions {
  readonly body: Code;
  readonly fork: Fork | ForkName;
  /** Gas to keep for the code after the loop. */
  readonly extraGas?: Quantity;
}

/** Repeats the body, at least once, for as long as the gas left pays for another round and `extraGas`. */
export function WhileGas(options: WhileGasOptions): Bytecode {
  checkOptions(options, ["body", "fork", "extraGas"], "WhileGas");
  const loop = (reserve: bigint) => While({ body: options.body, condition: Op.GT(Op.GAS, reserve) });
  // What follows GAS is paid for twice: to start the next round, and to leave it.
  const afterGas = bytecode(Op.GT, Op.SUB(Op.PC, Op.PUSH4(0)), Op.JUMPI).gasCost(options.fork);
  const round = loop(0n).gasCost(options.fork);
  return loop(BigInt(round + afterGas) + parseQuantity(options.extraGas ?? 0, "WhileGas: extraGas"));
}

export interface SwitchCase {
  readonly condition: StackArgument;
  readonly action: Code;
}

function parseCase(value: unknown, field: string): { condition: Bytecode; action: Bytecode } {
  const { condition, action } = checkOptions(value, ["condition", "action"], field);
  return { condition: parseCondition(condition, `${field}: condition`), action: parseCode(action, `${field}: action`) };
}

export function Case(options: SwitchCase): SwitchCase {
  return parseCase(options, "Case");
}

interface CalldataCaseOptions {
  readonly value: StackArgument;
  /** The offset of the word in the calldata; 0 by default. */
  readonly position?: StackArgument;
  readonly action: Code;
}

export function CalldataCase(options: CalldataCaseOptions): SwitchCase {
  checkOptions(options, ["value", "position", "action"], "CalldataCase");
  const value = parseCondition(options.value, "CalldataCase: value");
  return Case({ condition: Op.EQ(Op.CALLDATALOAD(options.position ?? 0), value), action: options.action });
}

interface SwitchOptions {
  readonly cases: readonly SwitchCase[];
  readonly defaultAction?: Code;
}

/** Runs the action of the first case whose condition holds, or else the default. No case falls through. */
export function Switch(options: SwitchOptions): Bytecode {
  checkOptions(options, ["cases", "defaultAction"], "Switch");
  // The layout is: conditions, the default, and the actions from last to first. Each action jumps over those after it.
  let following = 0;
  const arms = parseList(options.cases, "Switch: cases", parseCase).map(({ condition, action }) => {
    const arm = bytecode(Op.JUMPDEST, action, Op.JUMP(skipping(following)));
    following += arm.length;
    return { condition, arm };
  });
  const fallback = parseCode(options.defaultAction ?? [], "Switch: defaultAction").concat(Op.JUMP(skipping(following)));
  return arms
    .reduceRight(
      (inner, { condition, arm }) => Op.JUMPI(skipping(inner.length), condition).concat(inner, arm),
      fallback,
    )
    .concat(Op.JUMPDEST);
}
