/** Runs a failed case again, on the client and on our VM, and compares the traces. */
import { copyFileSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileLines, InputError, withTemporaryFolder } from "../../support/index.js";
import { bytesToHex, sha256 } from "../../types/index.js";
import type { Case } from "../cases/cases.js";
import type { DirectCase } from "../direct/batch.js";
import { traceOnVm } from "../direct/vm-worker.js";
import type { RunOptions } from "../run/options.js";
import type { ClientInfo, Divergence } from "../run/results.js";
import { findDivergence } from "./divergence.js";
import { stepsOf } from "./steps.js";

export interface ClientTrace {
  /** The file that holds the client's trace. */
  path: string;
  isCut: boolean;
  /** The case in a format that our VM runs. */
  reference: DirectCase;
}

/** Ids are long and hold any character, so the folder's name is a readable part and a hash. */
function dump(root: string, client: ClientInfo, found: Case, traces: Record<string, string>): void {
  const digest = bytesToHex(sha256(`${found.file}\n${found.id}`)).slice(2, 10);
  const readable = `${client.name}-${found.id.split("::").at(-1)}`.replace(/[^\w-]+/g, "_").slice(0, 100);
  const folder = join(root, `${readable}-${digest}`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "fixture.json"), JSON.stringify({ [found.id]: found.fixture }, null, 4));
  for (const [name, path] of Object.entries(traces)) if (existsSync(path)) copyFileSync(path, join(folder, name));
}

export function traceFailure(
  client: ClientInfo,
  found: Case,
  { timeout, dumpDir }: RunOptions,
  traceOnClient: (folder: string) => Promise<ClientTrace>,
): Promise<Divergence> {
  return withTemporaryFolder(async (folder) => {
    try {
      const theirs = await traceOnClient(folder);
      const path = join(folder, "builtin.jsonl");
      writeFileSync(path, "");
      const outcome = await traceOnVm(theirs.reference, path, timeout);
      if (dumpDir !== undefined) dump(dumpDir, client, found, { "client.jsonl": theirs.path, "builtin.jsonl": path });
      const divergence = findDivergence(
        { steps: stepsOf(fileLines(path)), isCut: outcome === undefined },
        { name: client.name, steps: stepsOf(fileLines(theirs.path)), isCut: theirs.isCut },
      );
      if (outcome?.status !== "failed") return divergence;
      const note = `The built-in VM fails this case too, so suspect the fixture: ${outcome.message}`;
      return { ...divergence, summary: `${divergence.summary}. ${note}` };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { summary: `no trace could be taken: ${error.message}`, lines: [] };
    }
  });
}
