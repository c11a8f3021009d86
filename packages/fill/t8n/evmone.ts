/** `evmone t8n` reads and writes files only, and takes transactions as JSON with their senders. */
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { transactionToJson } from "../../fixtures/index.js";
import { InputError, readJsonFile, temporaryFolder } from "../../support/index.js";
import { encodeReceipt, evenHex, listRoot } from "../../types/index.js";
import { builtinTool, type TransitionInput, type TransitionResult } from "../../vm/index.js";
import { transitionInputToJson } from "./input-json.js";

function transactionsToJson({ txs, chainId }: TransitionInput) {
  return txs.map((tx, index) => {
    const json = transactionToJson(tx, chainId);
    if (json.sender && BigInt(json.chainId ?? chainId) === chainId) return json;
    throw new InputError(
      `evmone's t8n checks neither signatures nor chain ids, so it cannot judge transaction ${index + 1}. Fill this on the built-in VM.`,
    );
  });
}

function inputFiles(input: TransitionInput): Record<string, unknown> {
  const { alloc, env } = transitionInputToJson(input);
  const { fork } = input;
  const blobParams = () => ({
    target: evenHex(fork.targetBlobsPerBlock()),
    max: evenHex(fork.maxBlobsPerBlock()),
    baseFeeUpdateFraction: evenHex(fork.blobBaseFeeUpdateFraction()),
  });
  return { alloc, env, txs: transactionsToJson(input), ...(fork.supportsBlobs() && { blobParams: blobParams() }) };
}

/** A reward of -1 turns the system calls off too, as a state test wants. A block without a reward leaves the flag out. */
function rewardFlags({ mode, fork, reward }: TransitionInput): string[] {
  if (mode === "state") return ["--state.reward=-1"];
  return fork.rules.proofOfStake || reward === null ? [] : [`--state.reward=${reward ?? fork.blockReward()}`];
}

/** Gives `{result, alloc}`, as other tools print it. @param run Runs the binary, and throws if it fails. */
export function runEvmone(input: TransitionInput, run: (args: string[]) => void): object {
  const folder = temporaryFolder();
  try {
    const inputs = Object.entries(inputFiles(input)).map(([name, json]) => {
      const path = join(folder.path, `${name}.json`);
      writeFileSync(path, JSON.stringify(json));
      return `--input.${name}=${path}`;
    });
    run([
      "t8n",
      ...inputs,
      ...[`--output.basedir=${folder.path}`, "--output.result=result.out", "--output.alloc=alloc.out"],
      // To evmone, a BPO fork is Osaka with other blob parameters.
      `--state.fork=${input.fork.transitionToolName().replace(/^BPO\d+$/, "Osaka")}`,
      `--state.chainid=${input.chainId}`,
      ...rewardFlags(input),
    ]);
    const read = (name: string) => {
      const path = join(folder.path, `${name}.out`);
      if (!existsSync(path)) throw new InputError(`wrote no ${name}`);
      return readJsonFile(path);
    };
    return { result: read("result"), alloc: read("alloc") };
  } finally {
    folder.remove();
  }
}

/** evmone 0.23 gives every receipt a status of 1 and no logs. Its root is right, and so vouches for the built-in VM's. */
export function withProvenReceipts(result: TransitionResult, input: TransitionInput): TransitionResult {
  if (listRoot(result.receipts.map(encodeReceipt)) === result.receiptsRoot) return result;
  const { receipts, receiptsRoot } = builtinTool.transition({ ...input, tracer: undefined });
  if (receiptsRoot === result.receiptsRoot) return { ...result, receipts };
  throw new InputError(`neither its receipts nor the built-in VM's have its receiptsRoot ${result.receiptsRoot}`);
}
