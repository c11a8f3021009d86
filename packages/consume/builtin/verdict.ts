import type { Fork } from "../../forks/index.js";
import {
  type Account,
  type Alloc,
  ascending,
  bytesToHex,
  type ConfigJson,
  evenHex,
  type FixtureInfo,
  type Hash,
  parseOptional,
  parseQuantity,
  type Rejection,
} from "../../types/index.js";
import type { Tracer } from "../../vm/index.js";

export interface Verdict {
  readonly pass: boolean;
  /** Why the case failed. */
  readonly error?: string;
  /** A rejection for another reason than a fixture from ethereum/tests names, which is not a failure. */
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

  compare<T extends string | bigint>(what: string, actual: T, expected: T): void {
    if (actual !== expected) this.fail(`${what} is ${actual}, expected ${expected}`);
  }

  /** @param expected Exception names joined by `|`, or undefined when `subject` must be accepted. */
  compareRejection(subject: string, rejection: Rejection | undefined, expected: string | undefined): void {
    if (!rejection) {
      if (expected !== undefined) this.fail(`${subject} was accepted, expected ${expected}`);
    } else if (expected === undefined) this.fail(`${subject} was rejected: ${rejection.message}`);
    else if (!this.options.ignoreReasons && !rejection.matches(expected.split("|"))) {
      const message = `${subject} was rejected with ${rejection.message}; expected ${expected}`;
      if (this.namesReasonsExactly()) this.fail(message);
      else this.warning ??= message;
    }
  }

  /** Fixtures from ethereum/tests, whose `_info` states no format, name exceptions less exactly than EEST's. */
  private namesReasonsExactly(): boolean {
    return !this.info || "fixture-format" in this.info || "fixture_format" in this.info;
  }

  compareState(actual: Alloc, expected: Alloc): void {
    for (const address of new Set([...expected.keys(), ...actual.keys()])) {
      const [got, wanted] = [actual.get(address), expected.get(address)];
      if (got && wanted) this.compareAccount(address, got, wanted);
      else this.fail(`account ${address} ${got ? "exists, expected none" : "is missing"}`);
    }
  }

  private compareAccount(address: string, actual: Account, expected: Account): void {
    this.compare(`the nonce of ${address}`, actual.nonce, expected.nonce);
    this.compare(`the balance of ${address}`, actual.balance, expected.balance);
    if (actual.code !== expected.code)
      this.compare(`the code of ${address}`, bytesToHex(actual.code), bytesToHex(expected.code));
    const differing = [...actual.storage.keys(), ...expected.storage.keys()].filter(
      (slot) => actual.storage.get(slot) !== expected.storage.get(slot),
    );
    for (const slot of differing.sort(ascending)) {
      const valueIn = ({ storage }: Account) => evenHex(storage.get(slot) ?? 0n);
      this.compare(`slot ${evenHex(slot)} of ${address}`, valueIn(actual), valueIn(expected));
    }
  }

  verdict(state: Pick<Verdict, "stateRoot" | "alloc"> = {}): Verdict {
    return { pass: !this.failed, error: this.error, warning: this.warning, ...state };
  }
}

export function chainIdOf(config: ConfigJson | undefined): bigint {
  return parseOptional(config?.chainid, "config.chainid", parseQuantity) ?? 1n;
}
