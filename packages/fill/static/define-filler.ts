import { resolve } from "node:path";
import type { Fork } from "../../forks/index.js";
import { lazy } from "../../support/index.js";
import { stateTest } from "../authoring/builders.js";
import { checkMarks } from "../authoring/marks.js";
import { param } from "../authoring/parameters.js";
import { hasDerivedChain } from "../building/derived-chain.js";
import type { TestDefinition } from "../test-case.js";
import { readNetworks } from "./expect-sections.js";
import type { Field } from "./field.js";
import { readFillerTests } from "./filler-file.js";
import { readFillerSpec } from "./filler-spec.js";
import { caseMatrix } from "./matrix.js";

function defineFillerTest(test: Field, file: string): TestDefinition {
  const networks = test.get("expect").items().map(readNetworks);
  const matrix = caseMatrix(test.get("transaction"));
  // Compiling waits for a fork that has cases, since solc takes a second to load.
  const spec = lazy(() => readFillerSpec(test));

  const casesOn = (fork: Fork) => {
    if (!networks.some((includes) => includes(fork))) return [];
    // An author would mark such a test, but published fillers are to be taken as they are.
    const marks = { stateTestOnly: !hasDerivedChain(spec().env, fork) };
    return matrix.map((indexes) => {
      const section = spec().sections.find((candidate) => candidate.appliesTo(fork, indexes));
      return param({ indexes, section }, { id: indexes.id, origin: section?.place, marks });
    });
  };
  const info = test.optional("_info");
  const comment = info?.optional("comment");
  const tags = info?.optional("pytest_marks")?.items() ?? [];
  for (const tag of tags) tag.read((text) => checkMarks({ tags: [text] }, "marks"));
  return stateTest(test.key.text, { location: { file, ...test.key.position } })
    .description(comment?.isScalar ? comment.text : "")
    .preAllocMutable()
    .tags(...tags.map((tag) => tag.text))
    .parametrizeByFork("selected", casesOn)
    .define(({ pre, fork, selected: { indexes, section } }) => {
      if (!section) {
        const { data, gas, value } = indexes;
        throw test.get("expect").key.error(`no section covers data ${data}, gas ${gas}, value ${value} on ${fork}`);
      }
      for (const [address, account] of spec().pre) pre.set(address, account);
      const reasons = section.exceptions(fork);
      const tx = { ...spec().transaction(indexes), error: reasons.length > 0 ? reasons : undefined };
      return { env: spec().env, tx, post: section.post };
    });
}

/** Defines each test of a YAML or JSON state filler, as loading a test file does. */
export function defineFillerTests(path: string): TestDefinition[] {
  return readFillerTests(path).map((test) => defineFillerTest(test, resolve(path)));
}
