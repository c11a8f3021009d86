/** Checks Fe's `#[test]` functions, and makes a contract of each. */
import { isCapability } from "../check/declarations.js";
import type { Contract, Node } from "../check/ir.js";
import type { Program } from "../check/program.js";
import { show, UNIT } from "../check/types.js";
import type { TestSettings } from "../compiled-contract.js";
import { attribute, type FunctionItem, isTest } from "../syntax/ast.js";
import { CompileError, fail, unsupported } from "../syntax/source.js";

/** Those of the root file. */
export function testsOf({ modules }: Program): FunctionItem[] {
  const items = modules.all.flatMap((module) => (module.source === modules.root.source ? module.items : []));
  return items.filter((item): item is FunctionItem => isTest(item));
}

export function settingsOf(test: FunctionItem): TestSettings {
  const settings: { -readonly [Key in keyof TestSettings]: TestSettings[Key] } = { shouldRevert: false };
  for (const { name, value, span } of attribute(test, "test")?.args ?? []) {
    if (name === "should_revert") settings.shouldRevert = true;
    else if (name !== "balance" && name !== "panic" && name !== "selector")
      unsupported(span, `\`${name}\` in \`#[test]\``);
    else {
      if (value?.kind !== "number") fail(span, `write \`${name} = NUMBER\``);
      const bits = name === "selector" ? 32n : 256n;
      if (value.value >> bits) fail(value.span, `this \`${name}\` does not fit in ${bits} bits`);
      settings[name] = value.value;
    }
  }
  if (!settings.shouldRevert && (settings.panic ?? settings.selector) !== undefined) {
    fail(test.span, "`panic` and `selector` need `should_revert`");
  }
  return settings;
}

/** A contract that runs the test when it is called. */
export function checkFeTest(program: Program, test: FunctionItem): Contract {
  const { name, span } = test;
  if (test.params.length + test.generics.params.length > 0) fail(span, "a test takes no parameters");
  const { effects, returns } = program.signatureOf(test);
  const args = effects.map(({ type, span }): Node => {
    if (!isCapability(type)) fail(span, `a test cannot be given a \`${show(type)}\`; provide one with \`with\``);
    return { kind: "zero", type, span };
  });
  program.bodyOf(test);
  const entry = (statements: Node[]) => {
    const node: Node = { kind: "block", statements, type: UNIT, span };
    return { body: { params: [], returns: UNIT, node }, isPayable: false, span };
  };
  const fallback = entry([{ kind: "call", callee: test, typeArgs: [], args, type: returns, span }]);
  return { name, span, storage: [], init: entry([]), functions: [], fallback };
}

/** A faulty test does not stop its file's contracts from being built. */
export function warnOfFaultyTests(program: Program): void {
  for (const test of testsOf(program)) {
    try {
      settingsOf(test);
      checkFeTest(program, test);
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      program.warn(error.span, `the test \`${test.name}\` does not compile: ${error.reason}`);
    }
  }
}
