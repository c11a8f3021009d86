/** Turns fixture files into cases: the smallest things that pass or fail. */

import type { FixtureFile } from "../../fixtures/index.js";
import {
  type BlockchainFixture,
  type EngineFixture,
  type EngineXFixture,
  type FixtureEntry,
  type FixtureFormat,
  foreignFormatOf,
  formatOf,
  isForkSelected,
  mayHoldFormats,
  readFixtureFile,
  type StateFixture,
  type StatePostJson,
  type SyncFixture,
  type TransactionFixture,
} from "../../fixtures/index.js";
import {
  badValue,
  InputError,
  inContext,
  parseExpression,
  parseList,
  parseObject,
  parseOptional,
  parseString,
} from "../../support/index.js";
import { parseHash } from "../../types/index.js";

export interface CaseLabel {
  /** The fixture's id, followed by the fork and the indexes where the fixture holds several cases. */
  id: string;
  file: string;
  format: FixtureFormat;
  fork: string;
}

interface CaseOf<Format extends FixtureFormat, Content> extends CaseLabel {
  format: Format;
  /** A fixture that holds this case alone. */
  fixture: Content;
}

export type StateCase = CaseOf<"state_test", StateFixture> & { post: StatePostJson };
export type BlockchainCase = CaseOf<"blockchain_test", BlockchainFixture>;
export type EngineCase =
  CaseOf<"blockchain_test_engine", EngineFixture> | CaseOf<"blockchain_test_engine_x", EngineXFixture>;
export type SyncCase = CaseOf<"blockchain_test_sync", SyncFixture>;
export type Case = StateCase | BlockchainCase | EngineCase | SyncCase | CaseOf<"transaction_test", TransactionFixture>;

/** A file or a fixture that cannot be run. */
export interface InputFault {
  id: string;
  file: string;
  fault: string;
}

/** Which cases to run. An empty list leaves nothing out. */
export interface Selection {
  formats: readonly FixtureFormat[];
  /** Forks' own names. A transition is also selected by the fork that it leads to. */
  forks: readonly string[];
  /** Whole ids, of cases or of fixtures. */
  ids: readonly string[];
  regex?: RegExp;
  /** An expression of words that an id holds, as for `fill -k`. */
  keywords?: string;
}

type Json = Record<string, unknown>;

function pick(transaction: Json, name: string, index: unknown, field: string): unknown[] {
  const values = parseList(transaction[name], `transaction.${name}`, (value) => value);
  if (typeof index !== "number" || !(index in values)) throw badValue(field, `an index of transaction.${name}`, index);
  return [values[index]];
}

function stateCases(fixture: Json, label: Omit<CaseLabel, "fork">): StateCase[] {
  const all = parseObject(fixture.transaction, "transaction");
  const entries = Object.entries(parseObject(fixture.post, "post")).flatMap(([fork, posts]) =>
    parseList(posts, `post.${fork}`, (post, field) => ({ fork, post: parseObject(post, field), field })),
  );
  return entries.map(({ fork, post: json, field }) => {
    const { data = 0, gas = 0, value = 0 } = parseObject(json.indexes ?? {}, `${field}.indexes`);
    for (const key of ["hash", "logs"]) parseOptional(json[key], `${field}.${key}`, parseHash);
    parseOptional(json.expectException, `${field}.expectException`, parseString);
    const transaction = {
      ...all,
      data: pick(all, "data", data, `${field}.indexes.data`),
      gasLimit: pick(all, "gasLimit", gas, `${field}.indexes.gas`),
      value: pick(all, "value", value, `${field}.indexes.value`),
      ...(all.accessLists ? { accessLists: pick(all, "accessLists", data, `${field}.indexes.data`) } : {}),
    };
    const post = { ...json, indexes: { data: 0, gas: 0, value: 0 } } as StatePostJson;
    const id = entries.length === 1 ? label.id : `${label.id}[${fork}-d${data}g${gas}v${value}]`;
    const alone = { ...fixture, transaction, post: { [fork]: [post] } } as unknown as StateFixture;
    return { id, file: label.file, format: "state_test", fork, fixture: alone, post };
  });
}

function transactionCases(fixture: Json, label: Omit<CaseLabel, "fork">): Case[] {
  const results = Object.entries(parseObject(fixture.result, "result"));
  return results.map(([fork, result]) => {
    const id = results.length === 1 ? label.id : `${label.id}[${fork}]`;
    return { ...label, id, fork, fixture: { ...fixture, result: { [fork]: result } } } as Case;
  });
}

function chainCase(fixture: Json, label: Omit<CaseLabel, "fork">): Case {
  const isEngine = label.format !== "blockchain_test";
  const [list, exception] = isEngine ? ["engineNewPayloads", "validationError"] : ["blocks", "expectException"];
  const parseBlock = (item: unknown, field: string) => {
    const block = parseObject(item, field);
    parseOptional(block[exception], `${field}.${exception}`, parseString);
    if (isEngine) parseObject(parseList(block.params, `${field}.params`, (value) => value)[0], `${field}.params[0]`);
    else parseString(block.rlp, `${field}.rlp`);
  };
  parseList(fixture[list], list, parseBlock);
  if (label.format === "blockchain_test_sync") parseBlock(fixture.syncPayload, "syncPayload");
  if (label.format !== "blockchain_test_engine_x") parseObject(fixture.genesisBlockHeader, "genesisBlockHeader");
  parseString(fixture.lastblockhash, "lastblockhash");
  return { ...label, fork: parseString(fixture.network, "network"), fixture } as unknown as Case;
}

function casesOfEntry(entry: FixtureEntry, file: string, formats: readonly FixtureFormat[]): Case[] {
  const fixture = entry.parseNormalized();
  return inContext(`${file}: ${entry.id}`, () => {
    if (foreignFormatOf(fixture)) return [];
    // To a command that does not sync, a sync fixture is an engine fixture with one more key.
    if (!formats.includes("blockchain_test_sync")) delete fixture.syncPayload;
    const format = formatOf(fixture);
    if (format === undefined) throw new InputError("not a state, blockchain, engine or transaction fixture");
    if (!formats.includes(format)) return [];
    parseOptional(fixture._info, "_info", parseObject);
    const label = { id: entry.id, file, format };
    if (format !== "state_test" && format !== "transaction_test") return [chainCase(fixture, label)];
    const cases = format === "state_test" ? stateCases(fixture, label) : transactionCases(fixture, label);
    if (cases.length === 0) throw new InputError("the fixture expects nothing on any fork");
    return cases;
  });
}

function caseFilter({ forks, ids, regex, keywords = "" }: Selection): (found: Case, fixtureId: string) => boolean {
  const expression = parseExpression(keywords, "-k");
  return ({ id, fork }, fixtureId) =>
    isForkSelected(fork, forks) &&
    (ids.length === 0 || ids.includes(id) || ids.includes(fixtureId)) &&
    (regex?.test(id) ?? true) &&
    expression((word) => id.toLowerCase().includes(word.toLowerCase()));
}

/** Leaves out, unread, the files whose folder shows that they hold another format. */
export function filesOfFormats(files: readonly FixtureFile[], formats: readonly FixtureFormat[]): FixtureFile[] {
  return files.filter(({ relativePath }) => mayHoldFormats(relativePath, formats));
}

export interface ReadOptions {
  /** Takes every `count`th fixture, from `index`, so that several readers can share a large file. */
  shard?: { index: number; count: number };
  /** Told the size of each fixture that has been dealt with. */
  onBytes?(bytes: number): void;
}

/** The selected cases of a file. A fixture that cannot be read is a fault of its own, and the others still run. */
export function* readCases(
  file: FixtureFile,
  selection: Selection,
  { shard = { index: 0, count: 1 }, onBytes }: ReadOptions = {},
): Generator<Case | InputFault> {
  const isSelected = caseFilter(selection);
  const faultOf = (error: unknown, id: string) => {
    if (!(error instanceof InputError)) throw error;
    return { id, file: file.name, fault: error.message };
  };
  try {
    if (file.fault) throw new InputError(file.fault);
    let count = 0;
    for (const entry of readFixtureFile(file.path, file.name)) {
      if (count++ % shard.count !== shard.index) continue;
      const mayMatch = selection.ids.length === 0 || selection.ids.some((id) => id.startsWith(entry.id));
      try {
        if (mayMatch) yield* casesOfEntry(entry, file.name, selection.formats).filter((c) => isSelected(c, entry.id));
      } catch (error) {
        yield faultOf(error, entry.id);
      }
      onBytes?.(entry.bytes.length);
    }
    if (count === 0) throw new InputError(`${file.name}: holds no fixtures`);
  } catch (error) {
    if (shard.index === 0) yield faultOf(error, file.name);
  }
}
