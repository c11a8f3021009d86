/** `consume engine`, `rlp` and `sync`. */

import { findBinary, notFoundMessage } from "../../clients/index.js";
import { withFixtureFiles } from "../../fixtures/index.js";
import {
  describeOutput,
  InputError,
  packageVersion,
  readTextFile,
  runToEnd,
  withTemporaryFolder,
} from "../../support/index.js";
import { hexToBytes } from "../../types/index.js";
import { benchmarkGas } from "../cases/benchmarks.js";
import { type BlockchainCase, type EngineCase, filesOfFormats, type SyncCase } from "../cases/cases.js";
import { runOnVm } from "../direct/run-on-vm.js";
import type { RunOptions } from "../run/options.js";
import type { ClientInfo, RunReport } from "../run/results.js";
import { engineScript } from "./engine-script.js";
import { type GethNode, idleStep, type NodeSettings, startGethNode } from "./geth-node.js";
import { traceOnNode } from "./node-trace.js";
import { rewindStep, rlpScript } from "./rlp-script.js";
import { NodeFault, parseRpcUrl, RpcClient } from "./rpc.js";
import { type NodeDriver, runOnNodes } from "./run-on-nodes.js";
import { runScript } from "./script.js";
import { syncScript } from "./sync-script.js";
import type { TestNode } from "./test-node.js";

type Protocol<Node extends TestNode> = Pick<NodeDriver<Node>, "command" | "formats" | "script">;

const ENGINE: Protocol<TestNode> = {
  command: "engine",
  formats: ["blockchain_test_engine", "blockchain_test_engine_x"],
  script: (found, genesis, node, reasons) => engineScript(found as EngineCase, genesis, node, reasons),
};

const RLP: Protocol<GethNode> = {
  command: "rlp",
  formats: ["blockchain_test"],
  script: (found, genesis, node, reasons, isReused) => [
    ...(isReused ? [rewindStep()] : []),
    ...rlpScript(found as BlockchainCase, genesis, node, reasons),
  ],
};

async function recogniseGeth(
  bin: string,
  seconds: number,
): Promise<{ binary: string; version?: string; fault?: string }> {
  const binary = findBinary(bin, "node");
  if (binary === undefined) return { binary: bin, fault: notFoundMessage(bin) };
  const output = await withTemporaryFolder((folder) => runToEnd(binary, ["--version"], folder, Math.max(seconds, 5)));
  const version = /^geth(\.exe)? version\b.*/m.exec(output.stdout)?.[0];
  const answer = describeOutput(output, "printed");
  return {
    binary,
    version,
    fault: version ? undefined : `${bin} is not a geth node; asked for its version, it ${answer}`,
  };
}

async function runOnGeth(protocol: Protocol<GethNode>, bin: string, options: RunOptions): Promise<RunReport> {
  const seconds = options.timeout;
  const { binary, version, fault } = await recogniseGeth(bin, seconds);
  const settings: NodeSettings = { binary, seconds, api: protocol.command === "engine" ? "engine" : "admin" };
  const driver: NodeDriver<GethNode> = {
    ...protocol,
    client: { name: "geth", kind: "geth", version, bin },
    async start(genesis, found) {
      if (fault) throw new NodeFault(fault);
      return startGethNode(genesis, { ...settings, isTimed: benchmarkGas(found) !== undefined });
    },
    script: (found, ...rest) => [
      ...(benchmarkGas(found) === undefined ? [] : [idleStep()]),
      ...protocol.script(found, ...rest),
    ],
    async trace(found, genesis, reasons, folder) {
      const node = await startGethNode(genesis, { ...settings, withAdmin: true });
      try {
        await runScript(found, protocol.script(found, genesis, node, reasons, false), node, seconds);
        return await traceOnNode(found, genesis, node, folder);
      } finally {
        await node.stop();
      }
    },
  };
  return runOnNodes(driver, options);
}

export function consumeEngine(bin: string, options: RunOptions): Promise<RunReport> {
  if (bin !== "builtin") return runOnGeth(ENGINE, bin, options);
  const { formats } = ENGINE;
  const selection = { ...options.selection, formats };
  return withFixtureFiles(
    options.input,
    (files) => runOnVm(filesOfFormats(files, formats), selection, options, "engine"),
    selection,
  );
}

export function consumeRlp(bin: string, options: RunOptions): Promise<RunReport> {
  return runOnGeth(RLP, bin, options);
}

export async function consumeSync(bin: string, options: RunOptions): Promise<RunReport> {
  const seconds = options.timeout;
  const { binary, version, fault } = await recogniseGeth(bin, seconds);
  const settings: NodeSettings = { binary, seconds, api: "engine", peer: "listens" };
  const driver: NodeDriver<GethNode> = {
    command: "sync",
    formats: ["blockchain_test_sync"],
    client: { name: "geth", kind: "geth", version, bin },
    async start(genesis) {
      if (fault) throw new NodeFault(fault);
      return startGethNode(genesis, settings);
    },
    script: (found, genesis, node, reasons) => syncScript(found as SyncCase, genesis, node, reasons, settings),
  };
  return runOnNodes(driver, options);
}

interface RunningNode {
  url: string;
  /** The path of the secret's file, or its 64 hex digits. */
  jwtSecret: string;
}

const SECRET = /^(?:0x)?([0-9a-f]{64})$/i;

function readSecret(given: string): Uint8Array {
  // A mistyped secret must not be echoed as the name of a missing file.
  const isLiteral = /^(0x)?[0-9a-f]{20,}$/i.test(given);
  const digits = SECRET.exec(isLiteral ? given : readTextFile(given).trim())?.[1];
  if (digits === undefined) throw new InputError("--jwt-secret: expected 32 bytes of hex, or a file that holds them");
  return hexToBytes(`0x${digits}`);
}

async function askName(rpc: RpcClient): Promise<ClientInfo> {
  try {
    const us = { code: "XX", name: "evmfill", version: packageVersion(), commit: "0x00000000" };
    const { code, name, version } = Object(Object(await rpc.call("engine_getClientVersionV1", us))[0]);
    const kind = code === "GE" ? "geth" : (/[a-z][\w-]*/.exec(String(name ?? "").toLowerCase())?.[0] ?? "node");
    return { name: kind, kind, version: name && `${name} ${version}` };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The method is optional, and a node that is down fails each case with the cause.
    return { name: "node", kind: "node" };
  }
}

/** Uses a node that somebody else has started. Only the cases that have its genesis can pass. */
export async function consumeEngineAt({ url, jwtSecret }: RunningNode, options: RunOptions): Promise<RunReport> {
  const endpoint = parseRpcUrl(url, "--engine-url");
  const rpc = new RpcClient(endpoint, options.timeout, readSecret(jwtSecret));
  const node: TestNode = { rpc, postMortem: async () => undefined, stop: async () => {} };
  // Reports get passed around, so they hold no secret.
  const extraFlags = ["--engine-url", endpoint.origin, "--jwt-secret", SECRET.test(jwtSecret) ? "SECRET" : jwtSecret];
  try {
    const driver = { ...ENGINE, client: await askName(rpc), extraFlags, start: async () => node };
    return await runOnNodes(driver, { ...options, workers: 1 });
  } finally {
    rpc.close();
  }
}
