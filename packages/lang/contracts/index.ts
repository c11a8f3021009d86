import type { Compilation, CompileOptions } from "./compile.js";

export type { CompiledContract, CompiledFunction } from "./backend/contract.js";
export type { PanicSite } from "./backend/unit.js";
export type { Shape } from "./check/shape.js";
export { type AbiItem, type AbiParameter, selectorOf, signatureOf, topicOf } from "./signatures.js";
export { LOG_PANIC_VALUES, type LogPanicValues } from "./sway/panic-logging.js";
export type { Compilation, CompileOptions };

/** Compiles a Fe or Sway file. The compiler is loaded on the first call. */
export async function compileContracts(path: string, options: CompileOptions): Promise<Compilation> {
  const { compileFile } = await import("./compile.js");
  return compileFile(path, options);
}
