import { type Fork, type ForkName, getFork } from "../../forks/index.js";
import { type Bytecode, bytecode } from "../dsl/bytecode.js";
import { checkOptions } from "../dsl/options.js";
import { embeddedSource, type Interpolated } from "../embedded-source.js";
import { compileYul, parseEvmVersion } from "./solc.js";

interface YulOptions {
  /** The fork whose opcodes the code may use. By default it is Shanghai, the newest that solc 0.8.21 knows. */
  readonly fork?: Fork | ForkName;
  /** Turns on solc's peephole and stack optimisers, as fillers do. */
  readonly optimize?: boolean;
}

/** Compiles a Yul block or object with solc, given as a string or as a tagged template. */
export function yul(source: string, options?: YulOptions): Bytecode;
export function yul(source: TemplateStringsArray, ...values: Interpolated[]): Bytecode;
export function yul(source: string | TemplateStringsArray, ...rest: unknown[]): Bytecode {
  const options = typeof source === "string" ? (rest[0] ?? {}) : {};
  const { fork, optimize = false } = checkOptions(options, ["fork", "optimize"], "yul") as YulOptions;
  const genesisFork = (typeof fork === "string" ? getFork(fork) : fork)?.transitionsFrom();
  const evmVersion = genesisFork && parseEvmVersion(genesisFork.solcName());
  return bytecode(compileYul(embeddedSource(source, rest, "yul"), { evmVersion, optimize }));
}
