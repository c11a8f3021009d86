import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { stateCaseInput } from "../packages/consume/index.js";
import { transitionInputToJson } from "../packages/fill/t8n/input-json.js";
import {
  type BlockchainFixture,
  blockAccessListFromJson,
  fixtureHash,
  headerFromJson,
  type StateFixture,
} from "../packages/fixtures/index.js";
import { type Fork, getFork } from "../packages/forks/index.js";
import { packagePath } from "../packages/support/index.js";
import {
  type Alloc,
  allocFromJson,
  bytesToHex,
  catchRejection,
  checkBlockAccessListOrder,
  decodeBlock,
  decodeBlockAccessList,
  encodeBlockAccessList,
  hashBlockAccessList,
  hexToBytes,
  Rejection,
} from "../packages/types/index.js";
import { type Ancestry, builtinTool, environmentOf, type TransitionInput } from "../packages/vm/index.js";
import { corpus, sampleOf } from "./support.js";
import { differencesFromGeth, requestOf, tracesOnBoth } from "./t8n-comparison.js";

const amsterdam = getFork("Amsterdam");
const knownDifferences: { cases: string[] }[] =
  parse(readFileSync(packagePath("checks/known-differences.yaml"), "utf8")) ?? [];
const isKnownDifference = (id: string) => knownDifferences.some(({ cases }) => cases.some((name) => id.includes(name)));

type Inputs = Generator<[id: string, input: TransitionInput]>;

const withSystemContracts = (fork: Fork, alloc: Alloc): Alloc => new Map([...fork.systemAlloc(), ...alloc]);

function* stateInputs(oneIn: number, fork?: Fork): Inputs {
  for (const { id, fixture } of sampleOf<StateFixture>(corpus("state"), oneIn)) {
    for (const [network, posts] of Object.entries(fixture.post)) {
      for (const index of posts.keys()) {
        const input = stateCaseInput(fixture, network, index, { fork });
        yield [id, { ...input, alloc: withSystemContracts(input.fork, input.alloc) }];
      }
    }
  }
}

/** The set's roots are out of date, so each block runs on the state that our VM left after the one before. */
function* draftInputs(oneIn: number): Inputs {
  for (const { id, fixture } of sampleOf<BlockchainFixture>(corpus("amsterdam-draft"), oneIn)) {
    const network = getFork(fixture.network);
    const forkAt = ({ number, timestamp }: { number: bigint; timestamp: bigint }) =>
      network.forkAt({ blockNumber: number, timestamp });
    let alloc = withSystemContracts(amsterdam, allocFromJson(fixture.pre, "pre"));
    let parent: Ancestry = { header: headerFromJson(fixture.genesisBlockHeader, "genesis"), ommers: [] };
    for (const { rlp } of fixture.blocks) {
      const block = catchRejection(() => decodeBlock(hexToBytes(rlp), (at) => forkAt(at).rules));
      if (block instanceof Rejection) continue;
      const fork = forkAt(block.header);
      const input: TransitionInput = {
        fork,
        chainId: 1n,
        alloc,
        env: environmentOf(fork, block, parent),
        txs: block.transactions,
        mode: "block",
      };
      yield [id, input];
      alloc = builtinTool.transition(input).alloc;
      parent = { ...block, parent };
    }
  }
}

function expectAgreement(inputs: Inputs, mayDiffer: (id: string) => boolean = () => false): void {
  const disagreements: string[] = [];
  // Many cases differ only in their fork, and so become one input on Amsterdam.
  const seen = new Set<string>();
  for (const [id, input] of inputs) {
    const digest = fixtureHash({ ...transitionInputToJson(input), fork: input.fork.name() });
    if (seen.has(digest)) continue;
    seen.add(digest);
    const fields = differencesFromGeth(input);
    if (fields.length > 0 && !mayDiffer(id)) disagreements.push(`${id}: ${fields.join(", ")}`);
  }
  console.log(`${seen.size} inputs compared with geth's t8n`);
  expect(disagreements).toEqual([]);
  expect(seen.size).toBeGreaterThan(100);
}

const NO_TIME_LIMIT = { timeout: 0 };

describe("t8n agrees with geth's on the result, the body and the post-state", NO_TIME_LIMIT, () => {
  it("for the state set", () => expectAgreement(stateInputs(150), isKnownDifference));
  it("for the state set on Amsterdam", () => expectAgreement(stateInputs(150, amsterdam)));
  it("for the draft Amsterdam set", () => expectAgreement(draftInputs(8)));
});

describe("traces agree with geth's on pc, op, gas, stack, depth and the summary of each frame", NO_TIME_LIMIT, () => {
  const MOST_GAS_TRACED = 400_000n;

  it.each([undefined, amsterdam])("on the fork %s", (fork) => {
    let steps = 0;
    for (const [id, input] of stateInputs(800, fork)) {
      if (isKnownDifference(id) || builtinTool.transition(input).gasUsed > MOST_GAS_TRACED) continue;
      const { ours, geth } = tracesOnBoth(requestOf(input));
      expect(ours, id).toEqual(geth);
      steps += ours.length;
    }
    expect(steps).toBeGreaterThan(1000);
  });
});

it("the access list of each valid block of the draft Amsterdam set hashes to its header's value", () => {
  let count = 0;
  for (const { id, fixture } of sampleOf<BlockchainFixture>(corpus("amsterdam-draft"), 1)) {
    for (const block of fixture.blocks) {
      if (!("blockHeader" in block) || !block.blockHeader.blockAccessListHash) continue;
      const list = blockAccessListFromJson(block.blockAccessList, id);
      checkBlockAccessListOrder(list);
      expect(hashBlockAccessList(list), id).toBe(block.blockHeader.blockAccessListHash);
      const bytes = encodeBlockAccessList(list);
      expect(bytesToHex(encodeBlockAccessList(decodeBlockAccessList(bytes)))).toBe(bytesToHex(bytes));
      count++;
    }
  }
  expect(count).toBe(1134);
});
