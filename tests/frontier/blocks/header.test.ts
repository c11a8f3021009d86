import { BlockException, Op, param } from "evmfill";
import { errorIf, repeatByte } from "../../helpers/index.js";
import { yellowPaper } from "../opcodes/spec.js";
import { GAS_LIMIT_BOUND_DIVISOR, MAX_EXTRA_DATA, MAX_GAS_LIMIT, MIN_GAS_LIMIT } from "./spec.js";

const { blockchainTest } = yellowPaper;

const WRONG_BLOOM = param([{ bloom: 0 }, BlockException.INVALID_LOG_BLOOM] as const, { id: "bloom" });

blockchainTest("wrong_commitment")
  .description(
    "A header must commit to its body and to the result of running it. The right block is accepted after it.",
  )
  .parametrizeByFork(["rlpModifier", "exception"], (fork) => [
    param([{ stateRoot: 1 }, BlockException.INVALID_STATE_ROOT], { id: "state_root" }),
    param([{ receiptTrie: 1 }, BlockException.INVALID_RECEIPTS_ROOT], { id: "receipts_root" }),
    ...(fork.isEipEnabled("EIP7668") ? [] : [WRONG_BLOOM]),
    param([{ gasUsed: 21_000 }, BlockException.INVALID_GAS_USED], { id: "gas_used_low" }),
    param([{ gasUsed: 1_000_000 }, BlockException.INVALID_GAS_USED], { id: "gas_used_high" }),
    // A payload has neither field, so the engine API could only see a wrong block hash.
    param([{ transactionsTrie: 1 }, BlockException.INVALID_TRANSACTIONS_ROOT], {
      id: "transactions_root",
      marks: { blockchainTestOnly: true },
    }),
    param([{ uncleHash: 1 }, BlockException.INVALID_UNCLES_HASH], {
      id: "ommers_hash",
      marks: { blockchainTestOnly: true },
    }),
  ])
  .define(({ pre, rlpModifier, exception }) => {
    const tx = { sender: pre.fundEoa(), to: pre.deployContract({ code: Op.LOG1(0, 0, 1) }) };
    return {
      blocks: [{ txs: [tx], rlpModifier, exception }, { txs: [tx] }],
      post: { [tx.sender.address]: { nonce: 1 } },
    };
  });

blockchainTest("number")
  .description("A block's number is its parent's plus one.")
  .parametrize("number", [1, 3])
  .define(({ number }) => ({
    blocks: [{}, { number, exception: BlockException.INVALID_BLOCK_NUMBER }, { number: 2 }],
  }));

blockchainTest("timestamp")
  .description("A block is later than its parent, if only by a second.")
  .parametrize("timestamp", [99, 100, 101])
  .define(({ timestamp }) => ({
    blocks: [
      { timestamp: 100 },
      { timestamp, exception: errorIf(timestamp <= 100, BlockException.INVALID_BLOCK_TIMESTAMP_OLDER_THAN_PARENT) },
    ],
  }));

blockchainTest("extra_data")
  .description("Extra data is at most 32 bytes.")
  .parametrize("size", [0, MAX_EXTRA_DATA, MAX_EXTRA_DATA + 1])
  .define(({ size }) => ({
    blocks: [
      {
        extraData: repeatByte(0xee, size),
        exception: errorIf(size > MAX_EXTRA_DATA, [
          BlockException.EXTRA_DATA_TOO_BIG,
          BlockException.INCORRECT_BLOCK_FORMAT,
        ]),
      },
    ],
  }));

blockchainTest("gas_limit_step")
  .description("The gas limit moves by less than 1/1024 of its parent's.")
  .parametrize("step", [-10_000, -9_999, 9_999, 10_000])
  .define(({ step }) => {
    const gasLimit = 10_000 * GAS_LIMIT_BOUND_DIVISOR;
    return {
      genesisEnvironment: { gasLimit },
      blocks: [
        { gasLimit: gasLimit + step, exception: errorIf(Math.abs(step) >= 10_000, BlockException.INVALID_GASLIMIT) },
      ],
    };
  });

blockchainTest("gas_limit_minimum")
  .description("The gas limit is at least 5,000.")
  .validBefore("EIP7928") // So little gas does not allow the access list of the system calls.
  .parametrize("gasLimit", [MIN_GAS_LIMIT - 1, MIN_GAS_LIMIT])
  .define(({ gasLimit }) => ({
    genesisEnvironment: { gasLimit: MIN_GAS_LIMIT },
    blocks: [{ gasLimit, exception: errorIf(gasLimit < MIN_GAS_LIMIT, BlockException.INVALID_GASLIMIT) }],
  }));

blockchainTest("gas_limit_maximum")
  .description("The gas limit is below 2^63.")
  .parametrize("excess", [0n, 1n])
  .define(({ excess }) => ({
    genesisEnvironment: { gasLimit: MAX_GAS_LIMIT },
    blocks: [
      {
        gasLimit: MAX_GAS_LIMIT + excess,
        exception: errorIf(excess > 0n, [
          BlockException.GASLIMIT_TOO_BIG,
          BlockException.INVALID_GASLIMIT,
          BlockException.INCORRECT_BLOCK_FORMAT,
        ]),
      },
    ],
  }));

blockchainTest("gas_limit_step_rounds_down")
  .description("The bound on the gas limit's step is rounded down.")
  .define(() => {
    const gasLimit = 10_001 * GAS_LIMIT_BOUND_DIVISOR - 1;
    return {
      genesisEnvironment: { gasLimit },
      blocks: [
        { gasLimit: gasLimit + 10_000, exception: BlockException.INVALID_GASLIMIT },
        { gasLimit: gasLimit + 9_999 },
      ],
    };
  });

blockchainTest("the_dao_is_left_alone")
  .description("Only mainnet's block 1,920,000 moves the DAO's ether (EIP-779).")
  .define(({ pre }) => {
    const dao = "0xbb9bc244d798123fde783fcc1c72d3bb8c189413";
    pre.fundAddress(dao, 1);
    return { blocks: [{}], post: { [dao]: { balance: 1 } } };
  });
