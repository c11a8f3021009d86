/** Sample fixtures, and a folder in which the built `consume` runs on them. */
import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll } from "vitest";
import { type BlockchainFixture, type EngineFixture, type StateFixture } from "../../fixtures/index.js";
import { packagePath } from "../../support/index.js";
import type { RunReport } from "../run/results.js";

interface Samples {
  state: StateFixture;
  blockchain: BlockchainFixture;
  engine: EngineFixture;
}

export const testdata = (name: string) => packagePath("packages/consume/testdata", name);

/** Two Shanghai tests: `load` runs SSTORE(1, SLOAD(0) + 1), and `rejected` has too little gas. */
export function samples<Format extends keyof Samples>(format: Format): Record<"load" | "rejected", Samples[Format]> {
  return JSON.parse(readFileSync(testdata(`${format}.json`), "utf8"));
}

/** A copy with every match in its JSON text replaced. */
export function edited<T>(fixture: T, from: string | RegExp, to: string): T {
  const text = JSON.stringify(fixture);
  const changed = text.replaceAll(from, to);
  if (changed === text) throw new Error(`${from} is not in the fixture`);
  return JSON.parse(changed);
}

export const OTHER_HASH = `0x${"11".repeat(32)}`;

const home = mkdtempSync(join(tmpdir(), "evmfill-test-"));
afterAll(() => rmSync(home, { recursive: true, force: true, maxRetries: 5 }));

export class Workspace {
  readonly root = mkdtempSync(join(home, "w-"));
  private readonly temporary = join(this.root, "tmp");
  private readonly launch = { cwd: this.root, env: { ...process.env, TMPDIR: this.temporary } };

  /** Objects are written as JSON. */
  constructor(files: Record<string, object | string> = {}) {
    mkdirSync(this.temporary);
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  /** Every file is executable, so that a script can play a client. */
  write(name: string, content: object | string): string {
    const path = join(this.root, name);
    mkdirSync(dirname(path), { recursive: true });
    const isRaw = typeof content === "string" || content instanceof Uint8Array;
    writeFileSync(path, isRaw ? content : JSON.stringify(content, null, 2), { mode: 0o755 });
    return path;
  }

  read(name: string): string {
    return readFileSync(join(this.root, name), "utf8");
  }

  /** What `consume` has left in its temporary folder. */
  leftovers(): string[] {
    return readdirSync(this.temporary);
  }

  start(...args: string[]) {
    return spawn(process.execPath, [packagePath("bin/consume.js"), ...args], this.launch);
  }

  /** The command line is split at spaces; further arguments are passed as they are. */
  consume(commandLine: string, ...more: string[]) {
    const args = [packagePath("bin/consume.js"), ...commandLine.split(" "), ...more, "--json", "report.out"];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { ...this.launch, encoding: "utf8" });
    const report = (): RunReport => JSON.parse(this.read("report.out"));
    return {
      status,
      stdout,
      stderr,
      report,
      lastLine: stdout.trimEnd().split("\n").at(-1),
      /** Each id's status, followed by its message. */
      outcomes: () =>
        Object.fromEntries(report().results.map(({ id, status, message }) => [id, message ? `${status}: ${message}` : status])),
    };
  }
}
