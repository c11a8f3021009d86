import { spawnSync } from "node:child_process";
import { clientOfVersion, loadReasons } from "../../clients/index.js";
import { InputError, inContext, parseJson } from "../../support/index.js";
import { EMPTY_ACCOUNT, Rejection, stateRoot } from "../../types/index.js";
import { builtinTool, type TransitionInput, type TransitionResult, type TransitionTool } from "../../vm/index.js";
import { runEvmone, withProvenReceipts } from "./evmone.js";
import { transitionInputToJson } from "./input-json.js";
import { readOutput } from "./read-output.js";
import { asStateTransition } from "./state-mode.js";

const TIME_LIMIT_SECONDS = 600;
/** geth's exit code for a failure in the system calls after the transactions. */
const POST_BLOCK_FAILURE = 2;

function runBinary(binary: string, args: readonly string[], input?: string) {
  const run = spawnSync(binary, args, {
    input,
    encoding: "utf8",
    maxBuffer: 2 ** 29,
    timeout: 1000 * TIME_LIMIT_SECONDS,
    killSignal: "SIGKILL",
  });
  const code = (run.error as NodeJS.ErrnoException | undefined)?.code;
  if (code === "ETIMEDOUT") throw new InputError(`${binary}: no answer in ${TIME_LIMIT_SECONDS} s`);
  // A tool that exits early closes its input; its own message says more than that.
  if (run.error && code !== "EPIPE") throw new InputError(`${binary}: cannot be run: ${run.error.message}`);
  return run;
}

function lastWords({ stderr }: { stderr: string }): string {
  return stderr.trim().split("\n").at(-1) || "no message";
}

function failureOf(run: ReturnType<typeof runBinary>): InputError {
  return new InputError(`ended with ${run.signal ?? `code ${run.status}`}: ${lastWords(run)}`);
}

class ExternalTool implements TransitionTool {
  readonly version: string;
  private readonly client: "geth" | "eels" | "evmone";
  private readonly reasons: ReturnType<typeof loadReasons>;

  constructor(private readonly binary: string) {
    this.version = runBinary(binary, ["--version"]).stdout.trim();
    const client = clientOfVersion(this.version)?.client;
    if (client !== "geth" && client !== "eels" && client !== "evmone") {
      const printed = this.version.slice(0, 80);
      throw new InputError(`${binary}: not geth's evm, evmone or ethereum-spec-evm; --version printed "${printed}"`);
    }
    this.client = client;
    this.reasons = loadReasons(this.client);
  }

  transition(input: TransitionInput): TransitionResult {
    // Tracers are hooks into our VM, so they watch its run of the same input.
    if (input.tracer) builtinTool.transition(input);
    if (input.mode === "block") return this.run(input);
    const result = this.client === "geth" ? asStateTransition(input, (wrapped) => this.run(wrapped)) : this.run(input);
    const { coinbase } = input.env;
    if (input.fork.rules.clearEmptyAccounts || result.receipts.length === 0 || result.alloc.has(coinbase))
      return result;
    // Runners pay a reward of zero after an accepted transaction. Tools would pay it after a rejected one too.
    const alloc = new Map(result.alloc).set(coinbase, EMPTY_ACCOUNT);
    return { ...result, alloc, stateRoot: stateRoot(alloc) };
  }

  private rejectionOf(message: string): Rejection {
    const [exception, ...others] = this.reasons(message);
    if (!exception) throw new InputError(`no exception name is mapped to the message "${message}"`);
    return new Rejection(exception, message, others);
  }

  private flags({ fork, chainId, mode, reward }: TransitionInput): string[] {
    const paid = mode === "block" && !fork.rules.proofOfStake && reward !== null;
    return [
      "t8n",
      ...["alloc", "env", "txs"].map((name) => `--input.${name}=stdin`),
      ...["result", "alloc"].map((name) => `--output.${name}=stdout`),
      `--state.fork=${fork.transitionToolName()}`,
      `--state.chainid=${chainId}`,
      `--state.reward=${paid ? (reward ?? fork.blockReward()) : -1}`,
      ...(this.client === "eels" && mode === "state" ? ["--state-test"] : []),
    ];
  }

  private run(input: TransitionInput): TransitionResult {
    const read = (output: unknown) => readOutput(output, input, (message) => this.rejectionOf(message));
    if (this.client === "evmone") {
      return inContext(`${this.binary} t8n`, () => {
        const output = runEvmone(input, (args) => {
          const run = runBinary(this.binary, args);
          if (run.status !== 0) throw failureOf(run);
        });
        return withProvenReceipts(read(output), input);
      });
    }
    const { txsRlp, ...json } = transitionInputToJson(input);
    const stdin = JSON.stringify(this.client === "geth" ? { ...json, txsRlp } : { ...json, txs: txsRlp });
    const run = runBinary(this.binary, this.flags(input), stdin);
    return inContext(`${this.binary} t8n`, () => {
      if (run.status === 0) return read(parseJson(run.stdout, "output"));
      if (this.client !== "geth" || run.status !== POST_BLOCK_FAILURE) throw failureOf(run);
      // geth prints no result for such a block. It is invalid whatever its header says, so ours may fill that in.
      return {
        ...builtinTool.transition({ ...input, tracer: undefined }),
        blockRejection: this.rejectionOf(lastWords(run)),
      };
    });
  }
}

/** geth's `evm`, `evmone`, or the Python specification's `ethereum-spec-evm`, started once for each transition. */
export function externalTool(binary: string): TransitionTool {
  return new ExternalTool(binary);
}
