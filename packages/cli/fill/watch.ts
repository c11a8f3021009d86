/** `fill --watch`: refills the test files that a change touches, and keeps the fixtures of the rest. */
import { fork } from "node:child_process";
import { once } from "node:events";
import { readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { FillResult } from "../../fill/runner/fill.js";
import { fileOfId } from "../../fill/runner/selection.js";
import { isTestFile } from "../../fill/runner/test-files.js";
import { checkDestination, destinationOf, INDEX_PATH } from "../../fixtures/index.js";
import { configFileIn, DEFAULT_FILLER_PATH, projectRoot } from "../../project/index.js";
import { beforeExit, packagePath, paint, UsageError } from "../../support/index.js";
import type { FillFlags } from "./fill-flags.js";

/** Polling works alike on every system and in containers, and whichever way an editor saves. */
const POLL_MS = 200;
const CONTRACT = /\.(fe|sw)$/;
const SOURCE = /\.(m?[jt]s|ya?ml|fe|sw)$|Filler\.json$/i;

export type RoundOutcome = FillResult | { readonly error: string; readonly name: string };

function changeTime(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? Number.NaN;
}

function* sourcesBelow(path: string): Generator<string> {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return yield path;
  for (const entry of readdirSync(path, { withFileTypes: true })) {
    if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
    if (entry.isDirectory()) yield* sourcesBelow(join(path, entry.name));
    else if (SOURCE.test(entry.name)) yield join(path, entry.name);
  }
}

async function runRound(flags: FillFlags): Promise<RoundOutcome> {
  const child = fork(packagePath("dist/watch-round.js"), { serialization: "advanced" });
  const release = beforeExit(() => child.kill());
  let outcome: RoundOutcome = { error: "the fill died", name: "Error" };
  child.on("message", (message: RoundOutcome) => {
    outcome = message;
  });
  child.send(flags);
  await once(child, "close");
  release();
  return outcome;
}

class Watcher {
  /** For each test file that last filled without a failure, the files it depends on. */
  readonly #filled = new Map<string, readonly string[]>();
  readonly #dependencies = new Set<string>();
  readonly #root = projectRoot();
  #testsFolder = join(this.#root, DEFAULT_FILLER_PATH);

  constructor(private readonly flags: FillFlags) {}

  async run(): Promise<never> {
    const destination = destinationOf(this.flags.output, this.flags.clean === true, this.#root);
    checkDestination(destination);
    const index = join(destination.folder, INDEX_PATH);
    for (let isFirst = true; ; isFirst = false) {
      // Only what is true of the latest run should be in sight. It does nothing unless the output is a terminal.
      if (!isFirst) console.clear();
      const [startedAt, before] = [Date.now(), this.#snapshot()];
      const outcome = await runRound({ ...this.flags, clean: true, upToDate: [...this.#filled.keys()] });
      if (!("error" in outcome)) this.#learn(outcome);
      else if (isFirst && outcome.name === "UsageError") throw new UsageError(outcome.error);
      else console.error(`error: ${outcome.error}`);
      // A dependency that this round brought to light may have changed during it.
      for (const [path, time] of this.#snapshot()) if (!before.has(path) && time < startedAt) before.set(path, time);
      const indexTime = changeTime(index);
      console.error(paint("dim", "Watching for changes. Press Ctrl-C to stop.", process.stderr));
      this.#forget(await this.#nextChanges(before));
      if (changeTime(index) !== indexTime) this.#filled.clear();
    }
  }

  #learn({ sources, failedFiles, stoppedEarly, written, testsFolder }: FillResult): void {
    this.#testsFolder = testsFolder;
    for (const [id, paths] of sources) {
      for (const path of paths) this.#dependencies.add(resolve(path));
      if (written && !stoppedEarly && !failedFiles.has(id))
        this.#filled.set(
          id,
          paths.map((path) => resolve(path)),
        );
    }
  }

  #forget(changed: readonly string[]): void {
    // A file that no test imports, such as a contract's source, may be read by any of them.
    const isAnyones = (path: string) => !this.#dependencies.has(path) && !isTestFile(path);
    if (changed.some((path) => isAnyones(path) || path === configFileIn(this.#root))) this.#filled.clear();
    for (const [id, paths] of this.#filled) if (paths.some((path) => changed.includes(path))) this.#filled.delete(id);
  }

  #snapshot(): Map<string, number> {
    const config = configFileIn(this.#root);
    const named = this.flags.paths?.flatMap((path) => [...sourcesBelow(resolve(fileOfId(path)))]) ?? [];
    const amongTests = [...sourcesBelow(this.#testsFolder)].filter((path) => named.length === 0 || CONTRACT.test(path));
    const paths = [...named, ...amongTests, ...this.#dependencies];
    const times = [...new Set(config ? [config, ...paths] : paths)].map((path) => [path, changeTime(path)] as const);
    return new Map(times.filter(([, time]) => !Number.isNaN(time)));
  }

  async #nextChanges(before: ReadonlyMap<string, number>): Promise<string[]> {
    for (;;) {
      await sleep(POLL_MS);
      const now = this.#snapshot();
      const changed = [...new Set([...before.keys(), ...now.keys()])].filter(
        (path) => before.get(path) !== now.get(path),
      );
      if (changed.length > 0) return changed;
    }
  }
}

/** Runs until it is interrupted. */
export function watch(flags: FillFlags): Promise<never> {
  return new Watcher(flags).run();
}
