/** Static fillers against what retesteth made of them, and the gas search against plain traces. */
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { stateCaseInput } from "../packages/consume/index.js";
import { readNumber } from "../packages/fill/static/accounts.js";
import type { Field } from "../packages/fill/static/field.js";
import { parseFillerTests } from "../packages/fill/static/filler-file.js";
import { findFixtureFiles, readFixtureFile, type StateFixture } from "../packages/fixtures/index.js";
import { type Hex, keccakHash, signTransaction, stateRoot } from "../packages/types/index.js";
import { builtinTool, currentOpcode, type Frame } from "../packages/vm/index.js";
import { clientPath, corpus, oneIn, run, scratch } from "./support.js";

/**
 * solc ends a contract with a hash that covers the source's file name, and retesteth compiled from a file with a
 * random name. The code is otherwise the same, but the state root cannot be.
 */
const SOLIDITY_FILLERS = [
  "stExample/solidityExampleFiller.yml",
  "stRevertTest/RevertRemoteSubCallStorageOOGFiller.yml",
  "stSolidityTest/SelfDestructFiller.yml",
];
const METADATA_HASH = /(?<=a264697066735822)[0-9a-f]{68}/g;

function fillerNames(): string[] {
  const names = readdirSync(join(corpus("fillers"), "src"), { recursive: true, encoding: "utf8" });
  return names.filter((name) => /Filler\.(json|yml)$/.test(name)).sort();
}

function* stateFixtures(folder: string): Generator<[id: string, fixture: StateFixture]> {
  for (const { path } of findFixtureFiles(folder)) {
    for (const entry of readFixtureFile(path)) yield [entry.id, entry.parse() as unknown as StateFixture];
  }
}

/** A digest of the code, transaction and outcome of each case. */
function caseDigests(filler: string, { pre, post }: StateFixture): string[] {
  const withSolidity = SOLIDITY_FILLERS.includes(filler);
  const accounts = Object.entries(pre).map(([address, account]) => `${address}:${account.code}`);
  const code = accounts.sort().join();
  return (post.Cancun ?? []).map(({ txbytes, hash, logs, expectException }) => {
    const compared = withSolidity ? [code.replace(METADATA_HASH, "")] : [code, hash];
    return keccakHash(Buffer.from([...compared, txbytes, logs, expectException].join(" ")));
  });
}

it("fills every filler as retesteth did", () => {
  const output = scratch();
  const fill = run("fill", ["--fork", "Cancun", join(corpus("fillers"), "src"), "--output", output]);
  expect(fill.status, fill.stderr.slice(-4000)).toBe(0);

  const ours = new Map<string, string[]>(fillerNames().map((filler) => [filler, []]));
  for (const [id, fixture] of stateFixtures(join(output, "state_tests"))) {
    const filler = id.slice(0, id.indexOf("::"));
    ours.get(filler)?.push(...caseDigests(filler, fixture));
  }
  const differing = fillerNames().filter((filler) => {
    const filled = stateFixtures(join(corpus("fillers"), "filled", filler.replace(/Filler\.\w+$/, ".json")));
    const theirs = [...filled].flatMap(([, fixture]) => caseDigests(filler, fixture));
    return theirs.sort().join() !== ours.get(filler)?.sort().join();
  });
  expect(differing).toEqual([]);
  expect([ours.size, [...ours.values()].flat().length]).toEqual([1609, 11_972]);

  const examples = ["state_tests", "blockchain_tests"].map((format) => join(output, format, "for_cancun/stExample"));
  for (const input of examples) {
    const geth = run("consume", ["direct", "--input", input, "--bin", clientPath("evm")]);
    expect(geth.status, geth.stdout.slice(-4000)).toBe(0);
  }
});

/** The numbers that the first section expects. No earlier section can hide them. */
function expectedNumbers(test: Field): Field[] {
  const [section] = test.get("expect").items();
  const accounts = section?.get("result").values() ?? [];
  return accounts
    .filter((account) => !account.optional("shouldnotexist"))
    .flatMap((account) => [
      account.optional("balance"),
      account.optional("nonce"),
      account.optional("storage")?.values(),
    ])
    .flatMap((fields) => fields ?? [])
    .filter((field) => field.text !== "ANY");
}

it("fails each filler of a sample when one expected value is changed", () => {
  const folder = scratch();
  const sample = fillerNames().filter((_, index) => index % 12 === 0);
  const changed = sample.flatMap((name, index) => {
    const text = readFileSync(join(corpus("fillers"), "src", name), "utf8");
    const fields = parseFillerTests(text, name).flatMap(expectedNumbers);
    const field = fields[index % fields.length];
    if (!field) return [];
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    const wrong = `"${readNumber(field) ^ 1n}"`;
    writeFileSync(join(folder, name), text.slice(0, field.node.at) + wrong + text.slice(field.node.end));
    return [name];
  });
  expect(changed.length).toBeGreaterThan(100);

  const fill = run("fill", ["--fork", "Cancun", "-m", "state_test", folder, "--output", scratch()]);
  expect(fill.status).toBe(1);
  // A fork in the id shows that a case ran and failed, and not that the file could not be read.
  const failed = new Set(Array.from(fill.stderr.matchAll(/FAIL\S* (\S+)::\S+\[fork_Cancun/g), ([, name]) => name));
  expect(changed.filter((name) => !failed.has(name))).toEqual([]);
});

/** Each step and the end of each frame, and the state without the two balances that gas moves between. */
function behaviourAt(fixture: StateFixture, gasLimit: bigint): string {
  const input = stateCaseInput(fixture, "Prague", 0);
  const { secretKey, sender } = fixture.transaction;
  const txs = input.txs.map((tx) => signTransaction({ ...tx, gasLimit }, secretKey as Hex));
  const trace = createHash("sha1");
  let steps = "";
  const tracer = {
    beforeStep(frame: Frame) {
      steps += `${frame.pc} ${currentOpcode(frame)},`;
      if (steps.length < 2 ** 16) return;
      trace.update(steps);
      steps = "";
    },
    exit(frame: Frame) {
      steps += `${frame.halt?.reason} ${frame.burned};`;
    },
  };
  const { alloc, logsHash, rejected } = builtinTool.transition({ ...input, txs, tracer });
  const others = [...alloc].filter(([address]) => address !== sender && address !== input.env.coinbase);
  return [trace.update(steps).digest("hex"), stateRoot(new Map(others)), logsHash, rejected.length].join(" ");
}

it("reports gas limits for our suite that keep the behaviour, where one gas less does not", () => {
  const [output, report] = [scratch(), join(scratch(), "limits.json")];
  const flags = ["--optimize-gas", "--optimize-gas-output", report, "--output", output];
  const fill = run("fill", ["--fork", "Prague", "-m", "state_test", "--shard", `1/${oneIn(4)}`, ...flags]);
  expect(fill.status, fill.stderr.slice(-4000)).toBe(0);

  const limits: Record<string, number | null> = JSON.parse(readFileSync(report, "utf8"));
  const wrong: string[] = [];
  let checked = 0;
  for (const [id, fixture] of stateFixtures(join(output, "state_tests"))) {
    const limit = limits[id];
    if (limit === null) continue;
    checked++;
    const original = behaviourAt(fixture, BigInt(fixture.transaction.gasLimit[0] as Hex));
    if (behaviourAt(fixture, BigInt(limit as number)) !== original) wrong.push(`${id}: ${limit} is too low`);
    if (behaviourAt(fixture, BigInt(limit as number) - 1n) === original) wrong.push(`${id}: ${limit} is too high`);
  }
  expect(wrong).toEqual([]);
  expect(checked).toBeGreaterThan(Object.keys(limits).length / 2);
});
