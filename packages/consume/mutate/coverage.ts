/** Which rules a case depends on: that says which mutants it cannot kill, and which it is likely to. */

import type { Fork, Rules } from "../../forks/index.js";
import { currentOpcode, type Tracer } from "../../vm/index.js";
import type { BuiltinCase } from "../builtin/cases.js";
import type { Verdict } from "../builtin/verdict.js";

export interface Coverage {
  readonly verdict: Verdict;
  /** Rules that the run consulted. Changing a parameter, switch or check that is not here changes nothing. */
  readonly consulted: ReadonlySet<string>;
  /** Rules of the opcodes and precompiles that ran. */
  readonly exercised: ReadonlySet<string>;
  /** Roughly the work of one run. */
  readonly cost: number;
}

function watched<T extends object>(values: T, prefix: string, consulted: Set<string>): T {
  const reads = new Set<string | symbol>();
  return new Proxy(
    { ...values },
    {
      get(target, key) {
        if (!reads.has(key)) consulted.add(`${prefix}.${String(key)}`);
        reads.add(key);
        return Reflect.get(target, key);
      },
    },
  );
}

/** New for each case, so that nothing which the VM has cached for other rules hides a read. */
function watchedRules(rules: Rules, consulted: Set<string>): Rules {
  const checks = new Set(rules.checks);
  // The VM asks about a check only once it has found the fault.
  checks.has = (exception) => consulted.add(`check.${exception}`) && rules.checks.has(exception);
  const gas = watched(rules.gas, "gas", consulted);
  return watched({ ...rules, gas, limits: watched(rules.limits, "limit", consulted), checks }, "switch", consulted);
}

export function measureCoverage(testCase: BuiltinCase, network: Fork): Coverage {
  const { rules } = network.transitionsTo();
  const consulted = new Set<string>();
  const exercised = new Set<string>();
  const ran = new Uint8Array(256);
  let cost = 0;
  const tracer: Tracer = {
    beginTransaction(tx) {
      exercised.add(`txType.${tx.type}`);
      cost += 500 + tx.data.length / 8;
    },
    enter({ message: { codeAddress, precompile, input } }) {
      if (!precompile) return;
      const name = rules.precompiles.get(codeAddress);
      exercised.add(`precompile.${typeof name === "string" ? name : codeAddress}`);
      cost += precompile.gas(input, rules) / 2;
    },
    beforeStep(frame) {
      ran[currentOpcode(frame)] = 1;
      cost++;
    },
  };
  const verdict = testCase.run({
    fork: network.withRules(watchedRules(rules, consulted)),
    tracer,
    ignoreReasons: true,
    outcomeOnly: true,
  });
  for (const { byte, name, gas } of rules.opcodes.values()) {
    if (ran[byte]) exercised.add(`opcode.${name}`).add(`gas.${gas}`);
  }
  return { verdict: { pass: verdict.pass, error: verdict.error }, consulted, exercised, cost };
}

/** False only where the case certainly gives the same result under any change to `rule`. */
export function mayDependOn({ consulted }: Coverage, rule: string): boolean {
  return !/^(gas|limit|switch|check)\./.test(rule) || consulted.has(rule);
}
