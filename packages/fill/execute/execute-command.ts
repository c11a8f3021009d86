/** What `evmfill execute` does with its flags, and what it prints. */
import { loadExpectedFailures, parseRpcUrl, printable, RpcClient, tallyLine } from "../../consume/index.js";
import { type Hex, InputError, lazyModule, packagePath, UsageError } from "../../types/index.js";
import { planRun, type RunRequest } from "../runner/plan.js";
import { createReporter, omissions } from "../runner/reporter.js";
import { runCases } from "../runner/run-cases.js";
import type { ExecuteOptions, Remark } from "./execute-action.entry.js";
import { LiveChain } from "./live-chain.js";
import { Seed } from "./seed.js";
import { borrowedSeed, ownSeed, parseSeedKey } from "./seed-source.js";

const MAINNET = 1n;
/** A case is several rounds of transactions, and ending it early would strand its funds. */
const WAITS_PER_CASE = 10;
const RECOVERED_TRANSACTIONS = 100;

const units = lazyModule<typeof import("ox/Value")>("ox/Value");

export interface ExecuteFlags extends RunRequest {
  readonly rpcEndpoint: string;
  readonly rpcSeedKey?: string;
  readonly chainId?: bigint;
  readonly allowMainnet?: boolean;
  /** In ether. */
  readonly maxSpend: string;
  readonly txWaitTimeout: number;
  readonly expectedFailures?: string;
  readonly recover?: boolean;
  readonly verbose?: boolean;
}

async function checkedChainId(chain: LiveChain, { chainId: expected, allowMainnet }: ExecuteFlags): Promise<bigint> {
  const chainId = await chain.quantity("eth_chainId");
  if (expected !== undefined && chainId !== expected) {
    throw new InputError(`the node's chain id is ${chainId}, not the ${expected} of --chain-id`);
  }
  if (chainId === MAINNET && !allowMainnet) {
    throw new InputError(
      "the node has mainnet's chain id, 1, where tests cost real ether; --allow-mainnet runs them all the same",
    );
  }
  return chainId;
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

async function runTests(
  flags: ExecuteFlags,
  endpoint: URL,
  chain: LiveChain,
  chainId: bigint,
  key?: Hex,
): Promise<boolean> {
  const { txWaitTimeout, expectedFailures } = flags;
  const client = await chain.clientName();
  // A fault in the file should show before any ether moves.
  loadExpectedFailures(client, expectedFailures);
  const fork = flags.fork ?? (await chain.detectFork());
  if (fork === undefined) throw new UsageError("the chain's fork cannot be told from its blocks; give --fork");
  const timeout = flags.timeout ?? WAITS_PER_CASE * txWaitTimeout;
  // All cases draw on one account's nonces, so they run one after another.
  const plan = await planRun({ ...flags, fork, timeout, command: "execute", workers: 1 });
  const seed = await (key ? ownSeed(chain, key) : borrowedSeed(chain, chainId, endpoint));
  console.error(`Executing ${fork} tests on chain ${chainId}`);

  const maxSpend = units().fromEther(flags.maxSpend);
  const options: ExecuteOptions = {
    endpoint: endpoint.href,
    seedKey: seed.key,
    chainId,
    maxSpend,
    txWaitTimeout,
    client,
    expectedFailures,
  };
  // The rest of a URL may be an access key.
  const shownUrl = endpoint.href === `${endpoint.origin}/` ? endpoint.origin : "URL";
  const rerun = ["--rpc-endpoint", shownUrl, "--fork", fork];
  const reporter = createReporter("executing", ({ path }) => ["npx", "evmfill", "execute", path, ...rerun]);
  const remarks: Remark[] = [];
  try {
    const summary = await runCases<Remark[]>({
      ...plan,
      ...reporter,
      action: { entry: packagePath("dist/execute-action.js"), options },
      counting: "cases",
      onResult: (found) => remarks.push(...found),
    }).finally(reporter.finish);
    if (summary.passed + summary.failed === 0) {
      const cause =
        summary.skipped > 0 ? "every selected case was skipped" : "no test matched the paths, fork and filters";
      console.error(`error: nothing ran: ${cause}`);
    }
    console.log(
      printable([...remarkLines(remarks, flags.verbose), ...omissions(summary), tallyLine(summary)].join("\n")),
    );
    return summary.failed === 0 && summary.passed > 0;
  } finally {
    await seed.release();
  }
}

/** Says whether all went well. */
export async function runExecuteCommand(flags: ExecuteFlags): Promise<boolean> {
  const endpoint = parseRpcUrl(flags.rpcEndpoint, "--rpc-endpoint");
  const key = flags.rpcSeedKey === undefined ? undefined : parseSeedKey(flags.rpcSeedKey);
  if (flags.from || flags.until || flags.fork?.includes(",") || (flags.workers ?? 1) > 1) {
    throw new UsageError("a live chain has one fork and runs one case at a time: give at most one --fork, and no -n");
  }
  const chain = new LiveChain(new RpcClient(endpoint, flags.txWaitTimeout), flags.txWaitTimeout);
  try {
    const chainId = await checkedChainId(chain, flags);
    if (!flags.recover) return await runTests(flags, endpoint, chain, chainId, key);
    if (key === undefined) throw new UsageError("--recover needs the seed key of the run that was cut short");
    const seed = new Seed(chain, chainId, key);
    console.log(`Returned ${units().formatEther(await seed.recover(RECOVERED_TRANSACTIONS))} ether to ${seed.address}`);
    return true;
  } finally {
    chain.rpc.close();
  }
}
