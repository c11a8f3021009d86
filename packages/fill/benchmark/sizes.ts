import { badValue, UsageError } from "../../support/index.js";
import type { CaseOptions } from "../test-case.js";

/** How much work one case of a benchmark does. */
export interface BenchmarkSize {
  /** In gas. */
  readonly budget: number;
  /** Executions of the attack block, in place of a budget to use up. */
  readonly opcodeCount?: number;
  readonly id: string;
  readonly folderSuffix: string;
}

const DEFAULT_MILLIONS = 120;

function scaled(value: number, unit: number, field: string): number {
  const whole = Math.round(value * unit);
  if (!Number.isSafeInteger(whole) || whole <= 0) throw badValue(field, "a positive number", value);
  return whole;
}

function gasSize(millions: number): BenchmarkSize {
  return {
    budget: scaled(millions, 1e6, "gas benchmark value"),
    id: `benchmark-gas-value_${millions}M`,
    folderSuffix: `_at_${String(millions).replace(/^\d+/, (whole) => whole.padStart(4, "0"))}M`,
  };
}

function countSize(thousands: number): BenchmarkSize {
  const text = `opcount_${Number.isInteger(thousands) ? thousands.toFixed(1) : thousands}K`;
  return {
    budget: DEFAULT_MILLIONS * 1e6,
    opcodeCount: scaled(thousands, 1e3, "fixed opcode count"),
    id: text,
    folderSuffix: `_at_${text}`,
  };
}

export function benchmarkSizes({ gasBenchmarkValues = [], fixedOpcodeCounts = [] }: CaseOptions): BenchmarkSize[] {
  if (gasBenchmarkValues.length > 0 && fixedOpcodeCounts.length > 0) {
    throw new UsageError("give gas benchmark values or fixed opcode counts, not both");
  }
  if (fixedOpcodeCounts.length > 0) return [...new Set(fixedOpcodeCounts)].map(countSize);
  return [...new Set(gasBenchmarkValues.length > 0 ? gasBenchmarkValues : [DEFAULT_MILLIONS])].map(gasSize);
}
