import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { getFork } from "../../forks/index.js";
import { onWarning, packagePath } from "../../support/index.js";
import { createAddress } from "../../types/index.js";
import { stateTest } from "../authoring/builders.js";
import { failureOf, fillOne } from "../authoring/testdata/harness.js";
import { PreState } from "../spec/pre.js";
import type { DeployedSource, Outcome } from "./contract-handle.js";
import { compileSource, type DeployOptions, deploySource } from "./source-contracts.js";

const folder = mkdtempSync(join(tmpdir(), "evmfill-contracts-"));
afterAll(() => rmSync(folder, { recursive: true }));

function write(name: string, text: string): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const fork = getFork("Prague");
const TOKEN = packagePath("tests/contracts/token.fe");
const context = (isMutable = false) => ({ pre: new PreState(fork, isMutable), fork });

describe("deploySource", () => {
  it.each([
    ["fn f() -> u256 { g<3>() }\nfn g<const N: u64>() -> u256 { 2 * N + 1 }", "write `N as u256`"],
    [
      "fn f() -> u256 { let mut a: u256 = 7; g(mut a) }\nfn g(_ x: mut u256) -> u256 { let y = x; x = 1; y }",
      "refers to `x`",
    ],
  ])("warns where Fe would do otherwise: %s", async (functions, cause) => {
    const causes: string[] = [];
    onWarning((warning) => causes.push(warning.cause));
    const handler = 'msg M { #[selector = sol("run()")] Run -> u256 }\ncontract C { recv M { Run -> u256 { f() } } }';
    await deploySource(context(), write("diverging.fe", `${functions}\n${handler}`));
    onWarning(undefined);
    expect(causes).toEqual([expect.stringContaining(cause)]);
  });

  it("runs the constructor with its caller, arguments and ether", async () => {
    const file = write(
      "owned.fe",
      "contract Owned uses (ctx: Ctx) { data: (Address, u8, u256)\n init(n: u8) uses (ctx, mut data) { data = (ctx.caller(), n, ctx.value()) } }",
    );
    const { pre } = context();
    const deployer = pre.fundEoa();
    const before = pre.get(deployer);
    const owned = await deploySource({ pre, fork }, file, { deployer, args: [4], value: 9 });
    expect(pre.get(owned)).toMatchObject({
      balance: 9n,
      storage: new Map([
        [0n, BigInt(deployer.address)],
        [1n, 4n],
        [2n, 9n],
      ]),
    });
    expect(pre.get(deployer)).toBe(before);
  });

  it("keeps a constructor that knows its address where it ran", async () => {
    const text =
      "contract Child {}\ncontract Parent uses (ctx: Ctx, create: mut Create) { known: (Address, Address)\n init() uses (ctx, mut create, mut known) { known = (ctx.address(), create.create<Child>(value: 0, args: ())) } }";
    const file = write("parent.fe", text);
    await expect(deploySource(context(), file, { name: "Parent" })).rejects.toThrow(
      /uses its own address.*preAllocMutable/,
    );
    const { pre } = context(true);
    const parent = await deploySource({ pre, fork }, file, { name: "Parent" });
    const child = createAddress(parent.address, 1n);
    expect([...(pre.get(parent)?.storage.values() ?? [])]).toEqual([BigInt(parent.address), BigInt(child)]);
    expect(pre.get(child)?.nonce).toBe(1n);
    expect((await deploySource({ pre, fork }, file, { name: "Parent" })).address).not.toBe(parent.address);
    await expect(compileSource({ fork }, file)).rejects.toThrow(
      "several contracts; give the option `name`, one of Child, Parent",
    );
  });

  it("compiles again when an imported file changes", async () => {
    const file = write("user.fe", "contract User { n: u256\n init() uses (mut n) { n = settings::N } }");
    for (const value of [1n, 2n]) {
      write("settings.fe", `pub const N: u256 = ${value}`);
      expect((await deploySource(context(), file)).storage().slots.get(0n)).toBe(value);
    }
  });

  it.each<[DeployOptions, string]>([
    [{}, "Token.init: expected 1 values (supply)"],
    [{ args: [-1] }, "Token.init.supply: expected a value of uint256, got -1"],
    [{ args: [1], value: 1 }, "the constructor reverted with no data"],
    [{ name: "Tokn" }, 'no contract "Tokn". Did you mean "Token"?'],
    [{ arg: [] } as DeployOptions, 'unknown key "arg". Did you mean "args"?'],
  ])("explains the options %o", async (options, message) => {
    await expect(deploySource(context(), TOKEN, options)).rejects.toThrow(message);
  });

  it("names what a helper does not know", async () => {
    const token = await deploySource(context(), TOKEN, { args: [1] });
    expect(() => token.call("tranfser")).toThrow('no function "tranfser". Did you mean "transfer"?');
    expect(() => token.call("hasRole", "Boss", token)).toThrow('Token.hasRole.role: no variant "Boss"');
    expect(() => token.event("Transfer", { from: 0, to: 1 })).toThrow("Token.Transfer.value: missing");
    expect(() => token.slot("ledger.balance")).toThrow('Token.ledger: no field "balance". Did you mean "balances"?');
    expect(() => token.panics("anything")).toThrow('no panic with the message or variant "anything"');
  });
});

describe("an expected panic", () => {
  const test = (outcome: (counter: DeployedSource) => Partial<Outcome>, amount = 1) =>
    stateTest("panic").define(async ({ pre, fork }) => {
      const counter = await deploySource({ pre, fork }, "../../../tests/contracts/counter_v2.sw");
      return { tx: { sender: pre.fundEoa(), ...counter.call("decrease", amount), ...outcome(counter) }, post: {} };
    });
  const DECODED = /panic CounterError::Underflow\(0\) "The count cannot go below zero." at \S*counter_v2.sw:35:13/;

  it.each(["The count cannot go below zero.", "CounterError::Underflow", "Underflow"])(
    "is found by %s",
    async (reason) => {
      expect((await fillOne(test((counter) => counter.panics(reason, 0)))).state_test).toBeDefined();
    },
  );

  it("fails for another payload, and for success", async () => {
    expect(await failureOf(test((counter) => counter.panics("Underflow", 1)))).toMatch(DECODED);
    expect(await failureOf(test((counter) => counter.panics("Underflow"), 0))).toContain(
      "status: expected false, got true",
    );
  });

  it("is decoded in the report when it is not expected", async () => {
    expect(await failureOf(test(() => ({ expectedReceipt: { status: 1 } })))).toMatch(DECODED);
  });
});

describe("evmfill build", () => {
  const build = (...args: string[]) =>
    spawnSync(process.execPath, [packagePath("bin/evmfill.js"), "build", ...args], { cwd: folder, encoding: "utf8" });
  const read = (path: string) => readFileSync(join(folder, path), "utf8");

  it("writes init code and ABI, and needs --overwrite for a folder that is not empty", () => {
    expect(build(TOKEN, "--output", "out").status).toBe(0);
    expect(read("out/Token/Token.bin")).toMatch(/^([0-9a-f]{2})+$/);
    expect(JSON.parse(read("out/Token/Token_abi.json"))).toContainEqual(
      expect.objectContaining({ name: "decimals", stateMutability: "pure" }),
    );
    const counter = packagePath("tests/contracts/counter_v2.sw");
    expect(build(counter, "--output", "out")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("--overwrite"),
    });
    expect(build(counter, "--output", "out", "--overwrite", "--log-panic-values", "never").status).toBe(0);
    expect(Object.values(JSON.parse(read("out/CounterV2/CounterV2_abi.json")).errorCodes)).toEqual([
      {
        file: counter,
        line: 35,
        column: 13,
        message: "The count cannot go below zero.",
        variant: "CounterError::Underflow",
      },
    ]);
    expect(existsSync(join(folder, "out/Token/Token.bin"))).toBe(true);
  });

  it("shows an error with its source line, and writes nothing", () => {
    write("bad.sw", "contract;\nfn f() -> u64 {\n    true\n}\n");
    const stderr = "error: bad.sw:3:5: expected `u64`, found `bool`\n 3 |     true\n   |     ^^^^\n";
    expect(build("bad.sw", "--output", "none")).toMatchObject({ status: 1, stderr });
    expect(existsSync(join(folder, "none"))).toBe(false);
  });
});
