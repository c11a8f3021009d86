/** The compiler's entry: a Fe or Sway file in, its contracts out. */
import { basename } from "node:path";
import { InputError, readTextFile } from "../../support/index.js";
import { assembleContract } from "./backend/contract.js";
import type { Dialect } from "./backend/dialect.js";
import { evaluate } from "./backend/evaluate.js";
import { Unit } from "./backend/unit.js";
import type { Contract } from "./check/ir.js";
import { Modules } from "./check/modules.js";
import { Program } from "./check/program.js";
import type { Compilation, CompiledContract, CompileOptions } from "./compiled-contract.js";
import { checkFeContract } from "./fe/contracts.js";
import { FE_DIALECT } from "./fe/dialect.js";
import { readIfPresent } from "./file-reader.js";
import type { LogPanicValues } from "./panic-logging.js";
import { selectorOf } from "./signatures.js";
import { checkSwayContract } from "./sway/contracts.js";
import { swayDialect } from "./sway/dialect.js";
import type { ContractItem } from "./syntax/ast.js";
import { fail, requireDistinct, type Span } from "./syntax/source.js";

function dialectOf({ root }: Modules, logPanicValues: LogPanicValues): Dialect {
  return root.language === "sw" ? swayDialect(logPanicValues) : FE_DIALECT;
}

/** A program whose constants the back end computes. Their values do not depend on the build's options. */
export function programOf(modules: Modules): Program {
  const dialect = dialectOf(modules, "never");
  return new Program(modules, (program, constant) => evaluate(program, constant, dialect));
}

function build(program: Program, { fork, release, logPanicValues }: CompileOptions): CompiledContract[] {
  const { root } = program.modules;
  const dialect = dialectOf(program.modules, logPanicValues ?? (release ? "only_non_unit" : "always"));
  const built = new Map<ContractItem, CompiledContract | undefined>();
  const assemble = (contract: Contract) => {
    const unit = new Unit(program, {
      dialect,
      // The top bit keeps codes apart from the selectors of `Error(string)` and `Panic(uint256)`.
      panicPrefix: (selectorOf(`${basename(root.source.file)}:${contract.name}`) >> 16n) | 0x8000n,
      initCodeOf: (item, span) => feContract(item, span).initCode,
    });
    return assembleContract(unit, contract, fork);
  };
  const feContract = (item: ContractItem, span: Span): CompiledContract => {
    if (!built.has(item)) built.set(item, undefined).set(item, assemble(checkFeContract(program, item)));
    return built.get(item) ?? fail(span, `\`${item.name}\` creates itself, so its code would have no end`);
  };
  if (root.language === "sw") return [checkSwayContract(program) ?? []].flat().map(assemble);
  const items = program.modules.all.flatMap((module) => (module.source === root.source ? module.items : []));
  const contracts = items.filter((item) => item.kind === "contract");
  requireDistinct(contracts, "the contract");
  return contracts.map((item) => feContract(item, item.span));
}

export function compileFile(path: string, options: CompileOptions): Compilation {
  const text = options.readFile?.(path) ?? readTextFile(path);
  try {
    const program = programOf(new Modules(path, text, options.readFile ?? readIfPresent));
    program.checkAll();
    return { language: program.modules.root.language, contracts: build(program, options), warnings: program.warnings };
  } catch (error) {
    // Nesting is bounded within a function, but not along a chain of constants, aliases or imports.
    if (!(error instanceof RangeError && error.message.includes("call stack"))) throw error;
    throw new InputError(`${path}: its definitions depend on each other too deeply`);
  }
}
