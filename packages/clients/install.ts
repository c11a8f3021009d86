/** Installs pinned clients by package name, each with its own language's package manager. */
import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { Child, InputError, readTextFile, runToEnd, shellLine, withTemporaryFolder } from "../support/index.js";
import { cachedBinary, clientCache, type InstallableClient, isExecutable, PINNED_VERSIONS } from "./catalogue.js";

interface Step {
  command: [string, ...string[]];
  env?: NodeJS.ProcessEnv;
}

interface Recipe {
  /** What the user must have installed. */
  needs: string;
  steps(cache: string, version: string): Step[];
  /** The version that is in the cache, if all of the client is there. */
  installedVersion(cache: string): Promise<string | undefined>;
}

async function printedVersion(binary: string): Promise<string | undefined> {
  const { stdout } = await withTemporaryFolder((folder) => runToEnd(binary, ["--version"], folder, 60));
  return /\d+\.\d+\.\d+/.exec(stdout)?.[0];
}

/** All at one version, so that npm keeps one copy of each. */
const ETHEREUMJS_PACKAGES = ["vm", "evm", "statemanager", "blockchain", "block", "tx", "common", "mpt", "util"].map(
  (name) => `@ethereumjs/${name}`,
);
/** EthereumJS leaves the choice of a KZG library to its user. */
const KZG = { name: "@crate-crypto/node-eth-kzg", version: "0.9.1" };

const RECIPES: Record<InstallableClient, Recipe> = {
  geth: {
    needs: "Go",
    steps(cache, version) {
      const packages = ["evm", "geth"].map((name) => `github.com/ethereum/go-ethereum/cmd/${name}@v${version}`);
      return [{ command: ["go", "install", ...packages], env: { GOBIN: join(cache, "bin") } }];
    },
    async installedVersion() {
      const [tool, node] = await Promise.all([cachedBinary("geth"), cachedBinary("geth", "node")].map(printedVersion));
      return tool === node ? tool : undefined;
    },
  },
  revme: {
    needs: "Rust and Cargo",
    steps: (cache, version) => [
      { command: ["cargo", "install", "revme", "--version", version, "--locked", "--force", "--root", cache] },
    ],
    // revme has no version flag, so Cargo's record is asked.
    async installedVersion(cache) {
      const record = join(cache, ".crates.toml");
      if (!existsSync(record) || !isExecutable(cachedBinary("revme"))) return undefined;
      return /^"revme (\S+)/m.exec(readTextFile(record))?.[1];
    },
  },
  eels: {
    needs: "Python 3.11 or later",
    steps: (cache, version) => [
      { command: ["python3", "-m", "venv", "--clear", join(cache, "eels")] },
      { command: [join(cache, "eels/bin/python"), "-m", "pip", "install", `ethereum-execution==${version}`] },
    ],
    // The tool takes a second to print its version; pip's record does not.
    async installedVersion(cache) {
      if (!isExecutable(cachedBinary("eels")) || !isExecutable(join(cache, "eels/bin/python"))) return undefined;
      const library = join(cache, "eels/lib");
      const records = readdirSync(library).flatMap((python) => readdirSync(join(library, python, "site-packages")));
      return /^ethereum_execution-(.+)\.dist-info$/m.exec(records.join("\n"))?.[1];
    },
  },
  ethereumjs: {
    needs: "npm",
    steps(_cache, version) {
      const packages = [...ETHEREUMJS_PACKAGES.map((name) => `${name}@${version}`), `${KZG.name}@${KZG.version}`];
      const flags = [
        "--prefix",
        cachedBinary("ethereumjs"),
        "--save-exact",
        "--ignore-scripts",
        "--no-audit",
        "--no-fund",
      ];
      return [{ command: ["npm", "install", ...flags, ...packages] }];
    },
    async installedVersion() {
      const manifestOf = (name: string) => join(cachedBinary("ethereumjs"), "node_modules", name, "package.json");
      if (![...ETHEREUMJS_PACKAGES, KZG.name].map(manifestOf).every(existsSync)) return undefined;
      return /"version": *"([^"]+)"/.exec(readTextFile(manifestOf("@ethereumjs/vm")))?.[1];
    },
  },
};

export function installedVersion(client: InstallableClient): Promise<string | undefined> {
  return RECIPES[client].installedVersion(clientCache());
}

/** Installs the pinned version unless it is there already, and returns whether it did. The tools' output is shown. */
export async function installClient(client: InstallableClient, force = false): Promise<boolean> {
  const version = PINNED_VERSIONS[client];
  if (!force && (await installedVersion(client)) === version) return false;
  const cache = clientCache();
  const { needs, steps } = RECIPES[client];
  mkdirSync(cache, { recursive: true });
  for (const { command, env } of steps(cache, version)) {
    console.error(`$ ${shellLine(command)}`);
    const [tool, ...args] = command;
    const { fault, code } = await withTemporaryFolder(
      (TMPDIR) => new Child(tool, args, { stdio: ["ignore", 2, 2], env: { ...process.env, TMPDIR, ...env } }).exit,
    );
    if (code !== 0) {
      throw new InputError(
        `cannot install ${client}, which needs ${needs}: ${tool} ${fault ?? `exited with code ${code}`}`,
      );
    }
  }
  if ((await installedVersion(client)) !== version) {
    throw new InputError(`cannot install ${client}: the installer succeeded, but ${cache} does not hold ${version}`);
  }
  return true;
}
