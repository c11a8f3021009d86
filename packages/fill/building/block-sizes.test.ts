import { expect, it } from "vitest";
import { BlockException } from "../../types/index.js";
import { blockchainTest } from "../authoring/builders.js";
import { failureOf, fillOne } from "../authoring/testdata/harness.js";
import { withInvalidAccessLists } from "../spec/block.js";

it.each(["Frontier", "Prague", "Amsterdam"])("measures the blocks that the fixture holds, on %s", async (fork) => {
  let sizes: number[] = [];
  const test = blockchainTest("t").define(({ pre, blockSizes }) => {
    const txs = [{ sender: pre.fundEoa(), data: new Uint8Array(300) }];
    const invalid = { txs, rlpModifier: { gasUsed: 0 }, exception: BlockException.INVALID_GAS_USED };
    const spec = { blocks: [{}, invalid, { txs }] };
    sizes = blockSizes(spec);
    return spec;
  });
  // A gas limit of another width than the default's changes every size.
  const { blocks } = (await fillOne(test, fork, { blockGasLimit: 10_000_000n })).blockchain_test;
  expect(sizes).toEqual(blocks.map(({ rlp }) => (rlp.length - 2) / 2));
});

it("gives one size for a block with invalid copies", async () => {
  const test = blockchainTest("t").define(({ blockSizes }) => {
    expect(blockSizes({ blocks: [withInvalidAccessLists({})] })).toEqual(blockSizes({ blocks: [{}] }));
    return { blocks: [{}] };
  });
  await fillOne(test, "Amsterdam");
});

it("names itself and the block when the chain is not as its spec says", async () => {
  const test = blockchainTest("t").define(({ blockSizes }) => {
    blockSizes({ blocks: [{ number: 5 }] });
    return { blocks: [{}] };
  });
  expect(await failureOf(test)).toMatch(/^blockSizes: blocks\[0\]: .*INVALID_BLOCK_NUMBER/s);
});
