import { spawn } from "node:child_process";
import { vi } from "vitest";
import { beforeExit } from "../../support/index.js";
import { packagePath } from "../../support/index.js";

export interface LocalNode {
  endpoint: string;
  stop(): void;
}

/** Starts a node and waits until it logs its address, which is the first group of `listening`. */
export async function startLocalNode(binary: string, args: readonly string[], listening: RegExp): Promise<LocalNode> {
  const child = spawn(binary, args, { detached: true });
  const stop = beforeExit(() => process.kill(-Number(child.pid), "SIGKILL"));
  let address: string | undefined;
  let log = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (text) => {
      if (address === undefined) log += text;
      address ??= listening.exec(log)?.[1];
    });
  }
  return { endpoint: `http://${await vi.waitUntil(() => address, 60_000)}`, stop };
}

/** Without history, anvil keeps no state of earlier blocks, and cannot trace their transactions. */
export function startAnvil({ history = false } = {}): Promise<LocalNode> {
  const args = ["--host", "127.0.0.1", "--port", "0", "--hardfork", "prague", ...(history ? [] : ["--prune-history"])];
  return startLocalNode(packagePath("node_modules/.bin/anvil"), args, /Listening on (\S+)\s/);
}

export function startGethDev(binary: string, folder: string, ...more: string[]): Promise<LocalNode> {
  const flags = "--dev --http --http.addr=127.0.0.1 --http.port=0 --ipcdisable --nodiscover --nat=none".split(" ");
  return startLocalNode(binary, [...flags, "--datadir", folder, ...more], /HTTP server started\s+endpoint=(\S+) auth=false/);
}
