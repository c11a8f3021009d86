/** Changes each field of each format in turn, and demands that the built-in VM fails the fixture. */
import { beforeAll, describe, expect, it } from "vitest";
import { Sandbox } from "../../cli/testdata/sandbox.js";
import {
  type BlockchainFixture,
  type EngineFixture,
  type EngineXFixture,
  groupGenesis,
  nearestGroupFile,
  type ReceiptJson,
  type ValidBlockJson,
} from "../../fixtures/index.js";
import { InputError } from "../../support/index.js";
import { runBlockchainCase } from "./blockchain-case.js";
import { builtinCases } from "./cases.js";
import { runEngineCase, withGenesis } from "./engine-case.js";

// The contract stores the whole environment, so that each of its fields shows in the state.
const project = new Sandbox({
  "tests/sample.test.ts": `import { TransactionException, transactionTest } from "evmfill";
    const reads = [Op.COINBASE, Op.NUMBER, Op.TIMESTAMP, Op.GASLIMIT, Op.PREVRANDAO, Op.BLOBBASEFEE, Op.CHAINID, Op.SLOTNUM];
    const code = reads.reduce((code, read, slot) => code.concat(Op.SSTORE(slot, read)), Op.LOG1(0, 1, Op.SLOAD(99)));
    const call = (pre, more) => {
      const to = pre.deployContract({ code, storage: { 99: 1 } });
      return { sender: pre.fundEoa(), to, data: "0x01", accessList: [{ address: to, storageKeys: [1] }], ...more };
    };
    const tooHigh = { nonce: 9, error: TransactionException.NONCE_MISMATCH_TOO_HIGH };
    stateTest("call").define(({ pre }) => ({ env: { excessBlobGas: 500_000_000 }, tx: call(pre, { type: 4 }) }));
    blockchainTest("chain").define(({ pre }) => ({ blocks: [
      { txs: [{ sender: pre.fundEoa() }, call(pre, { type: 3 }), call(pre, { type: 4 })], withdrawals: [{ address: pre.fundEoa(), amount: 1 }] },
      { txs: [call(pre, { type: 2, ...tooHigh })] },
    ] }));
    blockchainTest("failing").define(({ pre }) => ({ blocks: [{ txs: [{ sender: pre.fundEoa(), to: pre.deployContract({ code: Op.INVALID }) }] }] }));
    transactionTest("plain").define(({ pre }) => ({ tx: { sender: pre.fundEoa(), gasLimit: 30_000 } }));`,
});

beforeAll(async () => {
  const fill = await project.run("fill --fork Amsterdam --generate-all-formats -n 1 --output out");
  expect(fill.lastLine, fill.stdout + fill.stderr).toBe("11 passed, 0 failed, 0 skipped");
}, 120_000);

function fixtureIn(folder: string, name: string): object {
  const [fixture] = Object.values(project.json(`out/${folder}/for_amsterdam/sample/${name}.json`));
  return { ...(fixture as object), _info: { "fixture-format": "stated" } };
}

function changed(value: unknown): unknown {
  if (typeof value === "boolean") return !value;
  if (typeof value === "number") return value + 1;
  const text = String(value);
  if (text === "0x" || text === "") return "0x00";
  if (/^(0x[0-9a-f]+|\d+)$/.test(text)) return text.slice(0, -1) + (text.endsWith("1") ? "2" : "1");
  return text.includes("Exception.") ? "TransactionException.SENDER_NOT_EOA" : text === "Amsterdam" ? "Osaka" : "other";
}

/** The fields whose change goes unnoticed, with `*` for positions, addresses and slots. Each kind is tried once. */
function unnoticed(root: object, passes: () => boolean): string[] {
  expect(passes()).toBe(true);
  const tried = new Set<string>();
  const found = new Set<string>();
  const visit = (node: Record<string, unknown>, path: string) => {
    for (const [key, value] of Object.entries(node)) {
      const at = `${path}.${key}`;
      if (key === "_info") continue;
      if (typeof value === "object" && value !== null) visit(value as Record<string, unknown>, at);
      const isEmptyList = Array.isArray(value) && value.length === 0;
      const kind = at.replace(/0x\w+/g, "*").replace(/(?<=blockAccessList\.)\d+/, "*");
      if (tried.has(kind)) continue;
      tried.add(kind);
      if (typeof value === "object" && !Array.isArray(value)) continue;
      // A list loses its last item, or gains one.
      node[key] = isEmptyList ? ["0x01"] : Array.isArray(value) ? value.slice(0, -1) : changed(value);
      try {
        if (passes()) found.add(kind.slice(1));
      } catch (error) {
        if (!(error instanceof InputError)) throw new Error(`${at}: ${error}`, { cause: error });
      }
      node[key] = value;
    }
  };
  visit(root as Record<string, unknown>, "");
  expect(tried.size).toBeGreaterThan(4);
  return [...found];
}

// A copy, since the VM keeps a fixture's pre-state by identity.
const passesDirect = (fixture: object) => () => builtinCases({ ...fixture }).every(({ run }) => run().pass);

// docs/consuming.md explains the fields that are listed here. The lists are those of the cases and of the blocks: a
// fixture without its last case, or its last invalid block, is still a sound one.
describe("the built-in VM notices a change to any field", { timeout: 120_000 }, () => {
  it("of a state fixture", () => {
    const fixture = fixtureIn("state_tests", "call");
    expect(unnoticed(fixture, passesDirect(fixture))).toEqual(["env.currentDifficulty", "post.Amsterdam"]);
  });

  it("of a blockchain fixture", () => {
    const fixture = fixtureIn("blockchain_tests", "chain");
    expect(unnoticed(fixture, passesDirect(fixture))).toEqual(["blocks"]);
  });

  it("of an engine fixture", () => {
    const fixture = fixtureIn("blockchain_tests_engine", "chain") as EngineFixture;
    expect(unnoticed(fixture, () => runEngineCase(fixture).pass)).toEqual(["engineNewPayloads"]);
  });

  it("of an engine_x fixture and its group", () => {
    const fixture = fixtureIn("blockchain_tests_engine_x", "chain") as EngineXFixture;
    const folder = "out/blockchain_tests_engine_x/pre_alloc";
    const group = project.json(`${folder}/${fixture.preHash}.json`);
    const passes = () => {
      nearestGroupFile(project.path(folder), fixture.preHash);
      return runEngineCase(withGenesis(fixture, groupGenesis(group, fixture))).pass;
    };
    expect(unnoticed({ fixture, group }, passes)).toEqual([
      "fixture.engineNewPayloads",
      "group.testIds.0",
      "group.testIds.1",
      "group.testIds",
      "group.preAccountCount",
      "group.testCount",
    ]);
  });

  it("of a transaction fixture", () => {
    const fixture = fixtureIn("transaction_tests", "plain");
    expect(unnoticed(fixture, passesDirect(fixture))).toEqual([]);
  });
});

it("a failure that is stated as a success is a warning only in a fixture filled through evmone", () => {
  const fixture = fixtureIn("blockchain_tests", "failing") as BlockchainFixture;
  const [receipt] = (fixture.blocks[0] as ValidBlockJson).receipts as [ReceiptJson];
  Object.assign(receipt, { status: true, rlp: undefined });
  expect(runBlockchainCase(fixture).error).toBe("blocks[0].receipts[0].status: is true, but execution gives false");
  fixture._info = { "filling-transition-tool": "evmone-t8n 0.18.0" };
  expect(runBlockchainCase(fixture)).toMatchObject({ pass: true, warning: expect.stringContaining("states success") });
  receipt.cumulativeGasUsed = "0x01";
  expect(runBlockchainCase(fixture).error).toContain("cumulativeGasUsed");
});
