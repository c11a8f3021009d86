/** `evmfill check`: validates every fixture of a folder, its group files and its index. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import {
  checkAgreement,
  type FixtureFile,
  groupFile,
  groupHeader,
  Progress,
  readFixtureFile,
  withFixtureFiles,
} from "../../consume/index.js";
import {
  type EngineXFixture,
  type Fixture,
  type HeaderJson,
  InputError,
  inContext,
  type PreAllocGroupJson,
  readJsonFile,
} from "../../types/index.js";
import { checkFixture, type DecodingTally } from "./check-fixture.js";
import { type FoundFixtures, type IndexedFields, indexFaults } from "./check-index.js";
import { checkSchema } from "./schemas.js";

export interface CheckSummary {
  /** Fixtures without a fault. */
  sound: number;
  faults: number;
  groups: number;
  hasIndex: boolean;
  decoded: DecodingTally;
}

class FolderCheck {
  readonly summary: CheckSummary = {
    sound: 0,
    faults: 0,
    groups: 0,
    hasIndex: false,
    decoded: { transactions: 0, blocks: 0, unknownForks: new Map() },
  };
  private readonly found: FoundFixtures = new Map();
  /** The sound groups, by path. */
  private readonly groups = new Map<string, { network: string; genesis: HeaderJson }>();

  constructor(private readonly onFault: (message: string) => void) {}

  private fault(message: string): void {
    this.summary.faults++;
    this.onFault(message);
  }

  /** Reports a fault of the input and carries on. */
  private async attempt<T>(prefix: string, action: () => T): Promise<Awaited<T> | null> {
    try {
      return await action();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.fault(prefix + error.message);
      return null;
    }
  }

  private genesisOfGroup(file: FixtureFile, { preHash, network }: EngineXFixture): HeaderJson {
    const path = groupFile(file.path, preHash);
    let group = this.groups.get(path);
    if (group === undefined) {
      const json = readJsonFile(path) as PreAllocGroupJson;
      group = inContext(path, () => {
        checkSchema("pre_alloc_group", json);
        return { network: json.network, genesis: groupHeader(json.network, json.environment, json.pre) };
      });
      this.groups.set(path, group);
      this.summary.groups++;
    }
    checkAgreement("network", network, group.network, "its group has");
    return group.genesis;
  }

  private async checkEntry(file: FixtureFile, fixture: Fixture): Promise<IndexedFields> {
    const format = await checkFixture(fixture, this.summary.decoded, (member) => this.genesisOfGroup(file, member));
    this.summary.sound++;
    return { format, fixture_hash: fixture._info?.hash ?? "0x", pre_hash: (fixture as EngineXFixture).preHash };
  }

  async checkFile(file: FixtureFile): Promise<void> {
    const fixtures = await this.attempt("", async () => {
      if (file.fault) throw new InputError(file.fault);
      const byId = new Map<string, IndexedFields | null>();
      for (const entry of readFixtureFile(file.path, file.name)) {
        const fixture = (await this.attempt("", () => entry.parse())) as Fixture | null;
        const prefix = `${file.name}: ${entry.id}: `;
        byId.set(entry.id, fixture && (await this.attempt(prefix, () => this.checkEntry(file, fixture))));
      }
      if (byId.size === 0) throw new InputError(`${file.name}: holds no fixtures`);
      return byId;
    });
    this.found.set(file.relativePath, fixtures);
  }

  async checkIndex(root: string): Promise<void> {
    const path = join(root, ".meta", "index.json");
    this.summary.hasIndex = existsSync(path);
    if (!this.summary.hasIndex) return;
    await this.attempt("", () => {
      const index = readJsonFile(path);
      inContext(path, () => {
        for (const fault of indexFaults(index, this.found)) this.fault(`${path}: ${fault}`);
      });
    });
  }
}

/**
 * @param input A folder, a file or a `.tar.gz`.
 * @param onFault Gets each fault as it is found; it names the file, the fixture and the field.
 */
export function checkFixtures(input: string, onFault: (message: string) => void): Promise<CheckSummary> {
  return withFixtureFiles(input, async (files, root) => {
    if (files.length === 0) throw new InputError(`${input}: holds no fixture files`);
    const progress = new Progress("check", files.length);
    const check = new FolderCheck((message) => {
      progress.finish();
      onFault(message);
    });
    for (const file of files) {
      await check.checkFile(file);
      progress.advance();
    }
    await check.checkIndex(root);
    progress.finish();
    return check.summary;
  });
}

/** What was checked and what was not, then the verdict. */
export function summaryLines({ sound, faults, groups, hasIndex, decoded }: CheckSummary): string[] {
  return [
    `Decoded again by EthereumJS: ${decoded.transactions} transactions, ${decoded.blocks} blocks`,
    ...Array.from(
      decoded.unknownForks,
      ([fork, count]) => `Not decoded, as EthereumJS does not know ${fork}: ${count} transactions or blocks`,
    ),
    `Group files: ${groups}. Index: ${hasIndex ? "checked" : "none"}`,
    `${sound} sound fixtures, ${faults} faults`,
  ];
}
