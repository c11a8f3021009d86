/** Starts geth nodes that talk only to us and to each other. Most live for one fixture, so their start must be cheap. */
import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Genesis } from "../../fixtures/index.js";
import { Child, clientEnvironment, describeOutput, temporaryFolder } from "../../support/index.js";
import { bytesToHex, sha256, wordToAddress } from "../../types/index.js";
import { PASSED } from "../run/results.js";
import { gethGenesis } from "./geth-genesis.js";
import { NodeFault, RpcClient } from "./rpc.js";
import type { Step } from "./script.js";
import type { TestNode } from "./test-node.js";

const LOG_KEPT = 4000;
const LISTENING = /HTTP server started\s+endpoint=(127\.0\.0\.1:\d+) auth=(true|false)/g;

const FLAGS = [
  "--config=node.toml",
  "--override.genesis=genesis.json",
  "--keystore=keystore",
  "--pcscdpath=",
  "--nodiscover",
  "--nat=none",
  "--netrestrict=127.0.0.1/32",
  "--ipcdisable",
  "--authrpc.addr=127.0.0.1",
  "--authrpc.port=0",
  "--authrpc.jwtsecret=jwt.hex",
  "--engine.maxreorgdepth=0",
  "--syncmode=full",
  // Any number of cases can go back to the genesis only if its state is never flattened away.
  "--state.scheme=hash",
  "--snapshot=false",
  "--history.logs.disable",
  "--txpool.nolocals",
];

/**
 * geth spends its first seconds loading the KZG setup on every core that it has. With one core and no garbage
 * collection it answers before that work gets going, and is stopped before it is done.
 */
const SHORT_LIFE = {
  flags: ["--cache=16", "--gogc=-1", "--memorylimit=1024"],
  env: { GOMAXPROCS: "1", GOGC: "off" },
};

export interface NodeSettings {
  binary: string;
  /** `engine` is the authenticated port. `admin` is a plain one for importing and tracing, behind a secret path. */
  api: "engine" | "admin";
  /** Opens the other port too. */
  withAdmin?: boolean;
  /** Lets it have one peer, on loopback. */
  peer?: "listens" | "dials";
  /** Leaves geth's cores, caches and garbage collection as they are in production. */
  isTimed?: boolean;
  seconds: number;
}

export interface GethNode extends TestNode {
  folder: string;
  admin: RpcClient;
}

/** With no data folder geth keeps its database in memory, and with no address it does not listen for peers. */
function configuration(secretPath: string, peer: NodeSettings["peer"]): string {
  return `[Node]
DataDir = ""
HTTPPathPrefix = "${secretPath}"
[Node.P2P]
ListenAddr = "${peer === "listens" ? "127.0.0.1:0" : ""}"
NoDial = ${peer !== "dials"}
BootstrapNodes = []
BootstrapNodesV5 = []
`;
}

/** A point evaluation, even of nonsense, returns only once geth has loaded its KZG setup and its cores are free. */
export function idleStep(): Step {
  const versionedHash = `0x01${bytesToHex(sha256(new Uint8Array(48))).slice(4)}`;
  const call = { to: wordToAddress(10n), data: versionedHash + "00".repeat(160) };
  return { method: "eth_call", params: [call, "latest"], check: () => PASSED };
}

export async function startGethNode(genesis: Genesis, settings: NodeSettings): Promise<GethNode> {
  const genesisText = JSON.stringify(gethGenesis(genesis));
  const folder = temporaryFolder();
  const secret = randomBytes(32);
  const secretPath = `/${randomBytes(16).toString("hex")}`;
  writeFileSync(join(folder.path, "genesis.json"), genesisText);
  writeFileSync(join(folder.path, "jwt.hex"), secret.toString("hex"));
  writeFileSync(join(folder.path, "node.toml"), configuration(secretPath, settings.peer));

  const hasAdmin = settings.api === "admin" || settings.withAdmin || settings.peer;
  const adminFlags = hasAdmin ? ["--http", "--http.addr=127.0.0.1", "--http.port=0", "--http.api=eth,admin,debug"] : [];
  const tuning = settings.isTimed ? { flags: [], env: {} } : SHORT_LIFE;
  // geth reads any of its flags from a GETH_ variable, which could open it to the network.
  const inherited = Object.entries(clientEnvironment(folder.path)).filter(([name]) => !name.startsWith("GETH_"));
  const child = new Child(
    settings.binary,
    [...FLAGS, `--maxpeers=${settings.peer ? 1 : 0}`, ...adminFlags, ...tuning.flags],
    {
      cwd: folder.path,
      stdio: ["ignore", "ignore", "pipe"],
      env: { ...Object.fromEntries(inherited), ...tuning.env },
    },
  );

  let log = "";
  const endpoints = new Map<boolean, string>();
  const listening = new Promise<void>((resolve) => {
    child.process.stderr?.setEncoding("utf8").on("data", (text: string) => {
      log = log.slice(-LOG_KEPT) + text;
      if (endpoints.has(true)) return;
      for (const [, endpoint = "", auth] of log.matchAll(LISTENING)) endpoints.set(auth === "true", endpoint);
      // The authenticated port opens last.
      if (endpoints.has(true)) resolve();
    });
  });
  const postMortem = async () => {
    // A node's connections close a moment before its exit is known, and its last words come a moment after.
    const exit = await Promise.race([child.exit, sleep(200, undefined)]);
    await sleep(20);
    const stderr = log.replace(/^(INFO|WARN) .*\n/gm, "");
    return exit && `the node ${describeOutput({ ...exit, stdout: "", stderr }, "ended")}`;
  };
  const connect = (auth: boolean) =>
    new RpcClient(
      new URL(auth ? "/" : secretPath, `http://${endpoints.get(auth)}`),
      settings.seconds,
      auth ? secret : undefined,
    );

  const exit = await child.watch(Promise.race([listening, child.exit]), settings.seconds);
  const [engine, admin] = [connect(true), connect(false)];
  const stop = async () => {
    engine.close();
    admin.close();
    await child.stop();
    child.process.stderr?.destroy();
    folder.remove();
  };
  if (!exit) return { rpc: settings.api === "engine" ? engine : admin, admin, folder: folder.path, postMortem, stop };
  const cause = await postMortem();
  await stop();
  throw new NodeFault(`before it was ready, ${cause}`, exit.timedOut);
}
