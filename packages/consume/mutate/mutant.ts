import type { ChangeSet, Rules } from "../../forks/index.js";

/** A wrong client: the fork's rules with one thing changed. */
export interface Mutant {
  /** `gas.coldSload+1`, `switch.warmCoinbase`, `opcode.PUSH0` and so on. */
  readonly id: string;
  /** The id without `+1` or `-1`: the rule that is changed. */
  readonly rule: string;
  /** The EIP that gave the rule its value, or the fork where no EIP did. */
  readonly origin: string;
  /** What the wrong client does. */
  readonly fault: string;
  /** The test that would catch it. */
  readonly advice: string;
  apply(rules: Rules): Rules;
}

export type Draft = Omit<Mutant, "id" | "origin"> & {
  readonly step?: number;
  readonly isSetBy: (changes: ChangeSet) => boolean;
};

export const STEPS = [1, -1];
