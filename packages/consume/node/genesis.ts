/** The start of a chain: from a fixture, or from the pre-allocation group that it names. */
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { getFork } from "../../forks/index.js";
import {
  type AllocJson,
  allocFromJson,
  badValue,
  bytesToHex,
  type ConfigJson,
  EMPTY_LIST_HASH,
  EMPTY_TRIE_ROOT,
  type EngineXFixture,
  evenHex,
  FORMAT_FOLDERS,
  type HeaderField,
  type HeaderJson,
  headerFromJson,
  headerToJson,
  InputError,
  inContext,
  parseObject,
  readJsonFile,
  requestsHash,
  sha256,
  stateRoot,
  ZERO_ADDRESS,
  ZERO_HASH,
  ZERO_NONCE,
} from "../../types/index.js";
import { checkStated } from "../builtin/agreement.js";
import { chainIdOf } from "../builtin/verdict.js";
import type { BlockchainCase, EngineCase } from "../fixtures/cases.js";
import { GROUP_FOLDER } from "../fixtures/find-files.js";

export type ChainCase = BlockchainCase | EngineCase;

export interface Genesis {
  network: string;
  config: ConfigJson | undefined;
  header: HeaderJson;
  pre: AllocJson;
}

/** The group's file is in the nearest `pre_alloc` folder above the fixture's file. */
export function groupFile(fixturePath: string, preHash: unknown): string {
  if (typeof preHash !== "string" || !/^\w+$/.test(preHash)) throw badValue("preHash", "hex digits", preHash);
  for (let folder = dirname(resolve(fixturePath)); ; folder = dirname(folder)) {
    const path = join(folder, GROUP_FOLDER, `${preHash}.json`);
    if (existsSync(path)) return path;
    if (folder === dirname(folder)) {
      const place = `${FORMAT_FOLDERS.blockchain_test_engine_x}/${GROUP_FOLDER}/${preHash}.json`;
      throw new InputError(`its pre-allocation group, ${place}, is missing`);
    }
  }
}

/** The genesis header that a group's environment and accounts make. */
export function groupHeader(network: string, environment: Record<string, unknown>, pre: AllocJson): HeaderJson {
  const values: Record<HeaderField, unknown> = {
    parentHash: ZERO_HASH,
    uncleHash: EMPTY_LIST_HASH,
    coinbase: environment.currentCoinbase ?? ZERO_ADDRESS,
    stateRoot: stateRoot(allocFromJson(pre, "pre")),
    transactionsTrie: EMPTY_TRIE_ROOT,
    receiptTrie: EMPTY_TRIE_ROOT,
    bloom: "00".repeat(256),
    difficulty: environment.currentDifficulty ?? 0,
    number: environment.currentNumber ?? 0,
    gasLimit: environment.currentGasLimit,
    gasUsed: 0,
    timestamp: environment.currentTimestamp ?? 0,
    extraData: environment.extraData ?? "0x00",
    mixHash: String(environment.currentRandom ?? "")
      .replace(/^0x/i, "")
      .padStart(64, "0"),
    nonce: ZERO_NONCE,
    baseFeePerGas: environment.currentBaseFee ?? 7,
    withdrawalsRoot: EMPTY_TRIE_ROOT,
    blobGasUsed: environment.currentBlobGasUsed ?? 0,
    excessBlobGas: environment.currentExcessBlobGas ?? 0,
    parentBeaconBlockRoot: environment.parentBeaconBlockRoot ?? ZERO_HASH,
    requestsHash: requestsHash([]),
    blockAccessListHash: EMPTY_LIST_HASH,
    slotNumber: environment.slotNumber ?? 0,
  };
  const fields = getFork(network).transitionsFrom().rules.headerFields;
  return headerToJson(headerFromJson(Object.fromEntries(fields.map((field) => [field, values[field]])), "environment"));
}

/** The genesis that a group's JSON gives one of its fixtures. */
export function groupGenesis(json: unknown, { network, config }: Pick<EngineXFixture, "network" | "config">): Genesis {
  const group = parseObject(json, "the group");
  checkStated("network", group.network, network, "the fixture has");
  checkStated("chainId", group.chainId, evenHex(chainIdOf(config)), "the fixture has");
  const environment = parseObject(group.environment, "environment");
  checkStated("environment.withdrawals", environment.withdrawals, [], "a genesis has");
  const pre = parseObject(group.pre, "pre") as AllocJson;
  return { network, config, pre, header: groupHeader(network, environment, pre) };
}

/** Cases with one key can share a node. `load` gives the genesis, which for a group takes time. */
export function genesisOf(found: ChainCase, fixturePath: string): { key: string; load(): Genesis } {
  const { network, config } = found.fixture;
  if (found.format !== "blockchain_test_engine_x") {
    const genesis = { network, config, header: found.fixture.genesisBlockHeader, pre: found.fixture.pre };
    // Not the header's own hash: a fixture whose `pre` does not match it must not get another one's node.
    return { key: bytesToHex(sha256(JSON.stringify(genesis))), load: () => genesis };
  }
  const path = groupFile(fixturePath, found.fixture.preHash);
  return {
    key: JSON.stringify([path, network, config]),
    load() {
      const group = readJsonFile(path);
      return inContext(path, () => groupGenesis(group, found.fixture));
    },
  };
}
