import { type Bytecode, bytecode } from "../dsl/bytecode.js";
import { embeddedSource, type Interpolated } from "../embedded-source.js";
import { compileLll } from "./compiler.js";

/** Compiles LLL, given as a string or as a tagged template. */
export function lll(source: string | TemplateStringsArray, ...values: Interpolated[]): Bytecode {
  return bytecode(compileLll(embeddedSource(source, values, "lll")));
}
