import { BlockException, encodeRlp, expectWord, keccak256, Op, probe } from "evmfill";
import { errorIf, range } from "../../helpers/index.js";
import { yellowPaper } from "../opcodes/spec.js";
import { blockReward, DIFFICULTY_BOUND_DIVISOR, difficultySteps, MAX_OMMER_DEPTH } from "./spec.js";

const { blockchainTest, stateTest } = yellowPaper.validBefore("Paris");

blockchainTest("block_reward")
  .description("The coinbase gets the fork's reward for each block.")
  .define(({ pre, fork }) => {
    const coinbase = pre.nonexistentAccount();
    return { blocks: [{ coinbase }, { coinbase }], post: { [coinbase]: { balance: 2n * blockReward(fork) } } };
  });

blockchainTest("difficulty")
  .description("The difficulty follows the time since the parent.")
  .parametrize("seconds", [8, 9, 10, 12, 13, 18, 20, 2_000])
  .define(({ fork, seconds }) => {
    const step = 4_096;
    const parent = step * DIFFICULTY_BOUND_DIVISOR;
    const difficulty = parent + step * difficultySteps(fork, seconds);
    return {
      genesisEnvironment: { difficulty: parent },
      blocks: [
        {
          timestamp: seconds,
          rlpModifier: { difficulty: difficulty + 1 },
          exception: BlockException.INVALID_DIFFICULTY,
        },
        { timestamp: seconds, headerVerify: { difficulty } },
      ],
    };
  });

stateTest("difficulty_opcode")
  .description("DIFFICULTY gives the block's difficulty.")
  .stateTestOnly()
  .define(({ pre }) => probe(pre, expectWord(Op.DIFFICULTY, 0x123456), { env: { difficulty: 0x123456 } }));

blockchainTest("ommer_reward")
  .description("An ommer's miner gets an eighth less for each generation, and the includer a 32nd more.")
  .parametrize("depth", [1, 2, MAX_OMMER_DEPTH])
  .define(({ pre, fork, depth }) => {
    const [coinbase, ommerMiner] = [pre.nonexistentAccount(), pre.nonexistentAccount()];
    const reward = blockReward(fork);
    return {
      blocks: [...range(1, depth).map(() => ({})), { coinbase, ommers: [{ number: 1, coinbase: ommerMiner }] }],
      post: {
        [coinbase]: { balance: reward + reward / 32n },
        [ommerMiner]: { balance: (reward * BigInt(8 - depth)) / 8n },
      },
    };
  });

blockchainTest("ommer_count")
  .description("A block has at most two ommers.")
  .parametrize("count", [2, 3])
  .define(({ pre, count }) => {
    const ommers = range(1, count).map(() => ({ number: 1, coinbase: pre.nonexistentAccount() }));
    return { blocks: [{}, { ommers, exception: errorIf(count > 2, BlockException.TOO_MANY_UNCLES) }] };
  });

blockchainTest("ommer_too_old")
  .description("An ommer is at most six generations old.")
  .define(({ pre }) => ({
    blocks: [
      ...range(1, MAX_OMMER_DEPTH + 1).map(() => ({})),
      {
        ommers: [{ number: 1, coinbase: pre.nonexistentAccount() }],
        exception: [BlockException.UNCLE_UNKNOWN_PARENT, BlockException.UNCLE_PARENT_INCORRECT],
      },
    ],
  }));

blockchainTest("ommer_twice")
  .description("An ommer is included once, in one block or in two.")
  .define(({ pre }) => {
    const ommer = { number: 1, coinbase: pre.nonexistentAccount(), extraData: "0x01" } as const;
    return {
      blocks: [
        {},
        { ommers: [ommer, ommer], exception: BlockException.UNCLE_IN_CHAIN },
        { ommers: [ommer] },
        { ommers: [ommer], exception: BlockException.UNCLE_IN_CHAIN },
      ],
    };
  });

blockchainTest("ommer_is_an_ancestor")
  .description("A block's own parent is no ommer.")
  .define(({ pre, fork }) => {
    const coinbase = pre.nonexistentAccount();
    const parent = { coinbase, timestamp: 1, extraData: "0x01" } as const;
    // The coinbase is the only account, so the state trie is one leaf.
    const account = encodeRlp([0, blockReward(fork), keccak256(encodeRlp("0x")), keccak256("0x")]);
    const stateRoot = keccak256(encodeRlp([`0x20${keccak256(coinbase).slice(2)}`, account]));
    const exception = [BlockException.UNCLE_IS_ANCESTOR, BlockException.UNCLE_IN_CHAIN];
    return { blocks: [parent, { ommers: [{ ...parent, number: 1, stateRoot }], exception }] };
  });

blockchainTest("ommer_is_a_sibling")
  .description("An ommer cannot have the same parent as the block that includes it.")
  .define(() => ({ blocks: [{}, { ommers: [{ number: 2 }], exception: BlockException.UNCLE_IS_BROTHER }] }));
