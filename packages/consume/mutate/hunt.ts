/** Runs one share of the fixtures on every mutant. */

import { type EngineFixture, type FixtureFile, formatOf, readFixtureFile } from "../../fixtures/index.js";
import { type Fork, findFork } from "../../forks/index.js";
import { InputError, inContext, parseObject } from "../../support/index.js";
import { type BuiltinCase, builtinCases } from "../builtin/cases.js";
import { runEngineCase } from "../builtin/engine-case.js";
import { type Coverage, mayDependOn, measureCoverage } from "./coverage.js";
import { hasPayloadStatus } from "./hook-mutants.js";
import { type FatalFixtures, NO_FIXTURE } from "./hunt-messages.js";
import type { Mutant } from "./mutant.js";

export interface Hunter {
  readonly id: string;
  readonly testCase: BuiltinCase;
  readonly network: Fork;
  readonly coverage: Coverage;
  /** The positions of its file and of its fixture in that file. */
  readonly file: number;
  readonly fixture: number;
  /** How long it ran under the right rules. */
  readonly seconds: number;
}

interface Loading {
  readonly file: number;
  readonly fatal: FatalFixtures;
  /** Told of the fixture whose case is about to run, or of `NO_FIXTURE` when the reading goes on. */
  onStep(fixture: number): void;
}

/** The fork itself or a transition into it, by the name in a fixture. */
function networkOf(name: string, fork: Fork): Fork | undefined {
  const network = name === fork.blockchainTestNetworkName() ? fork : findFork(name);
  return network?.transitionsTo() === fork ? network : undefined;
}

/** An engine fixture repeats a blockchain fixture, but for the flags that some forks answer a payload with. */
function casesOf(json: object, fork: Fork): BuiltinCase[] {
  if (formatOf(json) !== "blockchain_test_engine" || !hasPayloadStatus(fork)) return builtinCases(json);
  const fixture = json as EngineFixture;
  return [{ network: fixture.network, index: 0, run: (options) => runEngineCase(fixture, options) }];
}

/** The cases of a file that the right rules pass. Any other would kill every mutant, so it is unusable. */
export function loadHunters({ path, name }: FixtureFile, fork: Fork, { file, fatal, onStep }: Loading) {
  const found: Hunter[] = [];
  const ids: string[] = [];
  const unusable: string[] = [];
  const guarded = (action: () => void) => {
    try {
      action();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      unusable.push(error.message);
    }
  };
  const load = (id: string, json: object) => {
    const fixture = ids.length - 1;
    if (fatal.has(fixture)) throw new InputError(`under the right rules, the built-in VM ${fatal.get(fixture)}`);
    for (const testCase of casesOf(json, fork)) {
      const network = networkOf(testCase.network, fork);
      if (!network) continue;
      onStep(fixture);
      const startedAt = performance.now();
      const coverage = measureCoverage(testCase, network);
      if (!coverage.verdict.pass) throw new InputError(`fails under the right rules: ${coverage.verdict.error}`);
      found.push({ id, testCase, network, coverage, file, fixture, seconds: (performance.now() - startedAt) / 1000 });
    }
  };
  guarded(() => {
    onStep(NO_FIXTURE);
    if (fatal.has(NO_FIXTURE)) throw new InputError(`${name}: its reader ${fatal.get(NO_FIXTURE)}`);
    for (const entry of readFixtureFile(path, name)) {
      ids.push(entry.id);
      guarded(() => inContext(`${name}: ${entry.id}`, () => load(entry.id, parseObject(entry.parse(), "fixture"))));
      onStep(NO_FIXTURE);
    }
  });
  return { found, ids, unusable };
}

/** First the tests of the mutant's EIP, then those that ran what it changes; among equals, the quickest. */
function likelyKillersFirst(hunters: readonly Hunter[], mutant: Mutant): Hunter[] {
  const eip = new RegExp(`${mutant.origin}(?!\\d)`, "i");
  const word = new RegExp(mutant.rule.replace(/^.*\./, "").replace(/(?<=[a-z])(?=[A-Z])/g, "_?"), "i");
  const rank = ({ id, coverage }: Hunter) =>
    Number(!eip.test(id)) + Number(!word.test(id)) + 3 * Number(!coverage.exercised.has(mutant.rule));
  return hunters
    .filter(({ coverage }) => mayDependOn(coverage, mutant.rule))
    .map((hunter) => ({ hunter, rank: rank(hunter) }))
    .sort((a, b) => a.rank - b.rank || a.hunter.coverage.cost - b.hunter.coverage.cost)
    .map(({ hunter }) => hunter);
}

function kills({ testCase }: Hunter, mutated: Fork): boolean {
  try {
    return !testCase.run({ fork: mutated, ignoreReasons: true, outcomeOnly: true }).pass;
  } catch (error) {
    // The mutant drove our VM past one of its own limits, which no client's runner would see.
    if (error instanceof InputError || error instanceof RangeError) return false;
    throw error;
  }
}

/** The id of the first case that kills the mutant. It gives up as soon as `isDead` says that another thread has. */
export function findKiller(
  hunters: readonly Hunter[],
  fork: Fork,
  mutant: Mutant,
  { isDead, onRun }: { isDead(): boolean; onRun(hunter: Hunter): void },
): string | undefined {
  if (isDead()) return undefined;
  const rules = mutant.apply(fork.rules);
  for (const hunter of likelyKillersFirst(hunters, mutant)) {
    if (isDead()) break;
    onRun(hunter);
    if (kills(hunter, hunter.network.withRules(rules))) return hunter.id;
  }
  return undefined;
}
