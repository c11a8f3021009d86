import { cpSync, rmSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { findFixtureFiles } from "../../consume/index.js";
import { fixtureHash, ZERO_ADDRESS, ZERO_HASH } from "../../types/index.js";
import { Sandbox } from "../runner/testdata/sandbox.js";
import { checkFixtures, summaryLines } from "./check-folder.js";

const project = new Sandbox({
  "tests/sample.test.ts": `import { TransactionException, transactionTest } from "evmfill";
    stateTest("call").define(({ pre }) => ({
      tx: { type: 4, sender: pre.fundEoa(), to: pre.deployContract({ code: Op.SSTORE(0, 1) }) },
    }));
    blockchainTest("chain").define(({ pre }) => {
      const sender = pre.fundEoa();
      return { blocks: [
        { txs: [{ sender }, { sender, type: 3 }], withdrawals: [{ address: sender, amount: 1 }] },
        { txs: [{ sender, nonce: 9, error: TransactionException.NONCE_MISMATCH_TOO_HIGH }] },
        {},
      ] };
    });
    transactionTest("plain").define(({ pre }) => ({ tx: { sender: pre.fundEoa(), gasLimit: 21_000 } }));`,
});

const STATE = "state_tests/for_amsterdam/sample/call.json";
const CHAIN = "blockchain_tests/for_amsterdam/sample/chain.json";
const ENGINE = "blockchain_tests_engine/for_amsterdam/sample/chain.json";
const ENGINE_X = "blockchain_tests_engine_x/for_amsterdam/sample/chain.json";
const TRANSACTION = "transaction_tests/for_amsterdam/sample/plain.json";
const INDEX = ".meta/index.json";

beforeAll(async () => {
  const fill = await project.run("fill --fork Amsterdam --generate-all-formats -n 1 --output sound");
  expect(fill.lastLine).toBe("8 passed, 0 failed, 0 skipped");
}, 120_000);

/** A fresh copy of the sound output, in `damaged/`. */
function copy(): void {
  rmSync(project.path("damaged"), { recursive: true, force: true });
  cpSync(project.path("sound"), project.path("damaged"), { recursive: true });
}

/** Sets the value at a dotted path; undefined deletes it, and a function maps the old text. */
function setAt(root: object, path: string, value: unknown): void {
  const keys = path.split(".");
  const last = keys.pop() ?? "";
  const parent = keys.reduce((node, key) => Reflect.get(node, key), root);
  Reflect.set(parent, last, typeof value === "function" ? value(Reflect.get(parent, last)) : value);
}

function edit(file: string, change: (json: Record<string, object>) => void): void {
  const json = project.json(`damaged/${file}`);
  change(json);
  project.write(`damaged/${file}`, JSON.stringify(json));
}

/** Changes a file's one fixture and gives it the right hash again, so that another check must find the change. */
function forge(file: string, path: string, value: unknown): void {
  edit(file, (json) => {
    for (const fixture of Object.values(json)) {
      setAt(fixture, path, value);
      if (!path.startsWith("_info")) setAt(fixture, "_info.hash", fixtureHash(fixture));
    }
  });
}

async function faultsOf(input: string): Promise<string[]> {
  const faults: string[] = [];
  const summary = await checkFixtures(project.path(input), (fault) => faults.push(fault));
  expect(summary.faults).toBe(faults.length);
  return faults;
}

const flipLastDigit = (hex: string) => hex.slice(0, -1) + (hex.endsWith("1") ? "2" : "1");

describe("a sound folder", () => {
  it("passes in every format, and the summary counts what was decoded", async () => {
    const summary = await checkFixtures(project.path("sound"), expect.unreachable);
    expect(summaryLines(summary)).toEqual([
      "Decoded again by EthereumJS: 11 transactions, 11 blocks",
      "Group files: 1. Index: checked",
      "8 sound fixtures, 0 faults",
    ]);
  });

  it("says what the second decoder could not read", async () => {
    copy();
    forge(CHAIN, "network", "Bogota");
    const summary = await checkFixtures(project.path(`damaged/${CHAIN}`), expect.unreachable);
    expect(summaryLines(summary)).toContain(
      "Not decoded, as EthereumJS does not know Bogota: 3 transactions or blocks",
    );
  });
});

describe("a damaged fixture", () => {
  it.each([
    [STATE, "env.currentNumber", "0x1", "env.currentNumber: expected a number as even-length lowercase hex"],
    [STATE, "env.currentNumber", "0x0001", "env.currentNumber: expected a number"],
    [STATE, "env.currentCoinbase", undefined, "env.currentCoinbase: missing"],
    [STATE, "env.currentBasefee", "0x07", 'env.currentBasefee: unknown key. Did you mean "currentBaseFee"?'],
    [STATE, "pre.0xAB", {}, "a key of pre: expected an address"],
    [STATE, "_info.hash", ZERO_HASH, `_info.hash: is ${ZERO_HASH}, but the content's hash is 0x`],
    [STATE, "_info.fixture-format", "blockchain_test", "but its shape is that of state_test"],
    [STATE, "post", undefined, "not a fixture of any known format"],
    [STATE, "post.Amsterdam.0.hash", ZERO_HASH, "but the root of post.Amsterdam[0].state is 0x"],
    [STATE, "post.Amsterdam.0.indexes.gas", 1, "indexes: points past the end of transaction.gasLimit"],
    [STATE, "post.Amsterdam.0.txbytes", "0x04c0", "post.Amsterdam[0].txbytes: EthereumJS refuses it"],
    [STATE, "transaction.value.0", "0x05", "transaction.value: is 0x05, but post.Amsterdam[0].txbytes holds 0x00"],
    [STATE, "transaction.sender", ZERO_ADDRESS, `transaction.sender: is ${ZERO_ADDRESS}`],
    [STATE, "transaction.authorizationList.0.nonce", "0x01", "transaction.authorizationList[0].nonce: is 0x01"],
    [CHAIN, "genesisBlockHeader.gasLimit", "0x01", "genesisBlockHeader.hash: is 0x"],
    [CHAIN, "genesisRLP", "0xc0", "genesisRLP: EthereumJS refuses it"],
    [CHAIN, "pre", {}, "but the root of pre is 0x56e81f"],
    [CHAIN, "postState", {}, "but the root of postState is 0x56e81f"],
    [CHAIN, "postState", undefined, "postState: missing"],
    [CHAIN, "lastblockhash", ZERO_HASH, `lastblockhash: ${ZERO_HASH} is no valid block`],
    [CHAIN, "blocks.0.rlp", flipLastDigit, "blocks[0].rlp: EthereumJS refuses it: the withdrawals do not give"],
    [CHAIN, "blocks.0.blockHeader.slotNumber", undefined, "blockHeader.slotNumber: is absent, but the RLP holds 0x"],
    [CHAIN, "blocks.0.transactions.1.s", flipLastDigit, "blocks[0].transactions[1].s: is 0x"],
    [CHAIN, "blocks.0.transactions", [], "blocks[0].transactions.length: is 0, but the RLP holds 2"],
    [CHAIN, "blocks.0.receipts.0.rlp", flipLastDigit, "blocks[0].blockHeader.receiptTrie: is 0x"],
    [CHAIN, "blocks.0.blockAccessList", [], "blocks[0].blockHeader.blockAccessListHash: is 0x"],
    [
      CHAIN,
      "blocks.1.expectException",
      "BlockException.INVALID_STATE_ROT",
      'Did you mean "BlockException.INVALID_STATE_ROOT"',
    ],
    [CHAIN, "blocks", (blocks: unknown[]) => blocks.slice(1), "is no earlier valid block"],
    [ENGINE, "engineNewPayloads.0.params.0.gasUsed", "0x01", "expected a number as lowercase hex with no leading zero"],
    [ENGINE, "engineNewPayloads.0.params.0.gasUsed", "0x1", "EthereumJS refuses it: Invalid blockHash"],
    [ENGINE, "engineNewPayloads.0.params.3", ["0x01ff"], "EthereumJS refuses it: Invalid blockHash"],
    [
      ENGINE_X,
      "preHash",
      "0x01",
      "its pre-allocation group, blockchain_tests_engine_x/pre_alloc/0x01.json, is missing",
    ],
    [TRANSACTION, "result.Amsterdam.sender", ZERO_ADDRESS, "but txbytes gives 0x"],
    [TRANSACTION, "result.Amsterdam.hash", undefined, "result.Amsterdam.hash: missing"],
  ])(
    "%s with another %s (%#) is one fault that names the file, the id and the field",
    async (file, path, value, message) => {
      copy();
      forge(file, path, value);
      const faults = await faultsOf(`damaged/${file}`);
      expect(faults).toEqual([expect.stringContaining(message)]);
      expect(faults[0]).toContain(`${file}: tests/sample.test.ts::`);
    },
  );

  it("does not hide the others, and is not reported again for the index", async () => {
    copy();
    forge(STATE, "env", 5);
    project.write(`damaged/${CHAIN}`, '{"cut short": {');
    project.write(`damaged/${ENGINE}`, "{}");
    expect(await faultsOf("damaged")).toEqual([
      expect.stringContaining(CHAIN),
      expect.stringContaining(`${ENGINE}: holds no fixtures`),
      expect.stringContaining("env: must be object"),
    ]);
  });
});

describe("a damaged group", () => {
  it.each([
    ["network", undefined, "network: missing"],
    ["network", "Osaka", "network: is Amsterdam, but its group has Osaka"],
    ["pre", {}, "is no earlier valid block"],
  ])("with another %s fails its fixtures", async (path, value, message) => {
    copy();
    const [group] = findFixtureFiles(project.path("damaged/blockchain_tests_engine_x/pre_alloc"));
    edit(`blockchain_tests_engine_x/pre_alloc/${group?.relativePath}`, (json) => setAt(json, path, value));
    expect(await faultsOf(`damaged/${ENGINE_X}`)).toEqual([expect.stringContaining(message)]);
  });
});

describe("the index", () => {
  it.each([
    ["root_hash", "0x1", "root_hash: is 0x00"],
    ["test_count", 7, "test_count: is 7, but test_cases has 8"],
    ["test_cases.0.format", "state_test", "the format state_test, but it has blockchain_test"],
    ["test_cases.0.fixture_hash", ZERO_HASH, `the fixture_hash ${ZERO_HASH}, but it has 0x`],
    ["test_cases.0.id", "other", "lists other in blockchain_tests/"],
    ["test_cases", (entries: unknown[]) => [...entries, entries[0]], "twice"],
    ["test_cases", (entries: unknown[]) => entries.slice(1), "lacks tests/sample.test.ts::"],
    ["forks", undefined, "forks: missing"],
  ])("fails with another %s (%#)", async (path, value, message) => {
    copy();
    edit(INDEX, (json) => setAt(json, path, value));
    expect((await faultsOf("damaged"))[0]).toContain(message);
  });

  it("shows a file that has gone", async () => {
    copy();
    rmSync(project.path(`damaged/${STATE}`));
    expect(await faultsOf("damaged")).toEqual([expect.stringContaining(`${STATE}, which does not exist`)]);
  });
});

describe("the command", () => {
  it("exits with 0 when all is sound, and with 1 on a fault or when there is nothing to check", async () => {
    copy();
    forge(STATE, "_info.hash", ZERO_HASH);
    project.write("empty/notes.txt", "");
    const runs = await Promise.all(["sound", "damaged", "empty"].map((input) => project.run("evmfill check", input)));
    expect(runs.map(({ status, lastLine }) => [status, lastLine])).toEqual([
      [0, "8 sound fixtures, 0 faults"],
      [1, "7 sound fixtures, 1 faults"],
      [1, ""],
    ]);
    expect(runs[2]?.stderr).toBe("error: empty: holds no fixture files\n");
  }, 120_000);
});
