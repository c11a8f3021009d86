/** What `evmfill execute` does with its flags, and what it prints. */
import { loadExpectedFailures, PatientRpcClient, parseRpcUrl } from "../consume/index.js";
import { planRun, type RunRequest } from "../fill/runner/plan.js";
import { createReporter, omissions } from "../fill/runner/reporter.js";
import { runCases } from "../fill/runner/run-cases.js";
import { InputError, lazyModule, messageOf, packagePath, printable, tallyLine, UsageError } from "../support/index.js";
import type { Hex } from "../types/index.js";
import { type ChainFlags, checkChain, isTestChain } from "./chain-guard.js";
import type { ExecuteOptions, Remark } from "./execute-action.entry.js";
import { HOW_TO_RECOVER, interruptibly, StopFlag } from "./interruption.js";
import { Ledger } from "./ledger.js";
import { LiveChain } from "./live-chain.js";
import { Seed } from "./seed.js";
import { borrowedSeed, findLender, ownSeed, parseSeedKey, recoverLoans, type SeedSource } from "./seed-source.js";
import { loadStubs, stubsArgument } from "./stubs.js";

/** A case is several rounds of transactions, and ending it early would strand its funds. */
const WAITS_PER_CASE = 10;

const units = lazyModule<typeof import("ox/Value")>("ox/Value");

export interface ExecuteFlags extends RunRequest, ChainFlags {
  readonly rpcEndpoint: string;
  readonly rpcSeedKey?: string;
  /** In ether. */
  readonly maxSpend: string;
  readonly txWaitTimeout: number;
  readonly expectedFailures?: string;
  readonly addressStubs?: string;
  readonly recover?: boolean;
  readonly verbose?: boolean;
}

function skipLines(skips: readonly Remark[], isVerbose?: boolean): string[] {
  if (isVerbose) return skips.map(({ id, reason }) => `Skipped ${id}: it ${reason}`);
  const counts = new Map<string, number>();
  for (const { reason } of skips) counts.set(reason, (counts.get(reason) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]).map(([reason, count]) => `Skipped ${count}: the test ${reason}`);
}

function remarkLines(remarks: readonly Remark[], isVerbose?: boolean): string[] {
  const passes = remarks.filter(({ kind }) => kind === "unexpected pass");
  const skips = remarks.filter(({ kind }) => kind === "skip");
  return [...passes.map(({ id, reason }) => `UNEXPECTED PASS ${id}: ${reason}`), ...skipLines(skips, isVerbose)];
}

interface Target {
  endpoint: URL;
  chain: LiveChain;
  chainId: bigint;
  key?: Hex;
}

async function returnFunds({ chain, chainId }: Target, source: SeedSource, { openCases }: Ledger): Promise<void> {
  const seed = new Seed(chain, chainId, source.key);
  try {
    if (openCases.length > 0) await seed.recover(openCases);
    await source.release();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`not all funds were returned: ${messageOf(error)}\n${HOW_TO_RECOVER}`);
  }
}

async function recover({ endpoint, chain, chainId, key }: Target): Promise<void> {
  const seed = key && new Seed(chain, chainId, key);
  const owner = seed?.address ?? (await findLender(chain, chainId, endpoint));
  const sum = await (seed?.recover() ?? recoverLoans(chain, chainId, owner));
  console.log(`Returned ${units().formatEther(sum)} ether to ${owner}`);
}

async function runTests(flags: ExecuteFlags, target: Target, interruption: AbortSignal): Promise<boolean> {
  const { endpoint, chain, chainId, key } = target;
  const { txWaitTimeout, expectedFailures } = flags;
  const client = await chain.clientName();
  // A fault in the file should show before any ether moves.
  loadExpectedFailures(client, expectedFailures);
  const stubs = await loadStubs(flags.addressStubs, chain);
  const fork = flags.fork ?? (await chain.detectFork());
  if (fork === undefined) throw new UsageError("the chain's fork cannot be told from its blocks; give --fork");
  const timeout = flags.timeout ?? WAITS_PER_CASE * txWaitTimeout;
  // All cases draw on one account's nonces, so they run one after another.
  const plan = await planRun({ ...flags, fork, timeout, command: "execute", workers: 1 });
  if (interruption.aborted) return false;
  const seed = await (key
    ? ownSeed(chain, key)
    : borrowedSeed(chain, chainId, await findLender(chain, chainId, endpoint)));
  console.error(`Executing ${fork} tests on chain ${chainId}`);

  const [stop, ledger, ending] = [new StopFlag(), new Ledger(), new AbortController()];
  const end = () => {
    stop.raise();
    ending.abort();
  };
  if (interruption.aborted) end();
  interruption.addEventListener("abort", end);
  const maxSpend = units().fromEther(flags.maxSpend);
  const options: ExecuteOptions = {
    endpoint: endpoint.href,
    seedKey: seed.key,
    chainId,
    maxSpend,
    txWaitTimeout,
    stubs,
    client,
    expectedFailures,
    stop: stop.buffer,
    ledger: ledger.buffer,
  };
  // The rest of a URL may be an access key.
  const shownUrl = endpoint.href === `${endpoint.origin}/` ? endpoint.origin : "URL";
  const rerun = [
    "--rpc-endpoint",
    shownUrl,
    "--fork",
    fork,
    ...(isTestChain(chainId) ? [] : ["--allow-chain", `${chainId}`]),
    ...(flags.addressStubs === undefined ? [] : ["--address-stubs", stubsArgument(stubs)]),
  ];
  const reporter = createReporter("executing", ({ path }) => ["npx", "evmfill", "execute", path, ...rerun]);
  const remarks: Remark[] = [];
  try {
    const summary = await runCases<Remark[]>({
      ...plan,
      ...reporter,
      action: { entry: packagePath("dist/execute-action.js"), options },
      counting: "cases",
      signal: ending.signal,
      onResult(found) {
        remarks.push(...found);
        if (stop.isRaised) end();
      },
    }).finally(reporter.finish);
    // A case that is marked as failing counts as skipped, whatever went wrong.
    const nodeFault = remarks.findLast(({ kind }) => kind === "node fault");
    if (nodeFault) {
      const outcome = stop.isRaised && !interruption.aborted ? "the run was stopped" : "not every case was judged";
      console.error(printable(`error: ${outcome}, for a fault of the node's: ${nodeFault.reason}`));
    } else if (summary.passed + summary.failed === 0 && !stop.isRaised) {
      const cause =
        summary.skipped > 0 ? "every selected case was skipped" : "no test matched the paths, fork and filters";
      console.error(`error: nothing ran: ${cause}`);
    }
    console.log(
      printable([...remarkLines(remarks, flags.verbose), ...omissions(summary), tallyLine(summary)].join("\n")),
    );
    return summary.failed === 0 && summary.passed > 0 && !nodeFault && !stop.isRaised;
  } finally {
    await returnFunds(target, seed, ledger);
  }
}

/** Says whether all went well. */
export async function runExecuteCommand(flags: ExecuteFlags): Promise<boolean> {
  const endpoint = parseRpcUrl(flags.rpcEndpoint, "--rpc-endpoint");
  const key = flags.rpcSeedKey === undefined ? undefined : parseSeedKey(flags.rpcSeedKey);
  if (flags.from || flags.until || flags.fork?.includes(",") || (flags.workers ?? 1) > 1) {
    throw new UsageError("a live chain has one fork and runs one case at a time: give at most one --fork, and no -n");
  }
  const chain = new LiveChain(new PatientRpcClient(endpoint, flags.txWaitTimeout), flags.txWaitTimeout);
  try {
    const target = { endpoint, chain, chainId: await chain.quantity("eth_chainId"), key };
    checkChain(target.chainId, flags);
    if (!flags.recover) return await interruptibly((signal) => runTests(flags, target, signal));
    await recover(target);
    return true;
  } finally {
    chain.rpc.close();
  }
}
