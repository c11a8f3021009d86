import { spawnSync } from "node:child_process";
import { loadReasons } from "../../clients/index.js";
import { InputError, inContext, parseJson } from "../../support/index.js";
import { EMPTY_ACCOUNT, Rejection, stateRoot } from "../../types/index.js";
import { builtinTool, type TransitionInput, type TransitionResult, type TransitionTool } from "../../vm/index.js";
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

class ExternalTool implements TransitionTool {
  readonly version: string;
  private readonly client: "geth" | "eels";
  private readonly reasons: ReturnType<typeof loadReasons>;

  constructor(private readonly binary: string) {
    this.version = runBinary(binary, ["--version"]).stdout.trim();
    if (/^evm(\.exe)? version\b/.test(this.version)) this.client = "geth";
    else if (this.version.startsWith("ethereum-spec-evm")) this.client = "eels";
    else
      throw new InputError(
        `${binary}: not geth's evm or ethereum-spec-evm; --version printed "${this.version.slice(0, 80)}"`,
      );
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
    const { txsRlp, ...json } = transitionInputToJson(input);
    const stdin = JSON.stringify(this.client === "geth" ? { ...json, txsRlp } : { ...json, txs: txsRlp });
    const { status, signal, stdout, stderr } = runBinary(this.binary, this.flags(input), stdin);
    return inContext(`${this.binary} t8n`, () => {
      if (status === 0) return readOutput(parseJson(stdout, "output"), input, (message) => this.rejectionOf(message));
      const message = stderr.trim().split("\n").at(-1) || "no message";
      if (this.client !== "geth" || status !== POST_BLOCK_FAILURE)
        throw new InputError(`ended with ${signal ?? `code ${status}`}: ${message}`);
      // geth prints no result for such a block. It is invalid whatever its header says, so ours may fill that in.
      return { ...builtinTool.transition({ ...input, tracer: undefined }), blockRejection: this.rejectionOf(message) };
    });
  }
}

/** geth's `evm`, or the Python specification's `ethereum-spec-evm`, started once for each transition. */
export function externalTool(binary: string): TransitionTool {
  return new ExternalTool(binary);
}
