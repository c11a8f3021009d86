import type { FixtureFormat } from "../../fixtures/index.js";
import type { Fork } from "../../forks/index.js";
import { InputError } from "../../support/index.js";
import type { Marks, TestDefinition } from "../test-case.js";
import { SWITCH_TAGS } from "./marks.js";

const ENGINE_FORMATS: readonly FixtureFormat[] = [
  "blockchain_test_engine",
  "blockchain_test_engine_x",
  "blockchain_test_sync",
];

const FORMATS: Record<TestDefinition["kind"], readonly FixtureFormat[]> = {
  state: ["state_test", "blockchain_test", ...ENGINE_FORMATS],
  blockchain: ["blockchain_test", ...ENGINE_FORMATS],
  benchmark: ["blockchain_test", ...ENGINE_FORMATS],
  transaction: ["transaction_test"],
};

const RESTRICTIONS = [
  ["stateTestOnly", ["state_test"]],
  ["blockchainTestOnly", ["blockchain_test"]],
  ["blockchainTestEngineOnly", ENGINE_FORMATS],
] as const;

/** The formats that a kind of test has under its marks. Throws when the marks leave none. */
export function markedFormats(kind: TestDefinition["kind"], marks: Marks): readonly FixtureFormat[] {
  const given = RESTRICTIONS.filter(([name]) => marks.tags.includes(SWITCH_TAGS[name]));
  const verifiesSync = marks.tags.includes(SWITCH_TAGS.verifySync);
  const formats = FORMATS[kind].filter(
    (format) =>
      (verifiesSync || format !== "blockchain_test_sync") &&
      given.every(([, allowed]: readonly [string, readonly FixtureFormat[]]) => allowed.includes(format)),
  );
  if (formats.length === 0) {
    throw new InputError(`a ${kind} test has no format left with ${given.map(([name]) => name).join(" and ")}`);
  }
  return formats;
}

/** The engine API cannot build a chain that starts before Paris, or whose headers no payload carries. */
export function formatsOn(fork: Fork, formats: readonly FixtureFormat[]): readonly FixtureFormat[] {
  const hasEngine = fork.transitionsFrom().engineVersions() && fork.transitionsTo().engineVersions();
  return hasEngine ? formats : formats.filter((name) => !ENGINE_FORMATS.includes(name));
}

/** A format's part of an id. */
export function formatLabel(kind: TestDefinition["kind"], format: FixtureFormat): string {
  return kind === "state" && format !== "state_test" ? `${format}_from_state_test` : format;
}
