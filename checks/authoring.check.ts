/** Fixture building against work that is not ours: real clients, and EEST's released fixtures. */
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { ALL_FORMATS, type Fixtures, fillAll, fillOne } from "../packages/fill/authoring/testdata/harness.js";
import * as scenarios from "../packages/fill/authoring/testdata/scenarios.js";
import { type BlockSpec, blockchainTest, type Pre, stateTest, type TransactionSpec } from "../packages/fill/index.js";
import { externalTool } from "../packages/fill/t8n/external-tool.js";
import {
  type AllocJson,
  type AuthorizationJson,
  type BlockchainFixture,
  type DecodedBlockJson,
  fixtureHash,
  type HeaderJson,
  type StateFixture,
  type TransactionJson,
} from "../packages/fixtures/index.js";
import { getFork } from "../packages/forks/index.js";
import type { ExceptionName } from "../packages/types/index.js";
import { clientPath, corpus, run, scratch } from "./support.js";

const SMALL = { gasBenchmarkValues: [0.2] };

describe("the scenarios", () => {
  const forks = ["Homestead", "BerlinToLondonAt5", "London", "ShanghaiToCancunAtTime15k", "Prague", "Amsterdam"];
  const cases = (names: string[]) =>
    names.flatMap((fork) =>
      Object.values(scenarios).flatMap((test) => (test.cases(getFork(fork)).length > 0 ? [{ fork, test }] : [])),
    );
  let folder: string;

  beforeAll(async () => {
    folder = scratch();
    const files: Record<string, Record<string, object>> = {};
    for (const { fork, test } of cases(forks)) {
      const formats = ALL_FORMATS.filter((format) => format !== "blockchain_test_engine_x");
      for (const [index, fixtures] of (await fillAll(test, fork, { ...SMALL, formats })).entries()) {
        for (const [format, fixture] of Object.entries(fixtures)) {
          files[format] = { ...files[format], [`${test.name}[${fork}-${format}-${index}]`]: fixture };
        }
      }
    }
    for (const [format, file] of Object.entries(files))
      writeFileSync(join(folder, `${format}.json`), JSON.stringify(file));
  });

  it.each([
    ["direct", "--bin", clientPath("evm")],
    ["engine", "-k", "Amsterdam or Cancun"],
  ])("pass on geth, with the reasons stated: %s", (...args) => {
    const { status, stdout, stderr } = run("consume", [...args, "--input", folder]);
    expect(stdout, stderr).toMatch(/[1-9]\d+ passed, 0 failed/);
    expect(status).toBe(0);
  });

  it("have the same bytes when geth executes them", async () => {
    const tool = externalTool(clientPath("evm"));
    const hashes = (all: Fixtures[]) =>
      all.flatMap((fixtures) => Object.values(fixtures).map((each) => fixtureHash(each)));
    for (const { fork, test } of cases(["Homestead", "Amsterdam"])) {
      const [ours, theirs] = [await fillAll(test, fork, SMALL), await fillAll(test, fork, { ...SMALL, tool })];
      expect(hashes(theirs), `${test.name} on ${fork}`).toEqual(hashes(ours));
    }
  });
});

describe("EEST's fixtures, made again from their inputs", () => {
  /** The last fixture of one in `step` of the smaller files. */
  function* sample<Fixture>(folder: string, step = 1): Generator<[string, Fixture]> {
    const paths = readdirSync(folder, { recursive: true, encoding: "utf8" })
      .map((name) => join(folder, name))
      .filter((path) => path.endsWith(".json") && !path.includes(".meta") && statSync(path).size < 500_000);
    for (const path of paths.sort().filter((_, index) => index % step === 0)) {
      yield Object.entries<Fixture>(JSON.parse(readFileSync(path, "utf8"))).at(-1) as [string, Fixture];
    }
  }

  /** Leaves out receipts, which the release lacks, slots that hold zero, and what describes the run. */
  function comparable(fixture: object): unknown {
    const isLeftOut = (key: string, value: unknown) =>
      ["_info", "receipt", "receipts"].includes(key) || (key.startsWith("0x") && value === "0x00");
    return JSON.parse(JSON.stringify(fixture, (key, value) => (isLeftOut(key, value) ? undefined : value)));
  }

  function place(pre: Pre, accounts: AllocJson): void {
    for (const [address, account] of Object.entries(accounts)) pre.set(address as keyof AllocJson, account);
  }

  const authorizationsOf = (list?: AuthorizationJson[]) => list?.map(({ signer, yParity, ...fields }) => fields);
  const exceptionsOf = (text?: string) => text?.split("|") as ExceptionName[] | undefined;

  function transactionOf({
    type,
    chainId,
    sender,
    to,
    authorizationList,
    ...fields
  }: TransactionJson): TransactionSpec {
    const signing = Number(type) === 0 && BigInt(fields.v) < 35n ? { protected: false } : { chainId };
    const typed = {
      type: Number(type) as TransactionSpec["type"],
      authorizationList: authorizationsOf(authorizationList),
    };
    return { ...fields, ...signing, ...typed, to: to || null };
  }

  function inputsOf(header: HeaderJson) {
    const { coinbase, gasLimit, timestamp, extraData, mixHash: prevRandao, parentBeaconBlockRoot } = header;
    return { coinbase, gasLimit, timestamp, extraData, prevRandao, parentBeaconBlockRoot };
  }

  function blockOf(block: BlockchainFixture["blocks"][number]): BlockSpec {
    const { blockHeader, transactions, withdrawals } = (
      "blockHeader" in block ? block : block.rlp_decoded
    ) as DecodedBlockJson;
    const txs = transactions.map(transactionOf);
    const error = "expectException" in block ? exceptionsOf(block.expectException) : undefined;
    return { ...inputsOf(blockHeader), withdrawals, txs: error ? txs.with(-1, { ...txs.at(-1), error }) : txs };
  }

  function chainTest({ network, pre: accounts, genesisBlockHeader: genesis, blocks }: BlockchainFixture) {
    const { difficulty, baseFeePerGas, excessBlobGas } = genesis;
    const builder = blockchainTest("again").preAllocMutable();
    const fork = getFork(network);
    return (fork.isTransition() ? builder.validAtTransitionTo(fork.transitionsTo()) : builder).define(({ pre }) => {
      for (const address of fork.transitionsTo().systemContracts()) pre.set(address, null);
      place(pre, accounts);
      return {
        genesisEnvironment: { ...inputsOf(genesis), difficulty, baseFeePerGas, excessBlobGas },
        blocks: blocks.map(blockOf),
      };
    });
  }

  it("are the same state fixtures", async () => {
    let count = 0;
    for (const [id, fixture] of sample<StateFixture>(corpus("state"), 10)) {
      const { env, transaction, post } = fixture;
      const [fork, [expected]] = Object.entries(post)[0] as [string, StateFixture["post"][string]];
      const { sender, to, gasLimit, value, data, accessLists, authorizationList, ...fields } = transaction;
      const tx = { ...fields, to: to || null, gasLimit: gasLimit[0], value: value[0], data: data[0] };
      const test = stateTest("again")
        .preAllocMutable()
        .stateTestOnly()
        .parametrize("protection", [undefined, false])
        .define(({ pre, protection }) => {
          place(pre, fixture.pre);
          return {
            env: {
              coinbase: env.currentCoinbase,
              gasLimit: env.currentGasLimit,
              number: env.currentNumber,
              timestamp: env.currentTimestamp,
              difficulty: env.currentDifficulty,
              prevRandao: env.currentRandom,
              baseFeePerGas: env.currentBaseFee,
              excessBlobGas: env.currentExcessBlobGas,
            },
            tx: {
              ...tx,
              protected: accessLists ? undefined : protection,
              accessList: accessLists?.[0] ?? undefined,
              authorizationList: authorizationsOf(authorizationList),
              error: exceptionsOf(expected?.expectException),
            },
          };
        });
      const made = (await fillAll(test, fork)).map((fixtures) => fixtures.state_test);
      const signedAlike = made.find((each) => each.post[fork]?.[0]?.txbytes === expected?.txbytes);
      // The release is older than `transaction.chainId`.
      const older = { ...signedAlike, transaction: { ...signedAlike?.transaction, chainId: undefined } };
      expect.soft(comparable(older), id).toEqual(comparable(fixture));
      count++;
    }
    expect(count).toBeGreaterThan(100);
  });

  it("are the same blockchain fixtures, rejected transactions included", async () => {
    let count = 0;
    for (const [id, fixture] of sample<BlockchainFixture>(corpus("blockchain"))) {
      // A corrupted header does not show what its inputs were.
      if (fixture.blocks.some((block) => "expectException" in block && /BlockException/.test(block.expectException)))
        continue;
      const made = await fillOne(chainTest(fixture), fixture.network, { formats: ["blockchain_test"] });
      expect.soft(comparable(made.blockchain_test), id).toEqual(comparable(fixture));
      count++;
    }
    expect(count).toBeGreaterThan(100);
  });

  it("are the same engine fixtures", async () => {
    const [id, expected] =
      [...sample<object>(join(corpus("benchmark"), "blockchain_tests_engine/precompile/identity"))][0] ?? [];
    const chains = new Map(
      sample<BlockchainFixture>(join(corpus("benchmark"), "blockchain_tests/precompile/identity")),
    );
    const chain = chains.get(id?.replace("_engine", "") as string) as BlockchainFixture;
    const made = await fillOne(chainTest(chain), "Osaka", { formats: ["blockchain_test_engine"] });
    expect(comparable(made.blockchain_test_engine)).toEqual(comparable(expected as object));
  });
});
