import { readdirSync, readFileSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { Sandbox, storing } from "../../cli/testdata/sandbox.js";
import { getFork } from "../../forks/index.js";
import { allocFromJson } from "../../types/index.js";
import { builtinTool, type TransitionInput, type TransitionTool } from "../../vm/index.js";
import { crossChecked } from "./cross-check.js";
import { readEnvironment } from "./read-environment.js";
import { readTransactions } from "./read-transactions.js";
import { transitionJson } from "./run-t8n.js";
import { asStateTransition } from "./state-mode.js";

const KEY = "0x45a915e4d060149eb4365960e6a7a45f334393093061116b197e3240065ff2d8";
const SENDER = "0xa94f5374fce5edbc8e2a8697c15331677e6ebf0b";
const CONTRACT = "0x00000000000000000000000000000000000000aa";
const ZERO = `0x${"00".repeat(32)}`;

const alloc = {
  [SENDER]: { balance: "0xffffffffffff" },
  [CONTRACT]: { nonce: "0x01", code: "0x6001600155600160016000a1" },
};
const env = {
  currentCoinbase: "0x2adc25665018aa1fe0e6bc666dac8fc2697ff9ba",
  currentGasLimit: "0xffffff",
  currentNumber: "1",
  currentTimestamp: 16,
  currentRandom: ZERO,
  currentBaseFee: "0x7",
  withdrawals: [],
  parentBeaconBlockRoot: ZERO,
};
const tx = { nonce: "0x0", gas: "0xfffff", gasPrice: "0xa", to: CONTRACT, value: "0x0", input: "0x", secretKey: KEY };
/** What geth v1.17.10 and the Python specification both give for the input above, on Cancun. */
const STATE_ROOT = "0xb128e56ec50513b5e81ddef5df3bb94955a4d34c829ebb2e8f1c6abd4ded6f81";

function t8n(changes: object, fork = "Cancun") {
  const parts = { alloc, env, txs: [tx], ...changes };
  return transitionJson((part) => parts[part], { fork, chainId: "1", reward: "-1" });
}

describe("t8n", () => {
  it("reads and writes files, with a trace for each transaction", async () => {
    const balanceAsNumber = JSON.stringify(alloc).replace('"0xffffffffffff"', "281474976710655");
    const project = new Sandbox({
      "alloc.json": `\ufeff${balanceAsNumber}`,
      "env.json": JSON.stringify(env),
      "txs.json": JSON.stringify([tx]),
    });
    expect((await project.run("evmfill t8n --state.fork Cancun --output.basedir out --trace")).status).toBe(0);
    const { stateRoot, receipts } = project.json("out/result.json");
    expect(stateRoot).toBe(STATE_ROOT);
    expect(readdirSync(project.path("out"))).toEqual([
      "alloc.json",
      "result.json",
      `trace-0-${receipts[0].transactionHash}.jsonl`,
    ]);
  });

  it("recovers the sender, whatever a sender field says", () => {
    expect(t8n({ txs: [{ ...tx, sender: CONTRACT }] }).result.stateRoot).toBe(STATE_ROOT);
  });

  it.each([
    ["London", "untyped", "0xe4bb4e6876b4416b76228dbd940720475f1edc302086edeab260b3012ef0673a"],
    ["Cancun", "no-excess", "0x6fca3d01378093683861b61bf9a68662c9270123c24970900f096b3d13b07e37"],
    ["Berlin", "base-fee", "0xaaf45acbbd9f4dc639ff0f88d49ea508ea6464b40e849306afb5464a3e6ffc8b"],
  ])("gives geth's root and base fee for %s-%s.json", (fork, name, stateRoot) => {
    const parts = JSON.parse(readFileSync(new URL(`testdata/${fork}-${name}.json`, import.meta.url), "utf8"));
    const { result } = transitionJson((part) => parts[part], { fork, chainId: "1", reward: "0" });
    expect(result).toMatchObject({ stateRoot, currentBaseFee: "0x7" });
  });

  const signed = { ...tx, v: "0x0", r: "0x0", s: "0x0" };
  const fees = { chainId: "0x1", maxFeePerGas: "0x30", maxPriorityFeePerGas: "0x1" };

  it("takes a transaction without a type for a legacy one, whatever else it holds", () => {
    expect(t8n({ txs: [{ ...signed, ...fees, accessList: [] }] }).result.stateRoot).toBe(STATE_ROOT);
  });

  it("rejects a blob transaction unless the environment gives blobs a price", () => {
    const blobVersionedHashes = [`0x${"01".repeat(32)}`];
    const txs = [{ ...signed, ...fees, type: "0x3", maxFeePerBlobGas: "0x1", blobVersionedHashes }];
    const { rejected, currentExcessBlobGas } = t8n({ txs }).result;
    expect([rejected?.[0]?.error, currentExcessBlobGas]).toEqual([
      expect.stringContaining("currentExcessBlobGas"),
      undefined,
    ]);
    expect(t8n({ txs, env: { ...env, currentExcessBlobGas: 0 } }).result.rejected).toBeUndefined();
  });

  it("repeats a base fee that the fork does not have, and burns none", () => {
    const { result, alloc } = t8n({ env: { ...env, currentDifficulty: 1 } }, "Berlin");
    expect(result.currentBaseFee).toBe("0x7");
    expect(BigInt(alloc[env.currentCoinbase].balance)).toBe(BigInt(result.gasUsed) * 10n);
  });

  it("reads storage as hex, even without 0x", () => {
    const { storage } = t8n({ alloc: { [CONTRACT]: { balance: 1, storage: { 10: "20" } } }, txs: [] }).alloc[CONTRACT];
    expect(Object.entries(storage).flat().map(Number)).toEqual([16, 32]);
  });

  it("names each default that geth would not supply", () => {
    const faults: string[] = [];
    readTransactions([signed, { ...signed, r: undefined }], 1n, (fault) => faults.push(fault));
    expect(faults).toEqual(["txs[1].r is missing"]);
  });

  it("rejects a malformed item of an RLP list alone, under its own index", () => {
    const { body } = t8n({});
    const { result } = t8n({ txs: `0xf8c5c0${body.slice(6).repeat(2)}` });
    expect([result.stateRoot, result.rejected?.map(({ index }) => index)]).toEqual([STATE_ROOT, [0, 2]]);
  });

  it.each([
    [{ env: { ...env, currentBaseFee: undefined } }, 3, "env: Cancun needs currentBaseFee or parentBaseFee"],
    [{ alloc: { ...alloc, [CONTRACT]: { code: "0x5f40" } } }, 4, "hash of block 0"],
    [{ txs: [{ ...tx, gas: "lots" }] }, 10, "txs[0].gasLimit: expected an integer"],
    [{ txs: "0xf8" }, 12, "txs: invalid RLP"],
  ])("fails with geth's exit code for %j", (changes, exitCode, message) => {
    expect(() => t8n(changes)).toThrow(
      expect.objectContaining({ exitCode, message: expect.stringContaining(message) }),
    );
  });
});

describe("statetest and blocktest", () => {
  const project = new Sandbox({ "tests/a.test.ts": `stateTest("a").define(${storing(7)});` });
  beforeAll(async () => expect((await project.run("fill --fork Prague")).status).toBe(0));

  it.each([
    ["statetest", "state_tests", /"hash": "0x../],
    ["blocktest", "blockchain_tests", /"lastblockhash": "0x../],
  ])("%s passes a fixture, and exits with 1 once it is changed", async (command, folder, field) => {
    const path = `fixtures-out/${folder}/for_prague/a/a.json`;
    const passing = await project.run(`evmfill ${command} --trace ${path}`);
    expect([passing.status, JSON.parse(passing.stdout)]).toMatchObject([0, [{ pass: true, fork: "Prague" }]]);
    expect(passing.stderr).toContain('"opName":"SSTORE"');
    project.write(
      "changed.json",
      JSON.stringify(project.json(path), null, 1).replace(field, (text) => `${text.slice(0, -2)}00`),
    );
    const failing = await project.run(`evmfill ${command} changed.json`);
    expect([failing.status, JSON.parse(failing.stdout)]).toMatchObject([1, [{ pass: false }]]);
  });
});

describe("tools built on another", () => {
  const fork = getFork("Prague");
  const input = (code: string): TransitionInput => ({
    fork,
    chainId: 1n,
    alloc: allocFromJson({ ...alloc, [CONTRACT]: { code } }, "alloc"),
    env: { ...readEnvironment(env, fork).env, blockHash: undefined },
    txs: readTransactions([tx], 1n) as TransitionInput["txs"],
    mode: "state",
  });

  it("a cross-check names what differs", () => {
    const dearer = fork.withRules({ ...fork.rules, gas: { ...fork.rules.gas, base: 3 } });
    const wrong: TransitionTool = {
      version: "wrong",
      transition: (given) => builtinTool.transition({ ...given, fork: dearer }),
    };
    expect(crossChecked(builtinTool, wrong).transition(input("0x6001")).gasUsed).toBe(21_003n);
    expect(() => crossChecked(builtinTool, wrong).transition(input("0x5f"))).toThrow("the gas used: 21002 and 21003");
  });

  it("a state test on a block-only tool is exact, or else refused", () => {
    const asBlock = (given: TransitionInput) => builtinTool.transition({ ...given, mode: "block" });
    expect(asStateTransition(input("0x60015f55"), asBlock).stateRoot).toBe(
      builtinTool.transition(input("0x60015f55")).stateRoot,
    );
    // Stores the code size of a system contract, which a state test does not have.
    const noticing = input("0x7300000961ef480eb55e80d19ad83579a64c0070023b5f55");
    expect(() => asStateTransition(noticing, asBlock)).toThrow("its system calls change the outcome");
  });
});
