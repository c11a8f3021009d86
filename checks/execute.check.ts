/** `evmfill execute` with our own suite, on development nodes. */
import { execFile } from "node:child_process";
import { expect, it } from "vitest";
import { type LocalNode, startAnvil, startLocalNode } from "../packages/fill/execute/testdata/local-node.js";
import { packagePath } from "../packages/types/index.js";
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
  const flags = "--dev --http --http.addr=127.0.0.1 --http.port=0 --ipcdisable --nodiscover --nat=none".split(" ");
  const node = await startLocalNode(
    clientPath("geth"),
    [...flags, "--datadir", scratch()],
    /HTTP server started\s+endpoint=(\S+) auth=false/,
  );
  const { status, passed } = await execute(node, ["tests/cancun/eip1153_transient_storage"]);
  expect(status).toBe(0);
  expect(passed).toBeGreaterThan(10);
});
