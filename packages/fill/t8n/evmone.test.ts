import { chmodSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Sandbox } from "../../cli/testdata/sandbox.js";
import { packagePath } from "../../support/index.js";

const TESTS = `import { TransactionException } from "evmfill";
stateTest("logs").define(({ pre }) => ({ tx: { sender: pre.fundEoa(), to: pre.deployContract({ code: Op.LOG0(0, 1) }) } }));
stateTest("rejected").stateTestOnly().define(({ pre }) => ({
  tx: { sender: pre.fundEoa(), gasLimit: 20_999, error: TransactionException.INTRINSIC_GAS_TOO_LOW },
}));
blockchainTest("other_chain").define(({ pre }) => ({
  blocks: [{ txs: [{ sender: pre.fundEoa(), chainId: 2, error: TransactionException.INVALID_CHAINID }] }],
}));`;

function project(environment = ""): Sandbox {
  const command = [
    process.execPath,
    ...["packages/fill/t8n/testdata/fake-evmone.mjs", "bin/evmfill.js"].map((path) => packagePath(path)),
  ];
  const sandbox = new Sandbox({
    "tests/a.test.ts": TESTS,
    evmone: `#!/bin/sh\n${environment} exec "${command.join('" "')}" "$@"\n`,
  });
  chmodSync(sandbox.path("evmone"), 0o755);
  return sandbox;
}

test("a fill through evmone gives the built-in VM's fixtures, though 0.23 garbles its receipts", async () => {
  const sandbox = project();
  const rootHash = async (...flags: string[]) => {
    const { status, stderr } = await sandbox.run("fill --fork Cancun -n 1 --clean -k", "not other_chain", ...flags);
    expect(status, stderr).toBe(0);
    return sandbox.json("fixtures-out/.meta/index.json").root_hash;
  };
  expect(await rootHash("--evm-bin", "./evmone")).toBe(await rootHash());
  const calls = new Set(readFileSync(sandbox.path("calls"), "utf8").trim().split("\n"));
  expect(calls).toEqual(new Set(["Cancun -1 0x06", "Cancun undefined 0x06"]));
});

test("what evmone cannot judge, or states no true receipts for, is refused", async () => {
  const { stdout, stderr } = await project("WRONG_ROOT=1").run(
    "fill --fork Cancun -n 1 --evm-bin ./evmone -m blockchain_test",
  );
  expect(stderr).toContain("evmone's t8n checks neither signatures nor chain ids");
  expect(stderr).toContain("neither its receipts nor the built-in VM's have its receiptsRoot");
  expect(stdout).toMatch(/0 passed, 2 failed/);
});
