/** `evmfill import` on EEST's fixtures, and on transactions of real nodes. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { concat, encodeFunctionData, type Hex, parseAbi, toHex } from "viem";
import { expect, onTestFinished, test, vi } from "vitest";
import { Sandbox } from "../packages/cli/testdata/sandbox.js";
import { RpcClient } from "../packages/consume/index.js";
import { type LocalNode, startAnvil, startGethDev } from "../packages/execute/testdata/local-node.js";
import { errorAnswer, startProxy } from "../packages/execute/testdata/proxy.js";
import { packagePath } from "../packages/support/index.js";
import { clientPath, corpus, run, sampleOfFiles, scratch, tallyOf, typeErrorsOf } from "./support.js";

test.each([
  ["state", 25, 100],
  ["blockchain", 6, 100],
])("Prague cases of the corpus set %s give the same results, and pass tsc", (set, oneFileIn, atLeast) => {
  const root = scratch();
  const args = ["import", sampleOfFiles(corpus(set), oneFileIn), "--fork", "Prague", "--output", "tests"];
  const { stdout, stderr } = run("evmfill", args, { cwd: root });
  const [, same] = /^(\d+) the same, 0 differ, 0 not imported$/m.exec(stdout) ?? [];
  expect(Number(same), stdout + stderr).toBeGreaterThan(atLeast);
  expect(typeErrorsOf(root)).toBe("");
});

const GETH_DEVELOPER = "0x71562b71999873db5b286df957af199ec94617f7";

/** Deploys the suite's token, and gives the hash of a transfer of it. */
async function transferOn({ endpoint }: LocalNode): Promise<string> {
  const built = scratch();
  run("evmfill", ["build", packagePath("tests/contracts/token.fe"), "--output", built]);
  const initCode = readFileSync(join(built, "Token/Token.bin"), "utf8")
    .trim()
    .replace(/^(0x)?/, "0x") as Hex;
  const rpc = new RpcClient(new URL(endpoint), 60);
  onTestFinished(() => rpc.close());
  const [from] = (await rpc.call("eth_accounts")) as string[];
  const send = async (tx: object) => {
    const hash = await rpc.call("eth_sendTransaction", { from, ...tx });
    const receipt = () => rpc.call("eth_getTransactionReceipt", hash).catch(() => null);
    return (await vi.waitUntil(receipt, 60_000)) as { contractAddress: string; transactionHash: string };
  };
  const token = await send({ data: concat([initCode, toHex(1_000, { size: 32 })]) });
  const abi = parseAbi(["function transfer(address, uint256)"]);
  const data = encodeFunctionData({ abi, args: [`0x${"77".repeat(20)}`, 345n] });
  return (await send({ to: token.contractAddress, data })).transactionHash;
}

/** `geth --dev` prices opcodes as a fork after Osaka does, without the rest of that fork, so its genesis is changed. */
function startGethOnOsaka(): Promise<LocalNode> {
  const [geth, folder] = [clientPath("geth"), scratch()];
  const genesis = JSON.parse(run(geth, ["--dev", "dumpgenesis"]).stdout);
  const alloc = { ...genesis.alloc, [GETH_DEVELOPER]: { balance: toHex(10n ** 24n) } };
  writeFileSync(
    join(folder, "genesis.json"),
    JSON.stringify({ ...genesis, alloc, config: { ...genesis.config, bogotaTime: null } }),
  );
  expect(run(geth, ["init", "--datadir", folder, join(folder, "genesis.json")]).status).toBe(0);
  return startGethDev(geth, folder, "--http.api=eth,debug");
}

test.each([
  ["anvil", () => startAnvil({ history: true })],
  ["geth --dev", startGethOnOsaka],
])("a token transfer on %s is imported, fills, and passes on geth", async (_, start) => {
  const node = await start();
  onTestFinished(node.stop);
  const cwd = scratch();
  const args = ["import", "--tx", await transferOn(node), "--rpc-endpoint", node.endpoint, "--output", "tests"];
  const imported = run("evmfill", args, { cwd });
  expect(imported.stdout, imported.stderr).toContain("1 the same, 0 differ");
  const [file = ""] = readdirSync(join(cwd, "tests"));
  const text = readFileSync(join(cwd, "tests", file), "utf8");
  expect(text).toContain("pre.set(sender, ");
  expect(text).toMatch(/": 655\b.*": 345\b|": 345\b.*": 655\b/s);
  expect(typeErrorsOf(cwd)).toBe("");
  const { passed, failed } = tallyOf(run("fill", ["--from", "Prague", "--until", "Amsterdam"], { cwd }));
  expect([passed > 1, failed]).toEqual([true, 0]);
  expect(tallyOf(run("consume", ["direct", "--bin", clientPath("evm")], { cwd }))).toMatchObject({ passed, failed: 0 });
});

test("a node without the prestate tracer is a clear error", async () => {
  const node = await startAnvil();
  onTestFinished(node.stop);
  const proxy = await startProxy(node.endpoint, (calls, forward) =>
    calls[0]?.method === "debug_traceTransaction" ? errorAnswer(calls, -32601, "method not found") : forward(),
  );
  onTestFinished(proxy.stop);
  const flags = `--tx ${await transferOn(node)} --rpc-endpoint ${proxy.endpoint} --output tests`;
  expect(await new Sandbox().run(`evmfill import ${flags}`)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^error: .*with the prestateTracer.*method not found\n$/),
  });
});
