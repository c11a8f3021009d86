/** What `consume engine`, `rlp` and `sync` share: a node for each genesis, and a fresh one after any doubt. */
import { join } from "node:path";
import { setImmediate as yieldToSignals } from "node:timers/promises";
import { type FixtureFormat, type Genesis, withFixtureFiles } from "../../fixtures/index.js";
import { InputError, withTemporaryFolder } from "../../support/index.js";
import { filesOfFormats } from "../cases/cases.js";
import { HangGuard } from "../run/hang-guard.js";
import { inLanes } from "../run/lanes.js";
import type { RunOptions } from "../run/options.js";
import { ReasonCheck } from "../run/reason-check.js";
import { Recorder } from "../run/recorder.js";
import { type ClientInfo, failed, type Outcome, type RunReport } from "../run/results.js";
import { type ClientTrace, traceFailure } from "../traces/trace-failure.js";
import { type CaseGroup, CaseSpool } from "./case-groups.js";
import { type ChainCase, genesisOf } from "./genesis.js";
import { NodeFault } from "./rpc.js";
import { runScript, type Step } from "./script.js";
import type { TestNode } from "./test-node.js";

export interface NodeDriver<Node extends TestNode> {
  command: "engine" | "rlp" | "sync";
  formats: readonly FixtureFormat[];
  client: ClientInfo;
  /** For the command that runs a case again. */
  extraFlags?: readonly string[];
  start(genesis: Genesis, found: ChainCase): Promise<Node>;
  script(found: ChainCase, genesis: Genesis, node: Node, reasons: ReasonCheck, isReused: boolean): Step[];
  trace?(found: ChainCase, genesis: Genesis, reasons: ReasonCheck, folder: string): Promise<ClientTrace>;
}

class GroupRun<Node extends TestNode> {
  private genesis: Genesis | undefined;
  private node: Node | undefined;
  /** Whether the node judged the last case, so that a trace of it could show something. */
  private hasVerdict = false;

  constructor(
    private readonly driver: NodeDriver<Node>,
    private readonly group: CaseGroup,
    private readonly shared: { reasons: ReasonCheck; guard: HangGuard; recorder: Recorder; options: RunOptions },
  ) {}

  async run(found: ChainCase): Promise<void> {
    const { driver, shared } = this;
    const wasReused = this.node?.folder !== undefined;
    let outcome = await this.attempt(found);
    // A node remembers blocks, and for one that it has rejected before it gives no reason again.
    if (wasReused && (outcome.status === "failed" || outcome.warning)) {
      await this.stop();
      outcome = await this.attempt(found);
    }
    const { genesis, hasVerdict } = this;
    const { trace } = driver;
    const tracing =
      trace && genesis && hasVerdict
        ? () =>
            traceFailure(driver.client, found, shared.options, (folder) =>
              trace(found, genesis, shared.reasons, folder),
            )
        : undefined;
    shared.recorder.record(driver.client, found, outcome, tracing);
    shared.recorder.advance(1);
  }

  async stop(): Promise<void> {
    await this.node?.stop();
    this.node = undefined;
  }

  private async attempt(found: ChainCase): Promise<Outcome> {
    const { reasons, guard, options } = this.shared;
    this.hasVerdict = false;
    if (guard.fault) return failed(guard.fault);
    try {
      const isReused = this.node !== undefined;
      this.genesis ??= genesisOf(found, this.group.path).load();
      this.node ??= await this.driver.start(this.genesis, found);
      const steps = this.driver.script(found, this.genesis, this.node, reasons, isReused);
      const outcome = await runScript(found, steps, this.node, options.timeout);
      this.hasVerdict = true;
      guard.answered();
      return outcome;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!(error instanceof NodeFault)) return failed(error.message);
      if (error.timedOut) guard.hung(`timed out after ${options.timeout} s`);
      const cause = (await this.node?.postMortem()) ?? error.message;
      await this.stop();
      return failed(cause);
    }
  }
}

export function runOnNodes<Node extends TestNode>(driver: NodeDriver<Node>, options: RunOptions): Promise<RunReport> {
  const recorder = new Recorder(driver.command, [driver.client], options, driver.extraFlags);
  const shared = { reasons: new ReasonCheck(driver.client.kind, options), guard: new HangGuard(), recorder, options };
  const selection = { ...options.selection, formats: driver.formats };
  return withFixtureFiles(
    options.input,
    (files) =>
      withTemporaryFolder(async (folder) => {
        const spool = new CaseSpool(join(folder, "cases"));
        try {
          for (const file of filesOfFormats(files, driver.formats)) {
            spool.addFile(file, selection, recorder);
            await yieldToSignals();
          }
          const largestFirst = spool.groups.toSorted((a, b) => b.members.length - a.members.length);
          await inLanes(options.workers, largestFirst, async (groups) => {
            for (const group of groups) {
              const run = new GroupRun(driver, group, shared);
              try {
                for (const found of spool.casesOf(group)) await run.run(found);
              } finally {
                await run.stop();
              }
            }
          });
          return await recorder.finish();
        } finally {
          spool.close();
        }
      }),
    selection,
  );
}
