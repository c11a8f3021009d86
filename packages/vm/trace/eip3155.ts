/** Traces in the format of https://eips.ethereum.org/EIPS/eip-3155, with geth's field order and opcode names. */
import { bytesToHex, type Hex, minimalHex } from "../../types/index.js";
import type { Tracer } from "../evm/context.js";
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

/** The last line of a transaction's trace. `gasUsed` is what its outermost frame spent. */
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

/** Hands each line to `emit` as soon as it is known, so a trace of any length takes no memory. */
export function eip3155Tracer(emit: (line: TraceStep | TraceSummary) => void, options: TraceOptions = {}): Tracer {
  let step: TraceStep;
  let gasAtEntry = 0n;
  return {
    beginTransaction() {
      gasAtEntry = 0n;
    },
    enter(frame) {
      if (frame.depth === 0) gasAtEntry = frame.gasLeft();
    },
    beforeStep(frame) {
      const { memory, returnData } = frame;
      const op = currentOpcode(frame);
      const name = frame.rules.opcodes.get(op)?.name ?? "INVALID";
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
      step.error = frame.halt?.reason;
      emit(step);
    },
    endTransaction(frame) {
      const spent = gasAtEntry - frame.gasLeft();
      emit({
        output: bytesToHex(frame.output).slice(2),
        gasUsed: minimalHex(spent > 0n ? spent : 0n),
        error: frame.halt?.reason,
      });
    },
  };
}
