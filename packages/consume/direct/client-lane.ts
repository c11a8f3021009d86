/** Runs batches on client binaries, one at a time, and narrows any trouble down to the case that causes it. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Conversation, describeOutput, type Output, runToEnd } from "../../support/index.js";
import type { Verdict } from "../adapters/adapter.js";
import { benchmarkGas, withoutMeasuredBlock } from "../cases/benchmarks.js";
import { failed, measurement, type Outcome } from "../run/results.js";
import { Batch, type DirectCase, type Target } from "./batch.js";
import { judge } from "./judge.js";

/** `hasVerdict` is false when the client crashed, hung or said nothing of the case. */
type OnOutcome = (target: Target, found: DirectCase, outcome: Outcome, hasVerdict: boolean) => void;

/** Nothing that a client says is trusted if it then crashes, or exits with an error that no failure explains. */
function trustedVerdicts(batch: Batch, output: Output, file: string): Map<string, Verdict> | undefined {
  const listed = batch.target.runner.read(output, batch.cases, file)?.filter(([name]) => batch.cases.has(name));
  if (!listed || output.fault || (output.code !== 0 && listed.every(([, { pass }]) => pass))) return undefined;
  // Of two verdicts for one case, a failure stands.
  return new Map([...listed, ...listed.filter(([, { pass }]) => !pass)]);
}

export class ClientLane {
  private readonly file: string;
  private readonly emptyFile: string;
  private readonly conversations = new Map<Target, Conversation>();
  /** The targets that have run a file well here, and whether they may be kept alive. */
  private readonly mayConverse = new Map<Target, boolean>();
  private started = 0;

  constructor(
    private readonly folder: string,
    private readonly timeout: number,
    private readonly onOutcome: OnOutcome,
  ) {
    this.file = join(folder, "cases.json");
    this.emptyFile = join(folder, "empty.json");
    writeFileSync(this.emptyFile, "{}");
  }

  /**
   * The limit for a case applies to the whole batch, so a batch that finishes has kept it for each of its cases.
   * @param isSuspect Part of a batch that went wrong. It gets its own process, and no failure excuses its exit code.
   */
  async run(batch: Batch, isSuspect = false): Promise<void> {
    const { target, cases } = batch;
    const { fault } = target.guard;
    if (fault) return this.failAll(target, cases.values(), fault);

    writeFileSync(this.file, batch.toJson());
    const startedAt = performance.now();
    const output = await (cases.size > 1 && !isSuspect ? this.runOrAsk(target) : this.runFile(target));
    const elapsedMs = performance.now() - startedAt;
    const mayHideCrash = isSuspect && cases.size > 1 && output.code !== 0;
    const verdicts = mayHideCrash ? undefined : trustedVerdicts(batch, output, this.file);
    if (!verdicts) {
      // Halving finds a crash in few runs, but would wait for a hang at every step.
      if (cases.size > 1) return output.timedOut ? this.runEach(target, cases.values()) : this.runHalves(batch);
      if (output.timedOut) target.guard.hung(output.fault ?? "");
      return this.failAll(target, cases.values(), `the client ${describeOutput(output, "printed no result")}`);
    }

    target.guard.answered();
    if (!this.mayConverse.has(target)) this.mayConverse.set(target, true);
    const missing: DirectCase[] = [];
    for (const [name, found] of cases) {
      const verdict = verdicts.get(name);
      if (!verdict) {
        missing.push(found);
        continue;
      }
      if (verdict.isClearerAlone && cases.size > 1) {
        await this.runEach(target, [found]);
        continue;
      }
      const outcome = judge(found, verdict, target.reasons);
      const benchmark = outcome.status === "passed" ? await this.measure(target, found, elapsedMs) : undefined;
      this.onOutcome(target, found, benchmark ? { ...outcome, benchmark } : outcome, true);
    }
    // Some clients stop at their first failure.
    if (output.code !== 0 && missing.length > 0) return this.run(new Batch(target, missing));
    this.failAll(target, missing, "the client gave no result for this case; it may not know the fork");
  }

  async close(): Promise<void> {
    await Promise.all([...this.conversations.values()].map((conversation) => conversation.close()));
  }

  private runFile({ binary, runner }: Target): Promise<Output> {
    return runToEnd(binary, runner.args(this.file), this.folder, this.timeout, runner.mergesOutput);
  }

  /** A client that is kept alive loads its KZG setup, or its Python modules, only once. */
  private async runOrAsk(target: Target): Promise<Output> {
    const args = target.runner.conversationArgs;
    if (!args || !this.mayConverse.get(target)) return this.runFile(target);
    const known = this.conversations.get(target);
    const conversation =
      known ?? new Conversation(target.binary, args, this.folder, join(this.folder, `${this.started++}.log`));
    this.conversations.set(target, conversation);
    const output = await conversation.ask(
      this.file,
      this.timeout,
      target.runner.ignoresBadFiles ? this.emptyFile : undefined,
    );
    if (!output.fault) return output;
    this.conversations.delete(target);
    await conversation.close();
    if (known) return output;
    // It never answered. A wrapper script that does not pass standard input on still works with a file argument.
    const again = await this.runFile(target);
    if (again.code === 0) this.mayConverse.set(target, false);
    return again;
  }

  private async runEach(target: Target, cases: Iterable<DirectCase>): Promise<void> {
    for (const found of cases) await this.run(new Batch(target, [found]));
  }

  private async runHalves({ target, cases }: Batch): Promise<void> {
    const all = [...cases.values()];
    const middle = all.length >> 1;
    for (const half of [all.slice(0, middle), all.slice(middle)]) await this.run(new Batch(target, half), true);
  }

  private failAll(target: Target, cases: Iterable<DirectCase>, cause: string): void {
    for (const found of cases) this.onOutcome(target, found, failed(cause), false);
  }

  /** A benchmark is always alone in its batch. */
  private async measure(target: Target, found: DirectCase, elapsedMs: number) {
    const gas = benchmarkGas(found);
    if (gas === undefined || found.format !== "blockchain_test") return undefined;
    writeFileSync(this.file, new Batch(target, [{ ...found, fixture: withoutMeasuredBlock(found.fixture) }]).toJson());
    const startedAt = performance.now();
    await this.runFile(target);
    return measurement(gas, elapsedMs - (performance.now() - startedAt));
  }
}
