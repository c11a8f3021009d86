import { describe, expect, it } from "vitest";
import { runBlockchainCase, runEngineCase, runStateCase } from "../packages/consume/index.js";
import type { BlockchainFixture, EngineFixture, StateFixture, StatePostJson } from "../packages/fixtures/index.js";
import type { Hash } from "../packages/types/index.js";
import { corpus, run, sampleOf, sampleOfFiles, tallyOf } from "./support.js";

const CASES = {
  state: 23_977,
  blockchain: 5_411,
  "state-old-forks": 14_126,
  "block-validation": 353,
  transaction: 2_119,
  benchmark: 46,
};

const consume = (input: string, ...flags: string[]) => tallyOf(run("consume", ["direct", "--input", input, ...flags]));

describe("our VM passes", () => {
  it.each(Object.entries(CASES))("the whole set %s", (set, cases) => {
    expect(consume(corpus(set))).toEqual({ passed: cases, failed: 0, skipped: 0 });
  });

  it("the engine fixtures of the set benchmark, which `consume direct` leaves to a node", () => {
    const fixtures = [...sampleOf<EngineFixture>(`${corpus("benchmark")}/blockchain_tests_engine`, 1)];
    const errors = fixtures.map(({ fixture }) => runEngineCase(fixture).error);
    expect(errors).toEqual(Array(48).fill(undefined));
  });

  it.each(Object.keys(CASES))("%s with the compiled tier forced on", (set) => {
    const { passed, ...rest } = consume(sampleOfFiles(corpus(set), 10), "--compiled-tier", "always");
    expect(rest).toEqual({ failed: 0, skipped: 0 });
    expect(passed).toBeGreaterThan(0);
  });
});

const flipped = (hash: Hash): Hash => `${hash.slice(0, -1)}${hash.endsWith("0") ? "1" : "0"}` as Hash;
const OTHER_REASON = "TransactionException.TYPE_4_INVALID_AUTHORIZATION_FORMAT";

describe("our VM fails a case whose expectation is changed", () => {
  it("in a state fixture: the root, the logs hash, or the exception", () => {
    let rejections = 0;
    for (const { id, fixture } of sampleOf<StateFixture>(corpus("state"), 100)) {
      const [network, [post]] = Object.entries(fixture.post)[0] as [string, [StatePostJson]];
      const changes: Partial<StatePostJson>[] = [
        { hash: flipped(post.hash) },
        { logs: flipped(post.logs) },
        { expectException: OTHER_REASON },
      ];
      if (post.expectException) rejections += changes.push({ expectException: undefined });
      for (const change of changes) {
        const changed = { ...fixture, post: { [network]: [{ ...post, ...change }] } };
        expect(runStateCase(changed, network, 0).pass, `${id} with ${Object.keys(change)}`).toBe(false);
      }
    }
    expect(rejections).toBeGreaterThan(0);
  });

  it("in a blockchain fixture: the head, the post state, or the exception", () => {
    let count = 0;
    for (const { id, fixture } of sampleOf<BlockchainFixture>(corpus("blockchain"), 100)) {
      const blocks = fixture.blocks.map((block) => ({ ...block, expectException: OTHER_REASON }));
      for (const change of [{ lastblockhash: flipped(fixture.lastblockhash) }, { postState: {} }, { blocks }]) {
        expect(runBlockchainCase({ ...fixture, ...change }).pass, `${id} with ${Object.keys(change)}`).toBe(false);
        count++;
      }
    }
    expect(count).toBeGreaterThan(100);
  });
});
