/** Checks that a benchmark's measured block did the work that it claims. */
import { OPCODES, type Rules } from "../../forks/index.js";
import { builtinTool, currentOpcode, type Frame, type Tracer, type TransitionInput } from "../../vm/index.js";
import type { Executed } from "../building/execution.js";
import type { ResolvedBenchmark } from "../spec/resolved.js";

const OUT_OF_GAS = "out of gas";
const COUNT_TOLERANCE = 0.05;
/** An endless loop wastes less than one step's gas at its end. Wasting this share of the block is no such end. */
const MAX_BURNED_SHARE = 0.75;

/** No fork has INVALID among its opcodes, but a workload may be made of it. */
function opcodeName(rules: Rules, byte: number): string | undefined {
  return rules.opcodes.get(byte)?.name ?? (byte === OPCODES.INVALID.byte ? "INVALID" : undefined);
}

/** The gas that frames had before the steps that halted them. Unlike `burned`, it leaves out state gas once spent. */
function gasBeforeHalts(input: TransitionInput): number {
  let [total, last] = [0, 0];
  const note = (frame: Frame) => {
    last = Number(frame.gasLeft());
  };
  const exit = ({ halt }: Frame) => {
    if (halt && !halt.keepsGas) total += last;
  };
  builtinTool.transition({ ...input, tracer: { enter: note, beforeStep: note, exit } });
  return total;
}

const FOUND = Symbol("the opcode has run");

/** Traces only as far as the first time that the opcode runs, which in a sound workload is at once. */
function runsOpcode(input: TransitionInput, name: string): boolean {
  let isTarget = false;
  const tracer: Tracer = {
    beforeStep(frame) {
      isTarget = opcodeName(frame.rules, currentOpcode(frame)) === name;
    },
    afterStep(frame) {
      if (isTarget && (!frame.halt || frame.halt.keepsGas || name === "INVALID")) throw FOUND;
    },
  };
  try {
    builtinTool.transition({ ...input, tracer });
    return false;
  } catch (thrown) {
    if (thrown === FOUND) return true;
    throw thrown;
  }
}

export class Measurement {
  /** It has a step hook only when opcodes must be counted, so that the compiled tier stays on. */
  readonly tracer: Tracer;
  private readonly countsByByte = new Float64Array(256);
  private counts: Record<string, number> = {};
  private hasWatched = false;
  private burned = 0;
  private accident: string | undefined;

  constructor(
    private readonly benchmark: ResolvedBenchmark,
    private readonly reportsCounts = false,
  ) {
    const counts = this.countsByByte;
    const mustCount = reportsCounts || (benchmark.opcodeCount !== undefined && benchmark.targetOpcode !== undefined);
    this.tracer = {
      beginTransaction: () => {
        this.hasWatched = true;
      },
      exit: (frame) => this.noteEnd(frame),
      ...(mustCount && { beforeStep: (frame: Frame) => void (counts[currentOpcode(frame)] as number)++ }),
    };
  }

  private noteEnd({ halt, burned, message }: Frame): void {
    if (!halt || halt.keepsGas) return;
    this.burned += burned;
    const isExpected = halt.reason === OUT_OF_GAS && this.benchmark.opcodeCount === undefined;
    if (!isExpected) this.accident ??= `${halt.reason} in ${message.codeAddress}`;
  }

  mismatches({ input, result }: Executed): string[] {
    // An external tool, or the user's own tracer, leaves this one unused.
    if (!this.hasWatched) builtinTool.transition({ ...input, tracer: this.tracer });
    const named = Array.from(this.countsByByte, (count, byte) => [opcodeName(input.fork.rules, byte), count]);
    this.counts = Object.fromEntries(named.filter(([name, count]) => name && count));
    const gasUsed = result.receipts.at(-1)?.cumulativeGasUsed ?? 0n;
    return [...this.haltMismatches(input, gasUsed), ...this.gasMismatches(gasUsed), ...this.opcodeMismatches(input)];
  }

  private haltMismatches(input: TransitionInput, gasUsed: bigint): string[] {
    if (this.benchmark.allowHalts) return [];
    const advice = "If that is the point of the test, set allowHalts";
    if (this.accident) return [`the workload halted early: ${this.accident}. ${advice}`];
    const most = MAX_BURNED_SHARE * Number(gasUsed);
    if (this.burned <= most || (input.fork.rules.separateStateGas && gasBeforeHalts(input) <= most)) return [];
    return [`the workload halted early: running out of gas burned ${this.burned} of its ${gasUsed} gas. ${advice}`];
  }

  private gasMismatches(gasUsed: bigint): string[] {
    const { budget, expectedGasUsed: expected } = this.benchmark;
    if (gasUsed > budget) return [`the measured block used ${gasUsed} gas, more than the budget of ${budget}`];
    if (!expected || (gasUsed >= expected.least && gasUsed <= expected.most)) return [];
    const range = expected.least === expected.most ? expected.least : `${expected.least} to ${expected.most}`;
    return [`the measured block used ${gasUsed} gas, not ${range}; see expectedBenchmarkGasUsed and gasUsedTolerance`];
  }

  private opcodeMismatches(input: TransitionInput): string[] {
    const { targetOpcode, reachedOpcode, opcodeCount } = this.benchmark;
    if (targetOpcode !== undefined && opcodeCount !== undefined) {
      const count = this.counts[targetOpcode] ?? 0;
      const isNear = Math.abs(count - opcodeCount) <= COUNT_TOLERANCE * opcodeCount;
      return isNear ? [] : [`${targetOpcode} ran ${count} times, not within 5% of ${opcodeCount}`];
    }
    const name = targetOpcode ?? reachedOpcode;
    return name === undefined || runsOpcode(input, name) ? [] : [`the workload never ran ${name}`];
  }

  /** For `_info.metadata`, once `mismatches` has been called. */
  metadata(setupBlocks: number): Record<string, unknown> {
    const { targetOpcode } = this.benchmark;
    return {
      block_phases: [...Array.from({ length: setupBlocks }, () => "setup"), "measured"],
      ...(targetOpcode && { target_opcode: targetOpcode }),
      ...(this.reportsCounts && { opcode_count: this.counts }),
    };
  }
}
