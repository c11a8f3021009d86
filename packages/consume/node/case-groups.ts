/** Sorts cases by their genesis, so that they can share nodes. The fixtures wait on disk, to keep memory flat. */
import { closeSync, openSync, readSync, writeFileSync } from "node:fs";
import type { FixtureFile } from "../../fixtures/index.js";
import { InputError } from "../../support/index.js";
import { benchmarkGas } from "../cases/benchmarks.js";
import { readCases, type Selection } from "../cases/cases.js";
import type { Recorder } from "../run/recorder.js";
import { type ChainCase, genesisOf } from "./genesis.js";

/** Bounds a node's memory, and lets several lanes share a large group. */
const MAX_GROUP_SIZE = 500;

interface Spooled {
  position: number;
  size: number;
}

export interface CaseGroup {
  /** The file of its first case. */
  path: string;
  members: Spooled[];
}

export class CaseSpool {
  private readonly descriptor: number;
  private readonly open = new Map<string, CaseGroup>();
  private end = 0;
  readonly groups: CaseGroup[] = [];

  constructor(path: string) {
    this.descriptor = openSync(path, "w+");
  }

  addFile(file: FixtureFile, selection: Selection, recorder: Recorder): void {
    for (const found of readCases(file, selection)) {
      try {
        if ("fault" in found) recorder.recordFault(found);
        else {
          this.add(found as ChainCase, file.path);
          recorder.plan(1);
        }
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        recorder.recordFault({ id: found.id, file: file.name, fault: `${file.name}: ${found.id}: ${error.message}` });
      }
    }
  }

  *casesOf({ members }: CaseGroup): Generator<ChainCase> {
    for (const { position, size } of members) {
      const bytes = Buffer.allocUnsafe(size);
      readSync(this.descriptor, bytes, 0, size, position);
      yield JSON.parse(bytes.toString());
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private add(found: ChainCase, path: string): void {
    // A benchmark gets a node of its own: one that has seen its block, or warmed its caches, would be too fast.
    // So does a sync case, or its node could serve blocks that it got from another.
    const { key } = genesisOf(found, path);
    const isShared = benchmarkGas(found) === undefined && found.format !== "blockchain_test_sync";
    let group = isShared ? this.open.get(key) : undefined;
    if (!group || group.members.length >= MAX_GROUP_SIZE) {
      group = { path, members: [] };
      this.groups.push(group);
      if (isShared) this.open.set(key, group);
    }
    const bytes = Buffer.from(JSON.stringify(found));
    writeFileSync(this.descriptor, bytes);
    group.members.push({ position: this.end, size: bytes.length });
    this.end += bytes.length;
  }
}
