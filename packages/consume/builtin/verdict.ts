import { accountFault, type FixtureInfo } from "../../fixtures/index.js";
import type { Fork } from "../../forks/index.js";
import { InputError } from "../../support/index.js";
import type { Alloc, Hash, Rejection } from "../../types/index.js";
import type { Tracer } from "../../vm/index.js";

export interface Verdict {
  readonly pass: boolean;
  /** Why the case failed. */
  readonly error?: string;
  /** What was not compared, or differs without being a failure. */
  readonly warning?: string;
  readonly stateRoot?: Hash;
  readonly alloc?: Alloc;
}

export interface RunOptions {
  readonly tracer?: Tracer;
  /** Takes the place of the fork that the fixture names. */
  readonly fork?: Fork;
  /** Accepts any reason for an expected rejection, as clients' own runners do. */
  readonly ignoreReasons?: boolean;
  /** Leaves out receipts, decoded copies and all else that the fixture states twice, which clients do not compare. */
  readonly outcomeOnly?: boolean;
}

export function statesFormat(info: FixtureInfo | undefined): boolean {
  return info != null && ("fixture-format" in info || "fixture_format" in info);
}

/**
 * Whether a rejection for another reason is a failure. Fixtures from ethereum/tests, whose `_info` states no format,
 * name exceptions less exactly than EEST's, and so does a hand-written one that uses their names, such as `TR_NoFunds`.
 */
export function namesReasonsExactly(info: FixtureInfo | undefined, expected: string): boolean {
  return info ? statesFormat(info) : /^(Transaction|Block)Exception\./.test(expected);
}

/** Collects the first fault and the first warning of one case. */
export class Findings {
  private error: string | undefined;
  private warning: string | undefined;

  constructor(
    private readonly info: FixtureInfo | undefined,
    private readonly options: RunOptions,
  ) {}

  get failed(): boolean {
    return this.error !== undefined;
  }

  fail(error: string): void {
    this.error ??= error;
  }

  warn(warning: string): void {
    this.warning ??= warning;
  }

  /** Runs checks of what the fixture states twice. The `InputError` that one throws is the case's fault. */
  compareStatements(check: () => void): void {
    if (this.failed || this.options.outcomeOnly) return;
    try {
      check();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.fail(error.message);
    }
  }

  compare<T extends string | bigint>(what: string, actual: T, expected: T): void {
    if (actual !== expected) this.fail(`${what} is ${actual}, expected ${expected}`);
  }

  /** @param expected Exception names joined by `|`, or undefined when `subject` must be accepted. */
  compareRejection(subject: string, rejection: Rejection | undefined, expected: string | undefined): void {
    if (!rejection) {
      if (expected !== undefined) this.fail(`${subject} was accepted, expected ${expected}`);
    } else if (expected === undefined) this.fail(`${subject} was rejected: ${rejection.message}`);
    else if (!rejection.matches(expected.split("|").map((name) => name.trim()))) {
      const message = `${subject} was rejected with ${rejection.message}; expected ${expected}`;
      if (!this.options.ignoreReasons && namesReasonsExactly(this.info, expected)) this.fail(message);
      else this.warn(message);
    }
  }

  compareState(actual: Alloc, expected: Alloc): void {
    for (const address of new Set([...expected.keys(), ...actual.keys()])) {
      const [got, wanted] = [actual.get(address), expected.get(address)];
      const fault =
        got && wanted
          ? accountFault(address, wanted, got)
          : `account ${address} ${got ? "exists, expected none" : "is missing"}`;
      if (fault !== undefined) this.fail(fault);
    }
  }

  verdict(state: Pick<Verdict, "stateRoot" | "alloc"> = {}): Verdict {
    return { pass: !this.failed, error: this.error, warning: this.warning, ...state };
  }
}
