/** Collects the results of a run, applies the expected failures, and shows progress. */

import { Progress, shellLine, tallyLine } from "../../support/index.js";
import { ascending } from "../../types/index.js";
import type { CaseLabel, InputFault } from "../cases/cases.js";
import { type ExpectedFailure, loadExpectedFailures } from "./expected-failures.js";
import type { RunOptions } from "./options.js";
import { type CaseResult, type ClientInfo, type Divergence, type Outcome, type RunReport, tally } from "./results.js";

/** Runs a failed case again with traces. */
export type Tracing = () => Promise<Divergence>;

export class Recorder {
  private readonly results: CaseResult[] = [];
  private readonly totals = tally([]);
  private readonly expectedFailures = new Map<ClientInfo, ExpectedFailure[]>();
  private readonly toTrace: [CaseResult, Tracing][] = [];
  private readonly startedAt = performance.now();
  private readonly progress: Progress;

  /** @param extraFlags What a command needs, beside the input and the client, to run a case again. */
  constructor(
    private readonly command: string,
    private readonly clients: ClientInfo[],
    private readonly options: RunOptions,
    private readonly extraFlags: readonly string[] = [],
  ) {
    this.progress = new Progress(`consume ${command}`, 0);
    for (const client of clients) {
      this.expectedFailures.set(client, loadExpectedFailures(client.kind, options.expectedFailures));
    }
  }

  /** Adds to the amount of work that `advance` counts off. */
  plan(amount: number): void {
    this.progress.total += amount;
  }

  advance(amount: number): void {
    this.progress.advance(amount, tallyLine(this.totals));
  }

  recordFault({ id, file, fault }: InputFault): void {
    this.add({ id, file, status: "failed", message: fault });
  }

  record(client: ClientInfo, label: CaseLabel, outcome: Outcome, tracing?: Tracing): void {
    const { id, file, format, fork } = label;
    const result: CaseResult = { id, file, client: client.name, format, fork, ...outcome };
    const listed = this.expectedFailures
      .get(client)
      ?.find((entry) => entry.covers(label) && (outcome.status === "passed" || entry.explains(outcome.message ?? "")));
    if (listed && outcome.status !== "skipped") {
      result.expectedFailure = listed.reason;
      if (outcome.status === "failed") result.status = "skipped";
    }
    if (result.status === "failed") {
      result.reproduce = this.reproduction(client, label);
      if (tracing && this.toTrace.length < this.options.maxTraces) this.toTrace.push([result, tracing]);
    }
    this.add(result);
  }

  /** Traces the failures, once nothing else is running, and gives the report. */
  async finish(): Promise<RunReport> {
    for (const [index, [result, tracing]] of this.toTrace.entries()) {
      this.progress.advance(0, `tracing failure ${index + 1} of ${this.toTrace.length}`);
      result.divergence = await tracing();
    }
    this.progress.finish();
    const results = this.results.sort(
      (a, b) => ascending(a.file, b.file) || ascending(a.id, b.id) || ascending(a.client ?? "", b.client ?? ""),
    );
    const clients = this.clients.map(({ name, kind, version, bin }) => ({ name, kind, version, bin }));
    const seconds = (performance.now() - this.startedAt) / 1000;
    return { command: this.command, input: this.options.input, clients, seconds, totals: this.totals, results };
  }

  private add(result: CaseResult): void {
    this.results.push(result);
    this.totals[result.status]++;
  }

  private reproduction({ bin }: ClientInfo, { id, file }: CaseLabel): string {
    const { input, reasons, expectedFailures } = this.options;
    const flags = {
      "--input": file.startsWith(`${input}:`) ? input : file,
      "--id": id,
      "--bin": bin,
      "--reasons": reasons,
      "--expected-failures": expectedFailures,
    };
    const words = Object.entries(flags).flatMap(([flag, value]) => (value === undefined ? [] : [flag, value]));
    return shellLine(["npx", "consume", this.command, ...words, ...this.extraFlags]);
  }
}

/** Tells two builds of one client apart by number. */
export function withUniqueNames<Client extends ClientInfo>(clients: readonly Client[]): Client[] {
  return clients.map((client, index) => {
    const earlier = clients.slice(0, index).filter(({ name }) => name === client.name).length;
    return earlier === 0 ? client : { ...client, name: `${client.name}-${earlier + 1}` };
  });
}
