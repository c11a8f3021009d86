/** The clients that `evmfill clients` can install, and where their binaries are. */
import { accessSync, constants, statSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { cacheFolder } from "../support/index.js";

export const PINNED_VERSIONS = { geth: "1.17.11", revme: "43.0.3", eels: "2.20.0", ethereumjs: "10.1.3" } as const;

export type InstallableClient = keyof typeof PINNED_VERSIONS;

/** What a client is wanted for: its test runner and t8n, or its full node. Only geth has two binaries. */
type Role = "tool" | "node";

export function isInstallable(name: string): name is InstallableClient {
  return Object.hasOwn(PINNED_VERSIONS, name);
}

export function clientCache(): string {
  return cacheFolder("clients");
}

function binaryName(name: string, role: Role): string {
  if (name === "geth" && role === "tool") return "evm";
  return name === "eels" ? "ethereum-spec-evm" : name;
}

/** For EthereumJS, which is a library, this is the folder of its packages. */
export function cachedBinary(name: string, role: Role = "tool"): string {
  if (name === "ethereumjs") return join(clientCache(), name);
  const binary = binaryName(name, role);
  return join(clientCache(), binary === "ethereum-spec-evm" ? "eels/bin" : "bin", binary);
}

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The binary that `--bin` means: a path, or a name to find in the client cache, on PATH or in the current folder. */
export function findBinary(name: string, role: Role = "tool"): string | undefined {
  if (/[/\\]/.test(name)) return resolve(name);
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const onPath = folders.map((folder) => resolve(folder, binaryName(name, role)));
  return [cachedBinary(name, role), ...onPath, resolve(name)].find(isExecutable);
}

export function notFoundMessage(name: string): string {
  const advice = isInstallable(name) ? `; run "evmfill clients install ${name}"` : "";
  return `${name} was not found in the client cache or on PATH${advice}`;
}
