import type { FormatRunner, PlainEngineCase } from "../adapters/adapter.js";
import { shortName } from "../adapters/nethtest.js";
import type { DirectClient } from "../adapters/recognise.js";
import type { BlockchainCase, StateCase } from "../cases/cases.js";
import type { HangGuard } from "../run/hang-guard.js";
import type { ReasonCheck } from "../run/reason-check.js";

const FULL_BYTES = 4 * 2 ** 20;

export type DirectCase = StateCase | BlockchainCase | PlainEngineCase;

/** One client running one format. */
export interface Target {
  client: DirectClient;
  binary: string;
  runner: FormatRunner<DirectCase>;
  reasons: ReasonCheck;
  guard: HangGuard;
}

/**
 * Cases for one run of a client, as a clean file in which every name stands for exactly one case. That is how
 * filters, odd encodings and files of any size work with every client.
 */
export class Batch {
  readonly cases = new Map<string, DirectCase>();
  private readonly shortNames = new Set<string>();
  private readonly members: string[] = [];
  private bytes = 0;

  constructor(
    readonly target: Target,
    cases: Iterable<DirectCase> = [],
  ) {
    for (const found of cases) this.add(found);
  }

  add(found: DirectCase): void {
    let name = found.id;
    while (this.shortNames.has(shortName(name))) name += `#${this.cases.size}`;
    this.shortNames.add(shortName(name));
    this.cases.set(name, found);
    const member = `${JSON.stringify(name)}:${JSON.stringify(this.target.runner.prepare?.(found) ?? found.fixture)}`;
    this.members.push(member);
    this.bytes += member.length;
  }

  get isFull(): boolean {
    return this.cases.size >= this.target.runner.batchSize || this.bytes >= FULL_BYTES;
  }

  toJson(): string {
    return `{${this.members.join(",")}}`;
  }
}
