/** From a resolved spec to its fixtures. Each environment is executed once, whatever the number of formats. */
import { type Fixture, type FixtureFormat, type FixtureInfo, OWN_COMMENT } from "../../fixtures/index.js";
import { inContext, lazy } from "../../support/index.js";
import type { ResolvedChainSpec, ResolvedSpec, ResolvedStateSpec } from "../spec/resolved.js";
import type { FilledFixture, FillOptions } from "../test-case.js";
import { buildChain, genesisAlloc } from "./build-chain.js";
import { engineXFixture, standaloneFixtures } from "./chain-fixtures.js";
import { deriveChain } from "./derived-chain.js";
import { watchForDisputes } from "./disputed-ground.js";
import { runStateSpec, stateFixture } from "./state-fixture.js";
import { syncPayload } from "./sync-payload.js";
import { transactionFixture } from "./transaction-fixture.js";

const LONE_GROUP = "0x0000000000000000";

interface Made extends FilledFixture {
  readonly metadata?: Record<string, unknown>;
}

/** @param mustBuild Checks the chain even if no format needs it. */
function chainFixtures(spec: ResolvedChainSpec, options: FillOptions, mustBuild = false): Made[] {
  const own = lazy(() => buildChain(spec, genesisAlloc(spec), options));
  if (mustBuild) own();
  const standalone = lazy(() => standaloneFixtures(spec, own()));
  const make = (format: FixtureFormat): Made[] => {
    if (format === "blockchain_test" || format === "blockchain_test_engine") {
      return [{ format, fixture: standalone()[format](), metadata: own().metadata }];
    }
    if (format === "blockchain_test_sync") {
      const fixture = { ...standalone().blockchain_test_engine(), syncPayload: syncPayload(spec, own(), options) };
      return [{ format, fixture, metadata: own().metadata }];
    }
    if (format !== "blockchain_test_engine_x") return [];
    const { preHash = LONE_GROUP, pre } = options.group?.() ?? {};
    const chain = pre
      ? inContext(`in the pre-allocation group ${preHash}`, () => buildChain(spec, pre, options))
      : own();
    return [{ format, fixture: engineXFixture(spec, chain, preHash), metadata: chain.metadata }];
  };
  return options.formats.flatMap(make);
}

function stateFixtures(spec: ResolvedStateSpec, options: FillOptions): Made[] {
  const { exception, headerVerify, rlpModifier, expectedBlockAccessList } = spec.block;
  const made: Made[] = [];
  // An expectation that only one form can judge is checked whichever formats are wanted.
  const isBlockAloneInvalid = exception.length > 0 && spec.tx.error.length === 0;
  const speaksOfBlock = isBlockAloneInvalid || Boolean(headerVerify ?? rlpModifier ?? expectedBlockAccessList);
  if (options.formats.includes("state_test")) {
    made.push({ format: "state_test", fixture: stateFixture(spec, runStateSpec(spec, options)) });
  } else if (isBlockAloneInvalid) runStateSpec(spec, options);
  const wantsChain = options.formats.some((format) => format.startsWith("blockchain_test"));
  if (!wantsChain && !speaksOfBlock) return made;
  const derived = inContext("as a blockchain test", () => chainFixtures(deriveChain(spec), options, !wantsChain));
  return [...made, ...derived];
}

function fixturesOf(spec: ResolvedSpec, options: FillOptions): Made[] {
  if (spec.kind === "transaction") {
    const isWanted = options.formats.includes("transaction_test");
    return isWanted ? [{ format: "transaction_test", fixture: transactionFixture(spec) }] : [];
  }
  const watched = { ...options, tool: watchForDisputes(spec, options.tool) };
  return spec.kind === "state" ? stateFixtures(spec, watched) : chainFixtures(spec, watched);
}

/** Throws an `InputError` that explains the first expectation that fails. */
export function fillSpec(spec: ResolvedSpec, options: FillOptions, info: FixtureInfo = {}): FilledFixture[] {
  const drafts = spec.fork.uncheckedDrafts();
  return fixturesOf(spec, options).map(({ format, fixture, metadata: own = {} }) => {
    const metadata = drafts ? { ...own, unchecked_drafts: drafts } : own;
    const _info: FixtureInfo = {
      "fixture-format": format,
      comment: OWN_COMMENT,
      "filling-transition-tool": options.tool.version,
      ...info,
      ...(Object.keys(metadata).length > 0 && { metadata }),
    };
    return { format, fixture: { ...fixture, _info } satisfies Fixture };
  });
}
