/** Compares two sets of fixtures by id, whatever their layout. */
import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { type FixtureFile, findFixtureFiles, readFixtureFile } from "../../consume/index.js";
import { ascending, bytesToHex, fixtureHash, type Hash, InputError, readJsonFile, sha256 } from "../../types/index.js";
import { filesBelow, withOutputFolder } from "./archive.js";
import { GROUPS_PATH } from "./pre-alloc-groups.js";

export interface FieldChange {
  /** Such as `post.Prague[0].hash`. */
  readonly field: string;
  readonly before: unknown;
  readonly after: unknown;
}

export interface Difference {
  readonly kind: "added" | "removed" | "changed";
  readonly id: string;
  readonly fields: readonly FieldChange[];
}

export type DiffCounts = Record<Difference["kind"] | "unchanged", number>;

interface Item {
  readonly id: string;
  /** Equal for equal text, which spares most items from being parsed. */
  readonly textHash: Hash;
  parse(): object;
}

/** A file of fixtures, or of one pre-allocation group. */
interface Source {
  readonly name: string;
  items(): Iterable<Item>;
}

function fixtureSource({ path, name, fault }: FixtureFile): Source {
  if (fault !== undefined) throw new InputError(fault);
  return {
    name,
    *items() {
      for (const entry of readFixtureFile(path, name)) {
        yield { id: entry.id, textHash: bytesToHex(sha256(entry.bytes)), parse: () => entry.parseNormalized() };
      }
    },
  };
}

function groupSource(folder: string, name: string): Source {
  const id = `${GROUPS_PATH}/${name}`;
  return {
    name: id,
    *items() {
      const group = Object(readJsonFile(join(folder, id)));
      yield { id, textHash: fixtureHash(group), parse: () => group };
    },
  };
}

function sourcesIn(folder: string, input: string): Source[] {
  const files = findFixtureFiles(folder);
  if (files.length === 0) throw new InputError(`${input}: holds no fixture files`);
  const hasGroups = statSync(folder).isDirectory() && existsSync(join(folder, GROUPS_PATH));
  const groups = hasGroups ? filesBelow(join(folder, GROUPS_PATH)) : [];
  return [...files.map(fixtureSource), ...groups.map((name) => groupSource(folder, name))];
}

function catalogue(sources: readonly Source[]): Map<string, { source: Source; textHash: Hash }> {
  const items = new Map<string, { source: Source; textHash: Hash }>();
  for (const source of sources) {
    for (const { id, textHash } of source.items()) {
      const earlier = items.get(id);
      if (earlier) throw new InputError(`the id "${id}" is in both ${earlier.source.name} and ${source.name}`);
      items.set(id, { source, textHash });
    }
  }
  return items;
}

const MAX_DEPTH = 64;

function* changes(before: unknown, after: unknown, field: string, depth = 0): Generator<FieldChange> {
  if (before === after) return;
  const areAlike =
    before instanceof Object && after instanceof Object && Array.isArray(before) === Array.isArray(after);
  if (!areAlike) return yield { field, before, after };
  if (depth > MAX_DEPTH) throw new InputError(`${field.slice(0, 80)}: nested more than ${MAX_DEPTH} deep`);
  const [left, right] = [new Map(Object.entries(before)), new Map(Object.entries(after))];
  for (const key of new Set([...left.keys(), ...right.keys()])) {
    if (field === "" && key === "_info") continue;
    const inner = Array.isArray(before) ? `${field}[${key}]` : field === "" ? key : `${field}.${key}`;
    yield* changes(left.get(key), right.get(key), inner, depth + 1);
  }
}

/** Finds items by id. Both sides are usually in one order, so it reads on from where it is before it starts over. */
class Cursor {
  #source: Source | undefined;
  #items: Iterator<Item> | undefined;

  find(source: Source, id: string): Item {
    for (const isFresh of [source !== this.#source, true]) {
      if (isFresh) {
        this.close();
        [this.#source, this.#items] = [source, source.items()[Symbol.iterator]()];
      }
      for (let next = this.#items?.next(); next && !next.done; next = this.#items?.next()) {
        if (next.value.id === id) return next.value;
      }
    }
    throw new InputError(`${source.name} changed while it was being read`);
  }

  close(): void {
    this.#items?.return?.();
  }
}

function compare(before: Source[], after: Source[], report: (difference: Difference) => void): DiffCounts {
  const [old, current] = [catalogue(before), catalogue(after)];
  const counts = { added: 0, removed: 0, changed: 0, unchanged: 0 };
  const record = (kind: Difference["kind"], id: string, fields: FieldChange[] = []) => {
    counts[kind]++;
    report({ kind, id, fields });
  };
  for (const id of [...current.keys()].filter((id) => !old.has(id)).sort(ascending)) record("added", id);
  for (const id of [...old.keys()].filter((id) => !current.has(id)).sort(ascending)) record("removed", id);
  const [left, right] = [new Cursor(), new Cursor()];
  for (const [id, { source, textHash }] of current) {
    const earlier = old.get(id);
    if (earlier === undefined) continue;
    const fields =
      earlier.textHash === textHash
        ? []
        : [...changes(left.find(earlier.source, id).parse(), right.find(source, id).parse(), "")];
    if (fields.length > 0) record("changed", id, fields);
    else counts.unchanged++;
  }
  left.close();
  right.close();
  return counts;
}

/** Takes folders, files or archives. `_info` is left out, as it is from a fixture's hash. */
export function diffFixtures(a: string, b: string, report: (difference: Difference) => void): Promise<DiffCounts> {
  return withOutputFolder(a, (before) =>
    withOutputFolder(b, async (after) => compare(sourcesIn(before, a), sourcesIn(after, b), report)),
  );
}
