import { Command } from "commander";
import { withExamples } from "../run-program.js";

interface Flags {
  "input.alloc": string;
  "input.env": string;
  "input.txs": string;
  "output.alloc": string;
  "output.result": string;
  "output.body": string;
  "output.basedir": string;
  "state.fork": string;
  "state.chainid": string;
  "state.reward": string;
  trace?: boolean;
  "trace.memory"?: boolean;
  "trace.nostack"?: boolean;
  "trace.returndata"?: boolean;
}

async function t8n(flags: Flags): Promise<void> {
  await (await import("../../project/project.js")).loadConfig();
  const { runT8n, T8nError } = await import("../../fill/t8n/run-t8n.js");
  const trace = {
    memory: flags["trace.memory"],
    noStack: flags["trace.nostack"],
    returnData: flags["trace.returndata"],
  };
  try {
    runT8n({
      inputs: { alloc: flags["input.alloc"], env: flags["input.env"], txs: flags["input.txs"] },
      outputs: { alloc: flags["output.alloc"], result: flags["output.result"], body: flags["output.body"] },
      baseDir: flags["output.basedir"] || ".",
      fork: flags["state.fork"],
      chainId: flags["state.chainid"],
      reward: flags["state.reward"],
      trace: flags.trace ? trace : undefined,
      tolerate: (fault) => console.error(`warning: ${fault}; geth refuses such input`),
    });
  } catch (error) {
    if (!(error instanceof T8nError)) throw error;
    console.error(`ERROR(${error.exitCode}): ${error.message}`);
    process.exitCode = error.exitCode;
  }
}

export function t8nCommand(): Command {
  const command = new Command("t8n")
    .alias("transition")
    .description("Execute one block, with the flags, input, output and exit codes of geth's evm t8n.")
    .option("--input.alloc <file>", "the pre-state, or stdin", "alloc.json")
    .option("--input.env <file>", "the block's environment, or stdin", "env.json")
    .option("--input.txs <file>", "transactions as JSON or as the hex of an RLP list, or stdin", "txs.json")
    .option("--output.alloc <file>", "where the post-state goes: a file, stdout or stderr", "alloc.json")
    .option("--output.result <file>", "where roots and receipts go", "result.json")
    .option("--output.body <file>", "where the RLP of the accepted transactions goes", "")
    .option("--output.basedir <folder>", "the folder for output files and traces", "")
    .option("--state.fork <fork>", "the fork", "GrayGlacier")
    .option("--state.chainid <id>", "the chain id", "1")
    .option("--state.reward <wei>", "the block reward; negative for none", "0")
    .option("--trace", "write an EIP-3155 trace file for each transaction")
    .option("--trace.memory", "include memory in traces")
    .option("--trace.nostack", "leave the stack out of traces")
    .option("--trace.returndata", "include return data in traces")
    .action(t8n);
  return withExamples(
    command,
    "evmfill t8n --state.fork Prague --output.basedir out --trace",
    "evmfill t8n --state.fork Cancun --input.alloc stdin --input.env stdin --input.txs stdin --output.result stdout < input.json",
  );
}
