import { extname } from "node:path";
import { InputError, readTextFile } from "../../support/index.js";
import type { Compilation, CompileOptions, SourceTest } from "./compiled-contract.js";
import { readIfPresent } from "./file-reader.js";

/** Compiles a Fe, Sway or Solidity file, or reads an artefact. Each compiler is loaded on its first use. */
export async function compileContracts(path: string, options: CompileOptions): Promise<Compilation> {
  const extension = extname(path).toLowerCase();
  if (![".fe", ".sw", ".sol", ".json"].includes(extension)) {
    throw new InputError(`${path}: expected a .fe, .sw or .sol file, or the .json artefact of Foundry or Hardhat`);
  }
  if (extension === ".fe" || extension === ".sw") return (await import("./compile.js")).compileFile(path, options);
  const read = options.readFile ?? readIfPresent;
  const text = read(path) ?? readTextFile(path);
  if (extension === ".json") return (await import("./solidity/artefact.js")).readArtefact(path, text, read);
  return (await import("./solidity/compile.js")).compileSolidityFile(path, text, read, options);
}

/** The `#[test]` functions of a Fe file. */
export async function readSourceTests(path: string): Promise<SourceTest[]> {
  return (await import("./compile.js")).readTests(path);
}
