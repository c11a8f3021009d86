/** A user's project in a temporary folder, and the built commands run in it. */
import { type ChildProcess, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, vi } from "vitest";
import { packagePath } from "../../support/index.js";
import { filesBelow } from "../../fixtures/index.js";

const IMPORTS = 'import { Op, blockchainTest, stateTest } from "evmfill";\n';

/** The source of a test function that stores `value` and expects `expected`. */
export function storing(value: string | number, expected = value, before = ""): string {
  return `(context) => { const { pre, n } = { ...context }; ${before}
    const to = pre.deployContract({ code: Op.SSTORE(0, ${value}) });
    return { tx: { sender: pre.fundEoa(), to }, post: { [to]: { storage: { 0: ${expected} } } } }; }`;
}

export class Running {
  stdout = "";
  stderr = "";
  readonly ended: Promise<Running>;
  status: number | null = null;

  constructor(readonly child: ChildProcess) {
    child.stdout?.on("data", (text) => (this.stdout += text));
    child.stderr?.on("data", (text) => (this.stderr += text));
    this.ended = new Promise((resolve) => child.on("close", (status) => resolve(Object.assign(this, { status }))));
  }

  get lastLine(): string {
    return this.stdout.trimEnd().split("\n").at(-1) ?? "";
  }

  /** Waits until standard error has shown a text so many times. */
  async shows(text: string, times = 1): Promise<void> {
    await vi.waitUntil(() => this.stderr.split(text).length > times, { timeout: 100_000, interval: 20 });
  }
}

const home = realpathSync(mkdtempSync(join(tmpdir(), "evmfill-test-")));
const children: ChildProcess[] = [];
afterAll(() => {
  for (const child of children) child.kill("SIGKILL");
  rmSync(home, { recursive: true, force: true, maxRetries: 5 });
});

export class Sandbox {
  readonly root = mkdtempSync(join(home, "project-"));

  /** A test file gets its imports on line 1. */
  constructor(files: Record<string, string> = {}) {
    for (const [name, text] of Object.entries(files)) this.write(name, text);
  }

  path(name: string): string {
    return join(this.root, name);
  }

  write(name: string, text: string): void {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), name.endsWith(".test.ts") ? IMPORTS + text : text);
  }

  json(name: string) {
    return JSON.parse(readFileSync(this.path(name), "utf8"));
  }

  /** Every file of an output folder, without the time of the index. */
  contents(folder: string): Record<string, string> {
    const read = (name: string) => readFileSync(this.path(join(folder, name)), "utf8").replace(/"created_at".*/, "");
    return Object.fromEntries(filesBelow(this.path(folder)).map((name) => [name, read(name)]));
  }

  spawn(program: string, args: readonly string[], env: NodeJS.ProcessEnv = {}): Running {
    const child = spawn(program, args, { cwd: this.root, env: { ...process.env, ...env } });
    children.push(child);
    return new Running(child);
  }

  /** A command line is split at spaces; further arguments are passed as they are. */
  start(commandLine: string, ...more: string[]): Running {
    const [command, ...args] = commandLine.split(" ");
    return this.spawn(process.execPath, [packagePath(`bin/${command}.js`), ...args, ...more]);
  }

  run(commandLine: string, ...more: string[]): Promise<Running> {
    return this.start(commandLine, ...more).ended;
  }
}
