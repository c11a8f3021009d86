/** `evmfill t8n`: geth's `evm t8n` on the built-in VM. */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { getFork } from "../../forks/index.js";
import {
  allocFromJson,
  decodeText,
  InputError,
  lazy,
  parseInteger,
  parseJson,
  parseObject,
  parseQuantity,
  Rejection,
  readTextFile,
  type Transaction,
} from "../../types/index.js";
import { builtinTool, type TraceOptions, type Tracer, type TransitionInput } from "../../vm/index.js";
import { transitionOutputToJson } from "./output-json.js";
import { ConfigurationError, RlpError, readEnvironment, readTransactions } from "./read-input.js";
import { fileTracer } from "./trace-files.js";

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
    if (source === "stdin") return part === "txs" ? (stdin().txsRlp ?? stdin().txs) : stdin()[part];
    return parseExactJson(
      stage(EXIT.io, () => readTextFile(source)),
      source,
    );
  };
}

/** The whole of `evmfill t8n` between reading and writing. */
export function transitionJson(
  read: (part: Part) => unknown,
  options: Pick<T8nOptions, "fork" | "chainId" | "reward">,
  tracer?: Tracer,
) {
  const network = stage(EXIT.configuration, () => getFork(options.fork));
  const chainId = stage(EXIT.configuration, () => parseQuantity(options.chainId, "--state.chainid"));
  const reward = options.reward.startsWith("-")
    ? null
    : stage(EXIT.configuration, () => parseInteger(options.reward, "--state.reward"));
  const alloc = stage(EXIT.json, () => allocFromJson(read("alloc") ?? {}, "alloc"));
  const { env, fork } = stage(EXIT.json, () => readEnvironment(read("env"), network));
  const given = stage(EXIT.json, () => readTransactions(read("txs"), fork, chainId));

  const positions = given.flatMap((tx, index) => (tx instanceof Rejection ? [] : [index]));
  const txs = positions.map((index) => given[index] as Transaction);
  let lacksBlockHash = false;
  const blockHash = (number: bigint) => {
    const hash = env.blockHash?.(number);
    lacksBlockHash = hash === undefined;
    return hash;
  };
  const input: TransitionInput = {
    fork,
    chainId,
    alloc,
    env: { ...env, blockHash },
    txs,
    mode: "block",
    reward,
    tracer,
  };
  let outcome: ReturnType<typeof builtinTool.transition>;
  try {
    outcome = builtinTool.transition(input);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new T8nError(error.message, lacksBlockHash ? EXIT.missingBlockHash : EXIT.evm);
  }
  if (outcome.blockRejection) throw new T8nError(outcome.blockRejection.message, EXIT.evm);

  const output = transitionOutputToJson(input, outcome);
  const rejected = [
    ...given.flatMap((tx, index) => (tx instanceof Rejection ? [{ index, error: tx.message }] : [])),
    ...(output.result.rejected ?? []).map(({ index, error }) => ({ index: positions[index] as number, error })),
  ].sort((a, b) => a.index - b.index);
  return { ...output, result: { ...output.result, rejected: rejected.length > 0 ? rejected : undefined } };
}

export function runT8n(options: T8nOptions): void {
  const { outputs, baseDir, trace } = options;
  mkdirSync(baseDir, { recursive: true });
  const output = transitionJson(partReader(options.inputs), options, trace && fileTracer(baseDir, trace));
  const text = (value: unknown) => `${JSON.stringify(value, null, 2)}\n`;
  const parts = ["alloc", "body", "result"] as const;
  for (const stream of ["stdout", "stderr"] as const) {
    const routed = parts.filter((part) => outputs[part] === stream);
    if (routed.length > 0) process[stream].write(text(Object.fromEntries(routed.map((part) => [part, output[part]]))));
  }
  for (const part of parts) {
    if (!["", "stdout", "stderr"].includes(outputs[part]))
      writeFileSync(resolve(baseDir, outputs[part]), text(output[part]));
  }
}
