import {
  acrossFork,
  type Bytecode,
  bytecode,
  Conditional,
  deployProbe,
  expectWord,
  Op,
  type StackArgument,
} from "evmfill";
import { MAX_WORD, NO_RESULT, range, resultOf, returning } from "../../helpers/index.js";
import { named } from "../../helpers/precompile-call.js";
import { BLOCKHASH_SERVE_WINDOW, eip2935, HISTORY_SERVE_WINDOW, HISTORY_STORAGE_ADDRESS } from "./spec.js";

const { blockchainTest } = eip2935.validFrom("Prague");

function storedHash(number: StackArgument, argsSize = 32): Bytecode {
  return bytecode(Op.MSTORE(0, number), resultOf(HISTORY_STORAGE_ADDRESS, { argsSize }));
}

blockchainTest("agrees_with_blockhash")
  .description("The contract holds every earlier hash, the parent's included, as BLOCKHASH gives it.")
  .parametrize("numbers", named({ genesis: [0], oldest_first: [0, 1, 2, 3], newest_first: [3, 2, 1, 0] }))
  .define(({ pre, numbers }) => {
    const earlierBlocks = Math.max(...numbers);
    const { address: to, post } = deployProbe(
      pre,
      numbers.map((number) => expectWord(Op.EQ(storedHash(number), Op.BLOCKHASH(number)), true)),
    );
    return { blocks: [...range(1, earlierBlocks).map(() => ({})), { txs: [{ sender: pre.fundEoa(), to }] }], post };
  });

blockchainTest("bad_queries")
  .description("The contract reverts for the current block, for later ones, and for input that is not one word.")
  .parametrize(
    "query",
    named({
      current_block: storedHash(Op.NUMBER),
      bit_64: storedHash(2n ** 64n),
      max: storedHash(MAX_WORD),
      no_input: storedHash(0, 0),
      short_input: storedHash(0, 31),
      long_input: storedHash(0, 33),
    }),
  )
  .define(({ pre, query }) => {
    const { address: to, post } = deployProbe(pre, expectWord(query, NO_RESULT));
    return { blocks: [{ txs: [{ sender: pre.fundEoa(), to }] }], post };
  });

blockchainTest("blockhash_window")
  .description("BLOCKHASH still reaches back 256 blocks, while the contract reaches further.")
  .slow()
  .define(({ pre }) => {
    const back = (blocks: number) => Op.SUB(Op.NUMBER, blocks);
    const { address: to, post } = deployProbe(pre, [
      expectWord(Op.EQ(Op.BLOCKHASH(back(BLOCKHASH_SERVE_WINDOW)), storedHash(back(BLOCKHASH_SERVE_WINDOW))), true),
      expectWord(Op.BLOCKHASH(back(BLOCKHASH_SERVE_WINDOW + 1)), 0),
      expectWord(Op.GT(storedHash(back(BLOCKHASH_SERVE_WINDOW + 1)), NO_RESULT), true),
    ]);
    // Genesis leaves the window in the first of these two blocks.
    const tx = { sender: pre.fundEoa(), to, expectedReceipt: { status: true } };
    const last = { txs: [tx], expectedPostState: post };
    return { blocks: [...range(1, BLOCKHASH_SERVE_WINDOW).map(() => ({})), last, last] };
  });

eip2935
  .blockchainTest("ring_buffer_wraps")
  .description("Block 8,192 overwrites the hash of genesis with its parent's, and the contract still serves block 1.")
  // The chain is long, so it is built for one fork and one format.
  .validAt("BPO2")
  .blockchainTestOnly()
  .slow()
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    // Called in block 2, it keeps the hashes of blocks 0 and 1. From then on it gives the one that it is asked for.
    const keep = [0, 1].map((number) => Op.SSTORE(number, Op.BLOCKHASH(number)));
    const notebook = pre.deployContract({
      code: Conditional({
        condition: Op.EQ(Op.NUMBER, 2),
        ifTrue: keep,
        ifFalse: returning(Op.SLOAD(Op.CALLDATALOAD(0))),
      }),
    });
    const isServed = (number: number) => {
      const kept = bytecode(Op.MSTORE(0, number), resultOf(notebook, { argsSize: 32 }));
      return expectWord(Op.EQ(storedHash(number), kept), true, `block ${number} is served`);
    };
    const parent = Op.SUB(Op.NUMBER, 1);
    const hasParent = expectWord(Op.EQ(storedHash(parent), Op.BLOCKHASH(parent)), true, "the parent is served");
    const isGone = (number: number) => expectWord(storedHash(number), NO_RESULT, `block ${number} is gone`);
    const lastBlocks = [[isServed(0), isServed(1)], [isGone(0), isServed(1)], [isGone(1)]].map((steps) => {
      const { address: to, post } = deployProbe(pre, [hasParent, ...steps]);
      return { txs: [{ sender, to }], expectedPostState: post };
    });
    const early = range(1, HISTORY_SERVE_WINDOW - 1).map((number) =>
      number === 2 ? { txs: [{ sender, to: notebook }] } : {},
    );
    return { blocks: [...early, ...lastBlocks] };
  });

blockchainTest("no_contract")
  .description("Without code at the address the block is valid, and BLOCKHASH still works.")
  .validBefore("EIP7709")
  .preAllocMutable()
  .define(({ pre }) => {
    pre.set(HISTORY_STORAGE_ADDRESS, null);
    const { address: to, post } = deployProbe(pre, expectWord(Op.ISZERO(Op.BLOCKHASH(0)), false));
    return { blocks: [{ txs: [{ sender: pre.fundEoa(), to }] }], post: { ...post, [HISTORY_STORAGE_ADDRESS]: null } };
  });

blockchainTest("activates")
  .description("The history starts with the parent of the fork's first block.")
  .validAtTransitionTo("Prague")
  .define(({ pre }) => acrossFork(pre, Op.EQ(storedHash(1), Op.BLOCKHASH(1)), { before: 0, after: 1 }));

blockchainTest("no_backfill")
  .description("Blocks before that parent are never stored.")
  .validAtTransitionTo("Prague")
  .define(({ pre }) => acrossFork(pre, storedHash(0), { before: 0, after: 0 }));
