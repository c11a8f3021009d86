/** Tells which client a binary is, from what it prints and never from its name. */
import { findBinary, notFoundMessage } from "../../clients/index.js";
import { describeOutput, type Output, runToEnd, withTemporaryFolder } from "../../support/index.js";
import type { ClientInfo } from "../run/results.js";
import type { Adapter } from "./adapter.js";
import { besu } from "./besu.js";
import { eels } from "./eels.js";
import { evmone } from "./evmone.js";
import { geth } from "./geth.js";
import { nethtest } from "./nethtest.js";
import { revme } from "./revme.js";

/** A JVM on a busy machine needs this long, whatever the limit for a case is. */
const PROBE_SECONDS = { least: 5, most: 30 };
const KNOWN = "geth's evm, revme, ethereum-spec-evm, evmone, Besu's evmtool or nethtest";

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
  const line = (pattern: RegExp) => pattern.exec(output.text)?.[0].trim();

  let version = line(/^evm(\.exe)? version\b.*/m);
  if (version) return { kind: "geth", adapter: geth, version };
  version = line(/^ethereum-spec-evm \S+/m);
  if (version) return { kind: "eels", adapter: eels, version };
  version = line(/^Besu evm .*/im);
  if (version) return { kind: "besu", adapter: besu((await probe("block-test", "--help")).text), version };
  version = line(/^evmone\b.*/m);
  if (version) return { kind: "evmone", adapter: evmone(binary, version.split(" ")[0] ?? ""), version };
  if (line(/^geth(\.exe)? version\b/m)) return 'is the geth node; "consume direct" needs geth\'s evm binary';

  const help = (await probe("--help")).text;
  version = line(/^\d+\.\d+\.\d+(-[\w.]+)?(\+[0-9a-f]{40})?\s*$/m);
  if (version) return { kind: "nethtest", adapter: nethtest(help), version };
  if (/\bstatetest\b/.test(help) && /\b(blockchaintest|stest)\b/.test(help)) return { kind: "revme", adapter: revme };
  return `is not ${KNOWN}; asked for its version, it ${describeOutput(output, "printed")}`;
}

/** A client that is missing or unknown is still returned, with a `fault` that will fail its cases. */
export async function recogniseClient(bin: string, caseSeconds: number): Promise<DirectClient> {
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
