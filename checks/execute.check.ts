/** `evmfill execute` with our own suite, on development nodes. */
import { execFile, spawn } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it, onTestFinished } from "vitest";
import { Running } from "../packages/cli/testdata/sandbox.js";
import { RpcClient } from "../packages/consume/index.js";
import { type LocalNode, startAnvil, startGethDev } from "../packages/execute/testdata/local-node.js";
import { errorAnswer, type Policy, startProxy } from "../packages/execute/testdata/proxy.js";
import { packagePath } from "../packages/support/index.js";
import { clientPath, type Outcome, scratch, tallyOf } from "./support.js";

/** Each case takes several blocks, so a run takes the EIPs with the most to set up. `EVMFILL_SAMPLE=1` takes all. */
const sample = (...paths: string[]) => (process.env.EVMFILL_SAMPLE === "1" ? [] : paths);

/** Not synchronous, because a node stalls once nobody reads its log. */
async function execute(node: LocalNode, paths: readonly string[]) {
  const args = [packagePath("bin/evmfill.js"), "execute", ...paths, "--rpc-endpoint", node.endpoint];
  const outcome = await new Promise<Outcome>((resolve) => {
    const child = execFile(process.execPath, args, { cwd: packagePath() }, (_, stdout, stderr) =>
      resolve({ status: child.exitCode, stdout, stderr }),
    );
  }).finally(node.stop);
  return { status: outcome.status, ...tallyOf(outcome) };
}

it("the eligible tests pass on anvil", async () => {
  const { status, passed } = await execute(
    await startAnvil(),
    sample("tests/prague/eip7702_set_code", "tests/shanghai"),
  );
  expect(status).toBe(0);
  expect(passed).toBeGreaterThan(100);
});

it("the eligible tests pass on geth --dev", async () => {
  const node = await startGethDev(clientPath("geth"), scratch());
  const { status, passed } = await execute(node, ["tests/cancun/eip1153_transient_storage"]);
  expect(status).toBe(0);
  expect(passed).toBeGreaterThan(10);
});

const TESTS = `import { stateTest, TransactionException } from "evmfill";
stateTest("refused").define(({ pre }) => ({
  tx: { sender: pre.fundEoa(), gasLimit: 20_999, error: TransactionException.INTRINSIC_GAS_TOO_LOW }, post: {} }));
for (const name of ["first", "second"]) stateTest(name).define(({ pre }) => {
  const to = pre.fundEoa({ amount: 1 });
  return { tx: { sender: pre.fundEoa(), to, value: 10n ** 18n }, post: { [to.address]: { balance: 10n ** 18n + 1n } } };
});`;
/** A few transfers' worth. A test's accounts hold a hundred times as much. */
const FEES = 10n ** 16n;

/** A fresh anvil behind a proxy, on which `execute` borrows its seed. */
async function proxiedAnvil(policy: Policy) {
  const anvil = await startAnvil();
  const proxy = await startProxy(anvil.endpoint, policy);
  const rpc = new RpcClient(new URL(anvil.endpoint), 60);
  for (const stop of [anvil.stop, proxy.stop]) onTestFinished(stop);
  const [lender] = (await rpc.call("eth_accounts")) as string[];
  const balance = async () => BigInt(String(await rpc.call("eth_getBalance", lender, "latest")));
  const before = await balance();
  const cwd = scratch();
  mkdirSync(join(cwd, "tests"));
  writeFileSync(join(cwd, "tests/a.test.ts"), TESTS);
  const args = [packagePath("bin/evmfill.js"), "execute", "--rpc-endpoint", proxy.endpoint];
  return {
    start: (...flags: string[]) => new Running(spawn(process.execPath, [...args, ...flags], { cwd, detached: true })),
    loss: async () => before - (await balance()),
  };
}

/** As a terminal sends it. */
const signalGroup = ({ child }: Running, signal: NodeJS.Signals) => process.kill(-Number(child.pid), signal);

/** Awaits `action` once the node has the transaction that funds the sender of the test "first". */
function onceFunded(action: () => Promise<unknown>): Policy {
  let sent = 0;
  return async (calls, forward) => {
    const answer = await forward();
    if (calls[0]?.method === "eth_sendRawTransaction" && ++sent === 2) await action();
    return answer;
  };
}

it("tests pass behind a limit of ten requests a second", async () => {
  const allowed: number[] = [];
  let turnedAway = 0;
  const node = await proxiedAnvil((calls, forward) => {
    if (Date.now() - (allowed.at(-10) ?? 0) < 1000) {
      return ++turnedAway % 2
        ? { status: 429, body: "Too Many Requests" }
        : errorAnswer(calls, -32005, "limit exceeded");
    }
    allowed.push(Date.now());
    return forward();
  });
  expect(await node.start().ended).toMatchObject({ status: 0, lastLine: "3 passed, 0 failed, 0 skipped" });
  expect(turnedAway).toBeGreaterThan(1);
  expect(await node.loss()).toBeLessThan(FEES);
});

it.each([
  ["SIGINT", 130],
  ["SIGTERM", 143],
] as const)("the funds are whole, less fees, after %s", async (signal, status) => {
  const node = await proxiedAnvil(
    onceFunded(() => {
      signalGroup(run, signal);
      return run.shows("returning the funds");
    }),
  );
  const run: Running = node.start("-k", "not refused");
  expect(await run.ended).toMatchObject({ status, lastLine: "0 passed, 0 failed, 1 skipped" });
  expect(await node.loss()).toBeLessThan(FEES);
});

it("a second Ctrl-C leaves at once, and --recover returns the loan", async () => {
  const node = await proxiedAnvil(
    onceFunded(async () => {
      signalGroup(run, "SIGINT");
      await run.shows("returning the funds");
      await sleep(600);
      signalGroup(run, "SIGINT");
      await run.ended;
    }),
  );
  const run: Running = node.start("-k", "not refused");
  expect(await run.ended).toMatchObject({ status: 130, stderr: expect.stringContaining("--recover") });
  expect(await node.loss()).toBeGreaterThan(FEES);
  expect((await node.start("--recover").ended).status).toBe(0);
  expect(await node.loss()).toBeLessThan(FEES);
});
