/** `evmfill t8n`: geth's `evm t8n` on the built-in VM. */

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { ENV_KEYS, PARENT_ENV_KEYS } from "../../fixtures/index.js";
import { getFork } from "../../forks/index.js";
import {
  decodeText,
  InputError,
  lazy,
  messageOf,
  parseJson,
  parseObject,
  readTextFile,
  refuseOverwriting,
} from "../../support/index.js";
import {
  parseInteger,
  parseQuantity,
  Rejection,
  type Transaction,
  TransactionException,
  ZERO_HASH,
} from "../../types/index.js";
import {
  builtinTool,
  fileTracer,
  type TraceOptions,
  type Tracer,
  type TransitionInput,
  type TransitionResult,
} from "../../vm/index.js";
import { ConfigurationError, RlpError, type Tolerate } from "./geth-json.js";
import { transitionOutputToJson } from "./output-json.js";
import { readAlloc } from "./read-alloc.js";
import { type Environment, readEnvironment } from "./read-environment.js";
import { readTransactions } from "./read-transactions.js";

type Part = "alloc" | "env" | "txs";

export interface T8nOptions {
  /** A file each, or `stdin`. */
  readonly inputs: Record<Part, string>;
  /** A file each, `stdout`, `stderr`, or empty for no output. */
  readonly outputs: Record<"alloc" | "result" | "body", string>;
  readonly baseDir: string;
  readonly fork: string;
  readonly chainId: string;
  readonly reward: string;
  readonly trace?: TraceOptions;
  readonly tolerate?: Tolerate;
}

/** geth's exit codes. */
const EXIT = { evm: 2, configuration: 3, missingBlockHash: 4, json: 10, io: 11, rlp: 12 };

export class T8nError extends InputError {
  constructor(
    message: string,
    readonly exitCode: number,
  ) {
    super(message);
  }
}

function stage<T>(exitCode: number, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof T8nError || !(error instanceof InputError)) throw error;
    const code =
      error instanceof ConfigurationError ? EXIT.configuration : error instanceof RlpError ? EXIT.rlp : exitCode;
    throw new T8nError(error.message, code);
  }
}

/** Quotes long integers first: geth takes balances as bare JSON numbers of any size. */
function parseExactJson(text: string, source: string): unknown {
  return parseJson(
    text.replace(/"(?:[^"\\]+|\\.)*"|(?<![\d.eE-])\d{16,}(?![\d.eE])/g, (token) =>
      token.startsWith('"') ? token : `"${token}"`,
    ),
    source,
  );
}

function partReader(inputs: T8nOptions["inputs"]): (part: Part) => unknown {
  const stdin = lazy(() =>
    parseObject(parseExactJson(decodeText(readFileSync(0)), "standard input"), "standard input"),
  );
  return (part) => {
    const source = inputs[part];
    if (source === "stdin") return part === "txs" ? stdin().txsRlp || stdin().txs : stdin()[part];
    return parseExactJson(
      stage(EXIT.io, () => readTextFile(source)),
      source,
    );
  };
}

/** geth gives blobs no price when the environment does not settle one. */
function withPriceableBlobs(tx: Transaction | Rejection, { env, fork }: Environment): Transaction | Rejection {
  if (tx instanceof Rejection || tx.type !== 3 || !fork.supportsBlobs() || env.excessBlobGas !== undefined) return tx;
  return new Rejection(
    TransactionException.TYPE_3_TX_PRE_FORK,
    `env has neither ${ENV_KEYS.excessBlobGas}, nor ${PARENT_ENV_KEYS.excessBlobGas} with ${PARENT_ENV_KEYS.blobGasUsed}`,
  );
}

function execute(input: TransitionInput): TransitionResult {
  const { env } = input;
  let lacksBlockHash = false;
  // Given a table of hashes that lacks the parent's, geth stores zero for EIP-2935, though BLOCKHASH fails.
  let isBeforeTransactions = true;
  const blockHash = (number: bigint) => {
    const hash = env.blockHash?.(number);
    if (isBeforeTransactions) return hash ?? (env.blockHash && ZERO_HASH);
    lacksBlockHash = hash === undefined;
    return hash;
  };
  const tracer: Tracer = {
    ...input.tracer,
    beginTransaction(tx, index) {
      isBeforeTransactions = false;
      input.tracer?.beginTransaction?.(tx, index);
    },
  };
  try {
    return builtinTool.transition({ ...input, env: { ...env, blockHash }, tracer });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new T8nError(error.message, lacksBlockHash ? EXIT.missingBlockHash : EXIT.evm);
  }
}

/** The whole of `evmfill t8n` between reading and writing. */
export function transitionJson(
  read: (part: Part) => unknown,
  options: Pick<T8nOptions, "fork" | "chainId" | "reward" | "tolerate">,
  tracer?: Tracer,
) {
  const network = stage(EXIT.configuration, () => getFork(options.fork));
  const chainId = stage(EXIT.configuration, () => parseQuantity(options.chainId, "--state.chainid"));
  const reward = options.reward.startsWith("-")
    ? null
    : stage(EXIT.configuration, () => parseInteger(options.reward, "--state.reward"));
  const alloc = stage(EXIT.json, () => readAlloc(read("alloc"), options.tolerate));
  const { txFormats } = stage(EXIT.configuration, () => network.transitionsTo().rules);
  const listed = stage(EXIT.json, () => readTransactions(read("txs"), chainId, options.tolerate, txFormats));
  const environment = stage(EXIT.json, () => readEnvironment(read("env"), network));
  const { env, fork, echoed } = environment;

  const given = listed.map((tx) => withPriceableBlobs(tx, environment));
  const positions = given.flatMap((tx, index) => (tx instanceof Rejection ? [] : [index]));
  const txs = positions.map((index) => given[index] as Transaction);
  const input: TransitionInput = { fork, chainId, alloc, env, txs, mode: "block", reward, tracer };
  const outcome = execute(input);
  if (outcome.blockRejection) throw new T8nError(outcome.blockRejection.message, EXIT.evm);

  const output = transitionOutputToJson({ ...input, env: { ...env, ...echoed } }, outcome);
  const rejected = [
    ...given.flatMap((tx, index) => (tx instanceof Rejection ? [{ index, error: tx.message }] : [])),
    ...(output.result.rejected ?? []).map(({ index, error }) => ({ index: positions[index] as number, error })),
  ].sort((a, b) => a.index - b.index);
  return { ...output, result: { ...output.result, rejected: rejected.length > 0 ? rejected : undefined } };
}

function writing(action: () => void): void {
  try {
    action();
  } catch (error) {
    throw new T8nError(`cannot write the output: ${messageOf(error)}`, EXIT.io);
  }
}

export function runT8n(options: T8nOptions): void {
  const { outputs, baseDir, trace } = options;
  const parts = ["alloc", "body", "result"] as const;
  const files = parts
    .filter((part) => !["", "stdout", "stderr"].includes(outputs[part]))
    .map((part) => ({ part, path: resolve(baseDir, outputs[part]) }));
  refuseOverwriting(Object.fromEntries(files.map(({ part, path }) => [`--output.${part}`, path])), () =>
    Object.values(options.inputs).filter((source) => source !== "stdin"),
  );
  writing(() => mkdirSync(baseDir, { recursive: true }));
  const output = transitionJson(partReader(options.inputs), options, trace && fileTracer(baseDir, trace));
  const text = (value: unknown) => `${JSON.stringify(value, null, 2)}\n`;
  for (const stream of ["stdout", "stderr"] as const) {
    const routed = parts.filter((part) => outputs[part] === stream);
    if (routed.length > 0) process[stream].write(text(Object.fromEntries(routed.map((part) => [part, output[part]]))));
  }
  for (const { part, path } of files) writing(() => writeFileSync(path, text(output[part])));
}
