import { once } from "node:events";
import { existsSync } from "node:fs";
import { createInterface } from "node:readline";
import { findBinary } from "../packages/clients/index.js";
import { InputError, packagePath } from "../packages/support/index.js";
import type { Kind } from "./cases.js";
import { MeteredProcess, type Usage } from "./meter.js";

/** A client gave a wrong result, or none. */
export class ClientFailure extends Error {}

export interface Client {
  /** Set where repeating every case would take minutes. */
  readonly isSlow?: boolean;
  /** Runs every fixture of the files, and throws a `ClientFailure` unless all pass. */
  run(kind: Kind, paths: readonly string[]): Promise<Usage>;
  /** The next run starts a new process. */
  stop(): void;
}

const SAMPLE_INTERVAL_MS = 2;
const KEPT_ERROR_OUTPUT = 500;

function keepTail(...streams: NodeJS.ReadableStream[]): () => string {
  let tail = "";
  for (const stream of streams) {
    stream.on("data", (chunk) => {
      tail = (tail + chunk).slice(-KEPT_ERROR_OUTPUT);
    });
  }
  return () => tail.trim();
}

/** A process that stays up, takes a file name a line, and answers each with an indented JSON list of results. */
class BatchSession extends MeteredProcess {
  private readonly lines = createInterface({ input: this.child.stdout })[Symbol.asyncIterator]();
  private readonly errorOutput = keepTail(this.child.stderr);

  async run(paths: readonly string[]): Promise<Usage> {
    this.startLap();
    this.child.stdin.write(paths.map((path) => `${path}\n`).join(""));
    const failures: string[] = [];
    for (const path of paths) {
      const results = await this.readResults();
      if (results.length === 0) failures.push(`${path}: no result`);
      for (const { pass, error } of results) if (!pass) failures.push(error ?? "failed");
    }
    const usage = this.endLap();
    if (failures.length > 0) throw new ClientFailure(failures[0]);
    return usage;
  }

  private async readResults(): Promise<{ pass: boolean; error?: string }[]> {
    for (let text = ""; ; ) {
      const line = await this.lines.next();
      if (line.done) throw new ClientFailure(`the client exited: ${this.errorOutput()}`);
      text += line.value;
      if (/^(]|\[]|null)$/.test(line.value)) return JSON.parse(text) ?? [];
    }
  }
}

function batchClient(command: (kind: Kind) => string[]): Client {
  const sessions = new Map<string, BatchSession>();
  const stop = () => {
    for (const { child } of sessions.values()) child.stdin.end();
    sessions.clear();
  };
  return {
    stop,
    async run(kind, paths) {
      const key = command(kind).join(" ");
      const session = sessions.get(key) ?? new BatchSession(command(kind));
      sessions.set(key, session);
      return session.run(paths).catch((error) => {
        stop();
        throw error;
      });
    },
  };
}

/** A program that is started for each run, and tells the result by its exit code. */
function oneShotClient(command: (kind: Kind) => string[]): Client {
  return {
    stop() {},
    async run(kind, paths) {
      const metered = new MeteredProcess([...command(kind), ...paths]);
      const output = keepTail(metered.child.stdout, metered.child.stderr);
      const sampler = setInterval(() => metered.sample(), SAMPLE_INTERVAL_MS);
      const [exitCode] = await once(metered.child, "close").finally(() => clearInterval(sampler));
      if (exitCode !== 0) throw new ClientFailure(output());
      return metered.endLap();
    },
  };
}

function binary(name: string, given: string | undefined): string {
  const path = findBinary(given ?? name);
  if (path && existsSync(path)) return path;
  throw new InputError(`cannot find ${given ?? name}. Run \`evmfill clients install\`, or give --${name}-bin.`);
}

function ownScript(name: string, ...args: string[]): Client {
  return batchClient(() => [process.execPath, packagePath("scripts/run.mjs"), packagePath("bench", name), ...args]);
}

export interface BinaryPaths {
  readonly evmBin?: string;
  readonly revmeBin?: string;
}

export const CLIENTS = {
  evmfill: () => ownScript("evmfill.ts", "auto"),
  interpreter: () => ({ ...ownScript("evmfill.ts", "off"), isSlow: true }),
  geth({ evmBin }: BinaryPaths) {
    const evm = binary("evm", evmBin);
    return batchClient((kind) => [evm, "--verbosity=0", kind === "state" ? "statetest" : "blocktest"]);
  },
  revme({ revmeBin }: BinaryPaths) {
    const revme = binary("revme", revmeBin);
    const commands = { state: ["statetest", "--single-thread"], blockchain: ["blockchaintest"] };
    return oneShotClient((kind) => [revme, ...commands[kind], "--omit-progress"]);
  },
  ethereumjs: () => ({ ...ownScript("ethereumjs.ts"), isSlow: true }),
} satisfies Record<string, (paths: BinaryPaths) => Client>;

export type ClientName = keyof typeof CLIENTS;
