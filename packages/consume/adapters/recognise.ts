/** Tells which client a binary is, from what it prints and never from its name. */
import { clientOfVersion, findBinary, notFoundMessage } from "../../clients/index.js";
import { describeOutput, type Output, runToEnd, withTemporaryFolder } from "../../support/index.js";
import type { ClientInfo } from "../run/results.js";
import type { Adapter } from "./adapter.js";
import { besu } from "./besu.js";
import { eels } from "./eels.js";
import { erigon } from "./erigon.js";
import { installedEthereumjs } from "./ethereumjs/adapter.js";
import { ethrex } from "./ethrex.js";
import { evmone } from "./evmone.js";
import { geth } from "./geth.js";
import { nethtest } from "./nethtest.js";
import { reth } from "./reth.js";
import { revme } from "./revme.js";

/** A JVM on a busy machine needs this long, whatever the limit for a case is. */
const PROBE_SECONDS = { least: 5, most: 30 };
const KNOWN =
  "geth's evm, revme, ethereum-spec-evm, evmone, or a test runner of Besu, Nethermind, Erigon, reth or ethrex";

export interface DirectClient extends ClientInfo {
  binary: string;
  adapter: Adapter;
  /** Why it can run nothing. */
  fault?: string;
}

type Probe = (...args: string[]) => Promise<Output & { text: string }>;
type Recognised = Pick<DirectClient, "kind" | "adapter" | "version">;

async function recognise(binary: string, probe: Probe): Promise<Recognised | string> {
  const output = await probe("--version");
  if (output.fault) return describeOutput(output, "");
  if (/^geth(\.exe)? version\b/m.test(output.text))
    return 'is the geth node; "consume direct" needs geth\'s evm binary';
  const help = async (...command: string[]) => (await probe(...command, "--help")).text;
  const { client, version = "" } = clientOfVersion(output.text) ?? {};
  const as = (kind: string, adapter: Adapter) => ({ kind, adapter, version });
  switch (client) {
    case "geth":
    case "erigon": {
      const blockTestHelp = await help("blocktest");
      // A build of Erigon may lack its version number, but only Erigon has this flag.
      if (client === "geth" && !blockTestHelp.includes("--jsonout")) return as(client, geth(blockTestHelp));
      return as("erigon", erigon(await help(), blockTestHelp));
    }
    case "eels":
      return as(client, eels);
    case "besu":
      return as(client, besu(await help(), await help("block-test")));
    case "evmone":
      return as(client, evmone(binary, version, await help()));
    case "nethtest":
      return as(client, nethtest(await help()));
    case "reth":
      return (await help()).includes("blocktest") ? as(client, reth) : "is a build of reth's runner without blocktest";
    case "ethrex":
      return as(client, ethrex(binary, version.split(" ")[0] ?? ""));
  }
  const usage = await help();
  if (/\bstatetest\b/.test(usage) && /\b(blockchaintest|stest)\b/.test(usage)) return { kind: "revme", adapter: revme };
  return `is not ${KNOWN}; asked for its version, it ${describeOutput(output, "printed")}`;
}

/** EthereumJS is a library, so there is no binary to ask. */
async function recogniseEthereumjs(): Promise<DirectClient> {
  const name = "ethereumjs";
  const found = (await installedEthereumjs()) ?? { adapter: {}, fault: notFoundMessage(name) };
  return { name, kind: name, bin: name, binary: process.execPath, ...found };
}

/** A client that is missing or unknown is still returned, with a `fault` that will fail its cases. */
export async function recogniseClient(bin: string, caseSeconds: number): Promise<DirectClient> {
  if (bin === "ethereumjs") return recogniseEthereumjs();
  const binary = findBinary(bin);
  const broken = { name: bin, kind: "unknown", bin, binary: binary ?? bin, adapter: {} };
  if (binary === undefined) return { ...broken, fault: notFoundMessage(bin) };
  const seconds = Math.min(Math.max(caseSeconds, PROBE_SECONDS.least), PROBE_SECONDS.most);
  const found = await withTemporaryFolder((folder) =>
    recognise(binary, async (...args) => {
      const output = await runToEnd(binary, args, folder, seconds);
      return { ...output, text: `${output.stdout}\n${output.stderr}` };
    }),
  );
  return typeof found === "string"
    ? { ...broken, fault: `${bin} ${found}` }
    : { ...found, name: found.kind, bin, binary };
}
