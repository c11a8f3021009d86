import { ascending } from "../../types/index.js";
import type { GasSearchResult } from "./search.js";

type Results = ReadonlyMap<string, GasSearchResult>;

export function withCommas(gas: bigint | number): string {
  return gas.toLocaleString("en-US");
}

/** Test id to limit or `null`, sorted by id. It is written by hand because a limit may not fit a double. */
export function gasReportJson(results: Results): string {
  const sorted = [...results].sort(([a], [b]) => ascending(a, b));
  const lines = sorted.map(([id, { minimal }]) => `\n  ${JSON.stringify(id)}: ${minimal}`);
  return `{${lines.join(",")}\n}\n`;
}

/** The savings, and how many cases have no limit for each reason. */
export function gasSummary(results: Results): string {
  let [found, before, after] = [0, 0n, 0n];
  const reasons = new Map<string, number>();
  for (const result of results.values()) {
    if (result.minimal === null) {
      reasons.set(result.reason, (reasons.get(result.reason) ?? 0) + 1);
      continue;
    }
    found++;
    before += result.original;
    after += result.minimal;
  }
  const lines = [`gas limits: found for ${found} of ${results.size} state tests`];
  if (found > 0) {
    const percent = (Number(((before - after) * 1000n) / before) / 10).toFixed(1);
    lines.push(
      `  ${withCommas(before)} -> ${withCommas(after)} gas: ${withCommas(before - after)} saved (${percent}%)`,
    );
  }
  const sorted = [...reasons].sort(([a], [b]) => ascending(a, b));
  return [...lines, ...sorted.map(([reason, count]) => `  ${count} null: ${reason}`)].join("\n");
}
