import { acrossFork, type Bytecode, bytecode, deployProbe, expectWord, Op, type StackArgument } from "evmfill";
import { MAX_WORD, NO_RESULT, range, resultOf } from "../../helpers/index.js";
import { named } from "../../helpers/precompile-call.js";
import { BLOCKHASH_SERVE_WINDOW, eip2935, HISTORY_STORAGE_ADDRESS } from "./spec.js";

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

blockchainTest("no_contract")
  .description("Without code at the address the block is valid, and BLOCKHASH still works.")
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
