/** The compiler's entry: a Fe or Sway file in, its contracts out. */
import { basename } from "node:path";
import type { Fork } from "../../forks/index.js";
import { InputError, readTextFile } from "../../support/index.js";
import { assembleContract } from "./backend/contract.js";
import type { Dialect } from "./backend/dialect.js";
import { MissingOpcode } from "./backend/emit.js";
import { evaluate } from "./backend/evaluate.js";
import { Unit } from "./backend/unit.js";
import type { Contract } from "./check/ir.js";
import { Modules } from "./check/modules.js";
import { Program } from "./check/program.js";
import type { Compilation, CompiledContract, CompileOptions, SourceTest } from "./compiled-contract.js";
import { checkFeContract } from "./fe/contracts.js";
import { FE_DIALECT } from "./fe/dialect.js";
import { checkFeTest, settingsOf, testsOf, warnOfFaultyTests } from "./fe/tests.js";
import { type FileReader, readIfPresent } from "./file-reader.js";
import type { LogPanicValues } from "./panic-logging.js";
import { selectorOf } from "./signatures.js";
import { checkSwayContract } from "./sway/contracts.js";
import { swayDialect } from "./sway/dialect.js";
import type { ContractItem } from "./syntax/ast.js";
import { fail, positionOf, requireDistinct, type Span } from "./syntax/source.js";

function dialectOf({ root }: Modules, logPanicValues: LogPanicValues): Dialect {
  return root.language === "sw" ? swayDialect(logPanicValues) : FE_DIALECT;
}

/** A program whose constants the back end computes. Their values do not depend on the build's options. */
export function programOf(modules: Modules): Program {
  const dialect = dialectOf(modules, "never");
  return new Program(modules, (program, constant) => evaluate(program, constant, dialect));
}

/** Assembles a program's contracts for one fork. */
class Assembly {
  private readonly built = new Map<ContractItem, CompiledContract>();
  private readonly underway = new Set<ContractItem>();
  private readonly dialect: Dialect;

  constructor(
    private readonly program: Program,
    private readonly options: CompileOptions,
  ) {
    this.dialect = dialectOf(program.modules, options.logPanicValues ?? (options.release ? "only_non_unit" : "always"));
  }

  assemble(contract: Contract): CompiledContract {
    const { program, dialect } = this;
    const unit = new Unit(program, {
      dialect,
      // The top bit keeps codes apart from the selectors of `Error(string)` and `Panic(uint256)`.
      panicPrefix: (selectorOf(`${basename(program.modules.root.source.file)}:${contract.name}`) >> 16n) | 0x8000n,
      initCodeOf: (item, span) => this.feContract(item, span).initCode,
    });
    return assembleContract(unit, contract, this.options.fork);
  }

  private feContract(item: ContractItem, span: Span): CompiledContract {
    if (this.underway.has(item)) fail(span, `\`${item.name}\` creates itself, so its code would have no end`);
    this.underway.add(item);
    try {
      const contract = this.built.get(item) ?? this.assemble(checkFeContract(this.program, item));
      this.built.set(item, contract);
      return contract;
    } finally {
      this.underway.delete(item);
    }
  }

  contracts(): CompiledContract[] {
    const { root, all } = this.program.modules;
    if (root.language === "sw") return [checkSwayContract(this.program) ?? []].flat().map((own) => this.assemble(own));
    const items = all.flatMap((module) => (module.source === root.source ? module.items : []));
    const contracts = items.filter((item) => item.kind === "contract");
    requireDistinct(contracts, "the contract");
    return contracts.map((item) => this.feContract(item, item.span));
  }
}

/** Nesting is bounded within a function, but not along a chain of constants, aliases or imports. */
function withinStack<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes("call stack"))) throw error;
    throw new InputError(`${path}: its definitions depend on each other too deeply`);
  }
}

function checkedProgram(path: string, read: FileReader = readIfPresent): Program {
  const program = programOf(new Modules(path, read(path) ?? readTextFile(path), read));
  program.checkAll();
  return program;
}

export function compileFile(path: string, options: CompileOptions): Compilation {
  return withinStack(path, () => {
    const program = checkedProgram(path, options.readFile);
    const contracts = new Assembly(program, options).contracts();
    warnOfFaultyTests(program);
    const { warnings, divergences } = program;
    return { language: program.modules.root.language, contracts, warnings, divergences };
  });
}

/** The `#[test]` functions of a Fe file. A fault in one is thrown when that one is compiled. */
export function readTests(path: string, read?: FileReader): SourceTest[] {
  const program = withinStack(path, () => checkedProgram(path, read));
  const tests = testsOf(program);
  requireDistinct(tests, "the test");
  const assemblies = new Map<Fork, Assembly>();
  return tests.map((test) => ({
    name: test.name,
    position: positionOf(test.span),
    ...settingsOf(test),
    compile(fork) {
      const assembly = assemblies.get(fork) ?? new Assembly(program, { fork });
      assemblies.set(fork, assembly);
      try {
        return withinStack(path, () => assembly.assemble(checkFeTest(program, test)));
      } catch (error) {
        if (error instanceof MissingOpcode) return undefined;
        throw error;
      }
    },
  }));
}
