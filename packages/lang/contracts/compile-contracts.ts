import type { Compilation, CompileOptions } from "./compile.js";

/** Compiles a Fe or Sway file. The compiler is loaded on the first call. */
export async function compileContracts(path: string, options: CompileOptions): Promise<Compilation> {
  const { compileFile } = await import("./compile.js");
  return compileFile(path, options);
}
