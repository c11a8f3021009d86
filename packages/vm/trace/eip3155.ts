/** Traces in the format of https://eips.ethereum.org/EIPS/eip-3155, with geth's field order and opcode names. */
import { bytesToHex, type Hex, MAX_UINT64, minimalHex } from "../../types/index.js";
import type { Tracer } from "../evm/context.js";
import type { Frame } from "../evm/frame.js";
import {
  CALL_TOO_DEEP,
  CODE_TOO_LARGE,
  INSUFFICIENT_BALANCE,
  INVALID_OPCODE,
  OUT_OF_GAS,
  STACK_OVERFLOW,
  STACK_UNDERFLOW,
} from "../evm/halt.js";
import { currentOpcode } from "../evm/interpreter.js";

export interface TraceStep {
  pc: number;
  op: number;
  gas: Hex;
  gasCost: Hex;
  memory?: Hex;
  memSize: number;
  /** Bottom first. */
  stack: Hex[] | null;
  returnData?: Hex;
  /** One for the outermost frame. */
  depth: number;
  refund: number;
  opName: string;
  error?: string;
}

/** The line that ends each frame, and so each transaction. `gasUsed` is what the frame spent. */
export interface TraceSummary {
  output: string;
  gasUsed: Hex;
  error?: string;
}

export interface TraceOptions {
  readonly memory?: boolean;
  readonly noStack?: boolean;
  readonly returnData?: boolean;
}

const GETH_NAMES: Record<string, string> = { SHA3: "KECCAK256", PREVRANDAO: "DIFFICULTY" };

/** For a frame that is at a creation. The VM makes no child in these cases, but geth reports one before EIP-8037. */
function whyCreationCannotStart({ depth, rules, account, stack }: Frame): string | undefined {
  if (rules.separateStateGas) return undefined;
  if (depth >= rules.limits.callDepth) return CALL_TOO_DEEP.reason;
  if (account.balance < (stack.at(-1) ?? 0n)) return INSUFFICIENT_BALANCE.reason;
  return account.nonce === MAX_UINT64 ? "nonce uint64 overflow" : undefined;
}

/** Why a step failed, with the details that geth adds. `height` is the stack's before the step. */
function stepError({ halt, rules }: Frame, op: number, height: number): string | undefined {
  const opcode = rules.opcodes.get(op);
  if (halt === INVALID_OPCODE)
    return `${halt.reason}: ${op === 0xfe ? "INVALID" : `opcode ${minimalHex(op)} not defined`}`;
  if (halt === STACK_UNDERFLOW && opcode) return `${halt.reason} (${height} <=> ${opcode.pops})`;
  if (halt === STACK_OVERFLOW) return `${halt.reason} ${height} (${height - 1})`;
  return halt?.reason;
}

/** A failure that no step raised comes from entering the frame, or from storing a creation's code. */
function exitError({ halt, isCreation, rules }: Frame, code: Uint8Array, gasLeft: bigint): string | undefined {
  // Until state has gas of its own, geth charges for code before it looks at its size.
  const isUnpaid =
    halt === CODE_TOO_LARGE && !rules.separateStateGas && gasLeft < code.length * rules.gas.codeDepositByte;
  if (isCreation && (halt === OUT_OF_GAS || isUnpaid)) return "contract creation code storage out of gas";
  if (halt === CODE_TOO_LARGE) return `${halt.reason}: code size ${code.length} limit ${rules.limits.codeSize}`;
  return halt?.reason;
}

/** Hands each line to `emit` as soon as it is known, so a trace of any length takes no memory. */
export function eip3155Tracer(emit: (line: TraceStep | TraceSummary) => void, options: TraceOptions = {}): Tracer {
  let step: TraceStep;
  let height = 0;
  let unstarted: string | undefined;
  /** The frames that have not ended, outermost first. */
  const open: { gas: bigint; gasAtEnd?: bigint; output?: Uint8Array; error?: string }[] = [];
  let hasEntered = false;
  return {
    beginTransaction() {
      hasEntered = false;
    },
    enter(frame) {
      hasEntered = true;
      open[frame.depth] = { gas: frame.gasLeft() };
    },
    beforeStep(frame) {
      const { memory, returnData } = frame;
      const op = currentOpcode(frame);
      const name = frame.rules.opcodes.get(op)?.name ?? "INVALID";
      unstarted = name === "CREATE" || name === "CREATE2" ? whyCreationCannotStart(frame) : undefined;
      height = frame.stack.length;
      step = {
        pc: frame.pc,
        op,
        gas: minimalHex(frame.gasLeft()),
        gasCost: "0x0",
        memory: options.memory && memory.size > 0 ? bytesToHex(memory.read(0, memory.size)) : undefined,
        memSize: memory.size,
        stack: options.noStack ? null : frame.stack.map(minimalHex),
        returnData: options.returnData && returnData.length > 0 ? bytesToHex(returnData) : undefined,
        depth: frame.depth + 1,
        refund: 0,
        opName: GETH_NAMES[name] ?? name,
      };
    },
    afterStep(frame) {
      // The cost of a call includes the gas that it forwards; that of a creation does not.
      const cost = BigInt(step.gas) - frame.gasLeft() - (frame.child?.isCreation ? frame.child.gasLeft() : 0n);
      step.gasCost = minimalHex(cost > 0n ? cost : 0n);
      step.refund = frame.state.refund;
      step.error = stepError(frame, step.op, height);
      emit(step);
      const entry = open[frame.depth];
      if (entry && !frame.running && !frame.child)
        Object.assign(entry, { gasAtEnd: frame.gasLeft(), output: frame.output, error: step.error });
      // geth counts a self-destruction as a call.
      if (!frame.halt && (unstarted || step.opName === "SELFDESTRUCT"))
        emit({ output: "", gasUsed: "0x0", error: unstarted });
    },
    exit(frame) {
      const { gas = 0n, gasAtEnd = 0n, output = frame.output, error } = open[frame.depth] ?? {};
      const spent = gas - frame.gasLeft();
      const reason = error ?? exitError(frame, output, gasAtEnd);
      emit({
        output: bytesToHex(output).slice(2),
        gasUsed: minimalHex(spent > 0n ? spent : 0n),
        error: reason,
      });
    },
    endTransaction(frame) {
      if (!hasEntered) emit({ output: "", gasUsed: "0x0", error: frame.halt?.reason });
    },
  };
}
