/** `consume` on real clients: nodes pass our fixtures, changed ones fail, and a wrong client is found out. */
import { closeSync, openSync, statSync, writeSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { gethGenesis } from "../packages/consume/node/geth-genesis.js";
import { edited, OTHER_HASH, samples, Workspace } from "../packages/consume/testdata/workspace.js";
import { startLocalNode } from "../packages/execute/testdata/local-node.js";
import { packagePath } from "../packages/support/index.js";
import { ZERO_ADDRESS } from "../packages/types/index.js";
import { clientPath, filledSuite, oneIn, run, sampleOf, scratch, tallyOf } from "./support.js";

const state = samples("state");
const chain = samples("blockchain");
const engine = samples("engine");
const [REASON, OTHER_REASON] = ["INTRINSIC_GAS_TOO_LOW", "NONCE_MISMATCH_TOO_LOW"];

/** Every case must have been run, and exactly those that geth's list names must fail. */
function expectNodeToPass(command: string, input: string, least: number): number {
  const { results } = new Workspace().consume(`${command} --input`, input).report();
  const others = results.filter(({ status, expectedFailure }) => status !== (expectedFailure ? "skipped" : "passed"));
  expect(others.map(({ id, message }) => `${id}: ${message}`)).toEqual([]);
  expect(results.length).toBeGreaterThanOrEqual(least);
  return results.length;
}

function expectGroupsToPass(fork: string, usual: number, ...paths: string[]): void {
  const output = join(scratch(), "fixtures");
  const flags = ["--fork", fork, "--generate-all-formats", "-m", "blockchain_test_engine_x", "--output", output];
  const filled = tallyOf(run("fill", [...paths, ...flags, "--shard", `1/${oneIn(usual)}`]));
  expect(expectNodeToPass("engine", output, 50)).toBe(filled.passed);
}

// geth's test runners take every case, and much faster. `EVMFILL_SAMPLE=1` gives the nodes all of them too.
describe("a geth node passes a sample", { timeout: 0 }, () => {
  const sampleFile = (folder: string, usual: number) => {
    const sample = [...sampleOf(join(filledSuite("Prague"), folder), usual)];
    return new Workspace().write("sample.json", Object.fromEntries(sample.map(({ id, fixture }) => [id, fixture])));
  };

  it("of Prague, as imported blocks", () => {
    expectNodeToPass("rlp", sampleFile("blockchain_tests", 100), 20);
  });

  it("of Prague, as plain engine fixtures", () => {
    expectNodeToPass("engine", sampleFile("blockchain_tests_engine", 120), 15);
  });

  it("of Prague, as payloads of pre-allocation groups", () => expectGroupsToPass("Prague", 25));

  it("of Amsterdam's own tests", () => expectGroupsToPass("Amsterdam", 20, "tests/amsterdam"));
});

it("a geth node that is already running takes the fixtures that have its genesis", async () => {
  const { genesisBlockHeader: header, pre, network, config } = engine.load;
  const space = new Workspace({ "a.json": engine, "genesis.json": gethGenesis({ header, pre, network, config }) });
  const flags = "--nodiscover --nat=none --maxpeers=0 --ipcdisable --authrpc.port=0 --syncmode=full".split(" ");
  const files = [
    `--datadir=${space.root}`,
    `--override.genesis=${space.root}/genesis.json`,
    `--config=${space.write("node.toml", '[Node.P2P]\nListenAddr = ""\nNoDial = true\n')}`,
  ];
  const node = await startLocalNode(clientPath("geth"), [...flags, ...files], /endpoint=(\S+) auth=true/);
  try {
    expect(
      space.consume(`engine --input a.json --engine-url ${node.endpoint} --jwt-secret geth/jwtsecret`).outcomes(),
    ).toEqual({
      load: "passed",
      rejected: expect.stringMatching(/^failed: the node's genesis is/),
    });
  } finally {
    node.stop();
  }
});

describe("a fixture with a changed expectation fails, beside its original", () => {
  const withPost = (fixture: typeof state.load, change: object) => ({
    ...fixture,
    post: { Shanghai: [{ ...fixture.post.Shanghai?.[0], ...change }] },
  });
  const stateChanges = {
    root: withPost(state.load, { hash: OTHER_HASH }),
    "root after a rejection": withPost(state.rejected, { hash: OTHER_HASH }),
    "exception added": withPost(state.load, { expectException: `TransactionException.${REASON}` }),
    "exception removed": withPost(state.rejected, { expectException: undefined }),
    reason: edited(state.rejected, REASON, OTHER_REASON),
  };
  // EthereumJS's adapter skips such a fork.
  const unknownFork = edited(state.load, "Shanghai", "Atlantis");
  const logs = withPost(state.load, { logs: OTHER_HASH });
  const chainChanges = ({ load, rejected }: typeof chain | typeof engine) => ({
    "post state": edited(load, '"0xac"', '"0xad"'),
    head: { ...load, lastblockhash: OTHER_HASH },
    "pre state": { ...load, pre: rejected.pre },
    "block's reason": edited(rejected, REASON, OTHER_REASON),
  });
  const [block] = chain.load.blocks;
  const rejectedBlock = {
    ...chain.load,
    blocks: [{ rlp: block?.rlp, expectException: `TransactionException.${REASON}` }],
  };
  const bare = (rlp: string | undefined, expectException: string) => ({
    ...chain.rejected,
    blocks: [{ rlp, expectException }],
  });
  const [invalidRlp, cutRlp] = [chain.rejected.blocks[0]?.rlp, block?.rlp.slice(0, -2)];
  const bareOriginals = {
    bare: bare(invalidRlp, `TransactionException.${REASON}`),
    cut: bare(cutRlp, "BlockException.RLP_STRUCTURES_ENCODING"),
  };
  const bareChanges = {
    "reason without rlp_decoded": bare(invalidRlp, `TransactionException.${OTHER_REASON}`),
    "reason of an undecodable block": bare(cutRlp, `TransactionException.${REASON}`),
  };
  const payloadWith = (field: string) => edited(engine.load, '"newPayloadVersion"', `${field},"newPayloadVersion"`);
  const engineChanges = {
    ...chainChanges(engine),
    status: payloadWith(`"validationError":"TransactionException.${REASON}"`),
    "error code": payloadWith('"errorCode":"-32602"'),
  };

  it.each([
    [
      "direct --bin geth",
      [state, chain, bareOriginals],
      { ...bareChanges, ...stateChanges, unknownFork, logs, ...chainChanges(chain), rejectedBlock },
    ],
    [
      "direct --bin revme",
      [state, { load: chain.load }],
      { ...stateChanges, unknownFork, logs, post: chainChanges(chain)["post state"] },
    ],
    ["direct --bin eels", [state], { ...stateChanges, unknownFork }],
    [
      "direct --bin ethereumjs",
      [state, chain, bareOriginals],
      { ...bareChanges, ...stateChanges, logs, ...chainChanges(chain), rejectedBlock },
    ],
    ["direct --bin geth", [engine], engineChanges],
    ["rlp", [chain, bareOriginals], { ...bareChanges, ...chainChanges(chain), rejectedBlock }],
    ["engine", [engine], engineChanges],
  ])("%s", (command, originals, changed) => {
    const space = new Workspace({ "in/changed.json": changed });
    for (const [index, fixtures] of originals.entries()) space.write(`in/${index}.json`, fixtures);
    const { results } = space.consume(`${command} --input in --max-traces 0`).report();
    const idsThat = (status: string) => results.filter((result) => result.status === status).map(({ id }) => id);
    expect(idsThat("failed")).toEqual(Object.keys(changed).sort());
    expect(idsThat("passed")).toEqual(originals.flatMap(Object.keys));
    expect(results.filter(({ reasonNotCompared }) => reasonNotCompared)).toEqual([]);
    expect(space.leftovers()).toEqual([]);
  });
});

it("a fixture that a long-running geth cannot parse fails alone, and without waiting out the time limit", () => {
  const cases = Array.from({ length: 40 }, (_, index) => [
    index,
    index === 35 ? { ...chain.load, pre: { x: 1 } } : chain.load,
  ]);
  const run = new Workspace({ "a.json": Object.fromEntries(cases) }).consume(
    "direct --input a.json --bin geth -n 1 --timeout 9999",
  );
  expect(run.lastLine).toBe("39 passed, 1 failed, 0 skipped");
  expect(run.outcomes()[35]).toContain("unable to read test file");
});

it("a hand-written state test gives geth's root, whichever field it leaves out", () => {
  const [sender, to] = ["0x7e5f4552091a69125d5dfcb7b8c2659029395bdf", `0x${"c0".repeat(20)}`];
  // Stores COINBASE, TIMESTAMP, NUMBER, PREVRANDAO, GASLIMIT, GASPRICE, CALLER, GAS and slot 0x10.
  const code = ["41", "42", "43", "44", "45", "3a", "33", "5a", "601054"]
    .map((op, slot) => `${op}600${slot}55`)
    .join("");
  const funded = { balance: "0xffffffffff" };
  const pre = {
    [sender]: funded,
    [ZERO_ADDRESS]: funded,
    [to]: { balance: "0", code: `0x${code}`, storage: { 10: "22" } },
  };
  const required = { currentCoinbase: to, currentNumber: "1", currentTimestamp: "12", currentGasLimit: "0x1000000" };
  const optional = { currentDifficulty: "0x30000", currentBaseFee: "7", currentExcessBlobGas: "0" };
  const fields = { nonce: "0", to, sender, secretKey: `0x${"1".padStart(64, "0")}`, accessLists: [[]] };
  const fees = { gasPrice: "0x20", maxFeePerGas: "0x30", maxPriorityFeePerGas: "2" };
  const omissions = [...Object.keys({ ...optional, ...fields, ...fees }), "currentRandom", "env", "sender secretKey"];
  const cases = ["Berlin", "London", "Cancun"].flatMap((fork) => {
    const env = { ...required, ...optional, ...(fork === "Cancun" && { currentRandom: "5" }) };
    const transaction = { ...fields, ...fees, data: ["aa"], value: [""], gasLimit: [500_000] };
    return [...omissions, Object.keys(fees).join(" "), "maxFeePerGas maxPriorityFeePerGas"]
      .filter((keys) => fork !== "Berlin" || !keys.includes("gasPrice"))
      .map((keys) => {
        const without = (key: string, value: unknown) => (keys.split(" ").includes(key) ? undefined : value);
        return [
          `${fork} without ${keys}`,
          JSON.parse(JSON.stringify({ env, pre, transaction, post: { [fork]: [{}] } }, without)),
        ];
      });
  });
  const path = new Workspace().write("a.json", Object.fromEntries(cases));
  const rootsOf = ({ stdout }: { stdout: string }) =>
    Object.fromEntries(JSON.parse(stdout).map((row: Record<string, string>) => [row.name, row.stateRoot]));
  const theirs = rootsOf(run(clientPath("evm"), ["statetest", path]));
  expect(Object.keys(theirs)).toHaveLength(cases.length);
  expect(rootsOf(run("evmfill", ["statetest", path]))).toEqual(theirs);
});

describe("a wrong gas cost is located", () => {
  it("on a real geth that is made to run Istanbul without EIP-1884's price of BALANCE", () => {
    const space = new Workspace({
      "package.json": {},
      "tests/balance.test.ts": `import { Op, stateTest } from "evmfill";
        stateTest("balance").define(({ pre }) => {
          const inner = pre.deployContract({ code: [Op.MSTORE(0, Op.SLOAD(0)), Op.POP(Op.BALANCE(0)), Op.SSTORE(0, 1)] });
          const to = pre.deployContract({ code: Op.CALL({ address: inner }) });
          return { tx: { sender: pre.fundEoa(), to }, post: { [inner]: { storage: { 0: 1 } } } };
        });`,
      evm: `#!/bin/sh
        for file; do :; done
        [ -f "$file" ] && sed -i 's/"Istanbul":/"ConstantinopleFix+1344+2200":/' "$file"
        exec "${clientPath("evm")}" "$@"`,
    });
    expect(run("fill", ["--fork", "Istanbul", "-m", "state_test"], { cwd: space.root }).status).toBe(0);
    const { stdout, report } = space.consume("direct --bin ./evm --dump-dir dump");
    expect(report().results[0]?.divergence?.culprit).toMatchObject({ opName: "BALANCE", pc: 8, depth: 2 });
    expect(stdout).toContain("costs 400 gas on geth and 700 on the built-in VM");
    expect(stdout).toMatch(/MSTORE.*\n.*PUSH1.*\n +- .*BALANCE.*\n +\+ .*BALANCE/);
    expect(stdout).toContain("Reproduce: npx consume direct --input fixtures-out/state_tests/");
    expect(space.consume("direct --bin geth --input dump").lastLine).toBe("1 passed, 0 failed, 0 skipped");
  });

  it.each([
    ["direct --bin geth", { ...state.load, post: edited(state.load.post, /"hash":"\w+"/g, `"hash":"${OTHER_HASH}"`) }],
    ["direct --bin eels", { ...state.load, post: edited(state.load.post, /"hash":"\w+"/g, `"hash":"${OTHER_HASH}"`) }],
    ["direct --bin revme", edited(chain.load, '"0xac"', '"0xad"')],
    ["direct --bin ethereumjs", edited(chain.load, '"0xac"', '"0xad"')],
    ["direct --bin geth", edited(engine.load, '"0xac"', '"0xad"')],
    ["rlp", edited(chain.load, '"0xac"', '"0xad"')],
    ["engine", edited(engine.load, '"0xac"', '"0xad"')],
  ])("and a right client is not blamed for a wrong fixture: %s", (command, wrong) => {
    const [result] = new Workspace({ "a.json": { wrong } }).consume(`${command} --input a.json`).report().results;
    expect(result?.divergence?.summary).toMatch(
      /^the traces agree on all [67] steps.*The built-in VM fails this case too/,
    );
  });
});

it("a fixture file of 1 GB is run within 1 GB of memory", () => {
  const path = join(scratch(), "large.json");
  const fixture = JSON.stringify({ ...state.load, _info: { comment: "x".repeat(2 ** 20) } });
  const descriptor = openSync(path, "w");
  for (let index = 0; index < 1024; index++) writeSync(descriptor, `${index === 0 ? "{" : ","}"${index}":${fixture}`);
  writeSync(descriptor, "}");
  closeSync(descriptor);
  expect(statSync(path).size).toBeGreaterThan(2 ** 30);

  const meter = "data:text/javascript,process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS))";
  const outcome = run(process.execPath, [
    "--import",
    meter,
    packagePath("bin/consume.js"),
    "direct",
    "--input",
    path,
    "-n",
    "2",
  ]);
  expect(tallyOf(outcome)).toEqual({ passed: 1024, failed: 0, skipped: 0 });
  expect(Number(/peak (\d+)\n$/.exec(outcome.stderr)?.[1]) * 1024).toBeLessThan(2 ** 30);
});
