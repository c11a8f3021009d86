/** Turns fixtures, or a transaction on a chain, into test files. */
import { lstatSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { PatientRpcClient, parseRpcUrl } from "../consume/index.js";
import { LiveChain } from "../execute/live-chain.js";
import {
  type BlockchainFixture,
  type FixtureFile,
  formatOf,
  readFixtureFile,
  type StateFixture,
  safeName,
  withFixtureFiles,
} from "../fixtures/index.js";
import { type Fork, findFork, getFork } from "../forks/index.js";
import { InputError, parseObject, writing } from "../support/index.js";
import type { Hash, Hex } from "../types/index.js";
import { chainCaseOf, stateCaseOf } from "./from-fixture.js";
import { transactionCaseOf } from "./from-node.js";
import type { ImportedCase } from "./imported-case.js";
import { fileText, testText } from "./test-text.js";
import type { WrittenTest } from "./verify.js";

const MAX_NAME_LENGTH = 120;
const RPC_SECONDS = 120;

export interface Imported {
  readonly tests: WrittenTest[];
  /** Each case or file that gave no test, with the cause. */
  readonly refused: string[];
  /** Fixtures of the formats that hold the same cases again, or nothing to run. */
  otherFormats: number;
}

class TestWriter implements Imported {
  readonly tests: WrittenTest[] = [];
  readonly refused: string[] = [];
  otherFormats = 0;
  private readonly files = new Map<string, string>();
  private readonly names = new Set<string>();

  private nameFor({ title }: ImportedCase): string {
    const words = title.replace(/\bfork_\w+|\b(state|blockchain)_test(_from_state_test)?\b|^test_/g, "");
    const stem = (words.match(/[a-z\d]+/gi) ?? ["imported"]).join("_").slice(0, MAX_NAME_LENGTH);
    let name = stem;
    // Names become file names, which some systems compare without case.
    for (let count = 2; this.names.has(name.toLowerCase()); count++) name = `${stem}_${count}`;
    this.names.add(name.toLowerCase());
    return name;
  }

  /** Runs an action, and notes a fault in the input instead of throwing it. */
  attempt(context: string | undefined, action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.refused.push([context, error.message].filter(Boolean).join(": "));
    }
  }

  add(path: string, cases: readonly ImportedCase[]): void {
    if (cases.length === 0) return;
    if (this.files.has(path)) throw new InputError(`two inputs would both be written to ${path}`);
    const named = cases.map((source) => ({ source, name: this.nameFor(source) }));
    this.files.set(path, fileText(named.map(({ name, source }) => testText(name, source))));
    for (const {
      name,
      source: { id, kind, fork, chainId, results },
    } of named)
      this.tests.push({ id, kind, fork, chainId, results, path, name });
  }

  /** Writes all the files, or none if one exists. */
  write(): Imported {
    for (const path of this.files.keys()) {
      if (writing(path, () => lstatSync(path, { throwIfNoEntry: false })))
        throw new InputError(`${path} exists, so nothing was written. Name another --output.`);
    }
    for (const [path, text] of this.files) {
      writing(path, () => {
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(path, text, { flag: "wx" });
      });
    }
    return this;
  }
}

function casesIn(file: FixtureFile, fork: Fork | undefined, writer: TestWriter): ImportedCase[] {
  if (file.fault) throw new InputError(file.fault);
  const cases: ImportedCase[] = [];
  const isWanted = (network: unknown) => fork === undefined || findFork(String(network))?.transitionsTo() === fork;
  for (const entry of readFixtureFile(file.path, file.name)) {
    const take = (id: string, read: () => ImportedCase) =>
      writer.attempt(`${file.name}: ${id}`, () => cases.push(read()));
    writer.attempt(undefined, () => {
      const json: object = entry.parse();
      const format = formatOf(json);
      if (format === undefined) throw new InputError(`${file.name}: ${entry.id}: not a state or blockchain fixture`);
      if (format === "blockchain_test") {
        if (isWanted((json as BlockchainFixture).network))
          take(entry.id, () => chainCaseOf(entry.id, json as BlockchainFixture));
      } else if (format === "state_test") {
        const posts = Object.entries(parseObject((json as StateFixture).post, `${file.name}: ${entry.id}: post`));
        for (const [network, list] of posts.filter(([name]) => isWanted(name))) {
          for (const index of [list].flat().keys())
            take(entry.id, () => stateCaseOf(entry.id, json as StateFixture, network, index));
        }
      } else writer.otherFormats++;
    });
  }
  return cases;
}

/** One test file for each fixture file, at the same path below `output`. */
export function importFixtures(input: string, output: string, fork: Fork | undefined): Promise<Imported> {
  return withFixtureFiles(input, async (files) => {
    const writer = new TestWriter();
    for (const file of files) {
      const parts = file.relativePath
        .replace(/\.json$/i, "")
        .split("/")
        .map((part) => safeName(part));
      writer.attempt(undefined, () => writer.add(`${join(output, ...parts)}.test.ts`, casesIn(file, fork, writer)));
    }
    return writer.write();
  });
}

/** @param chainId The chain that the project fills for. */
export async function importTransaction(
  hash: Hash,
  endpoint: string,
  output: string,
  fork: Fork | undefined,
  chainId: bigint,
): Promise<Imported> {
  const rpc = new PatientRpcClient(parseRpcUrl(endpoint, "--rpc-endpoint"), RPC_SECONDS);
  const forkAt = async (block: Hex) => {
    const name = fork?.name() ?? (await new LiveChain(rpc, RPC_SECONDS).detectFork(block));
    if (name === undefined)
      throw new InputError("the block is older than London, so its fork cannot be told; give --fork");
    return getFork(name);
  };
  const source = await transactionCaseOf(hash, { rpc, chainId, forkAt });
  const writer = new TestWriter();
  writer.add(join(output, `${source.title}.test.ts`), [source]);
  return writer.write();
}
