import { BlockException, Op } from "evmfill";
import { errorIf, GWEI, range } from "../../helpers/index.js";
import { ELASTICITY_MULTIPLIER, eip1559, FORK_BLOCK, INITIAL_BASE_FEE, nextBaseFee } from "./spec.js";

const { blockchainTest } = eip1559.validFrom("London");

const GAS_LIMIT = 1_000_000n;
const BERLIN_BLOCKS = range(1, FORK_BLOCK - 1).map(() => ({}));

blockchainTest("follows_gas_used")
  .description("The base fee moves by up to an eighth with the parent's gas, and rises by at least 1 above the target.")
  .parametrize("genesisFee", [7n, GWEI])
  .parametrize("gasUsed", [100_000n, 499_999n, 500_000n, 500_001n, GAS_LIMIT])
  .define(({ pre, genesisFee, gasUsed }) => {
    const first = nextBaseFee(genesisFee, 0n, GAS_LIMIT);
    const burner = { sender: pre.fundEoa(), to: pre.deployContract({ code: Op.INVALID }), gasLimit: gasUsed };
    return {
      genesisEnvironment: { gasLimit: GAS_LIMIT, baseFeePerGas: genesisFee },
      blocks: [
        { txs: [burner], headerVerify: { baseFeePerGas: first, gasUsed } },
        { headerVerify: { baseFeePerGas: nextBaseFee(first, gasUsed, GAS_LIMIT) } },
      ],
    };
  });

blockchainTest("wrong_base_fee")
  .description("A header whose base fee is off by one is invalid.")
  .parametrize("error", [-1n, 1n])
  .define(({ error }) => ({
    genesisEnvironment: { gasLimit: GAS_LIMIT, baseFeePerGas: GWEI },
    blocks: [
      {
        rlpModifier: { baseFeePerGas: nextBaseFee(GWEI, 0n, GAS_LIMIT) + error },
        exception: BlockException.INVALID_BASEFEE_PER_GAS,
      },
    ],
  }));

blockchainTest("initial_base_fee")
  .description("The first block of London has a base fee of 1 gwei, and its parent has none.")
  .validAtTransitionTo("London")
  .define(() => ({
    blocks: [
      ...BERLIN_BLOCKS.map(() => ({ headerVerify: { baseFeePerGas: null } })),
      { rlpModifier: { baseFeePerGas: INITIAL_BASE_FEE - 1n }, exception: BlockException.INVALID_BASEFEE_PER_GAS },
      { headerVerify: { baseFeePerGas: INITIAL_BASE_FEE } },
      { headerVerify: { baseFeePerGas: (INITIAL_BASE_FEE * 7n) / 8n } },
    ],
  }));

blockchainTest("gas_limit_doubles")
  .description("The first block of London is bounded by twice its parent's gas limit.")
  .validAtTransitionTo("London")
  .parametrize("step", [-2_000n, -1_999n, 1_999n, 2_000n])
  .define(({ step }) => ({
    genesisEnvironment: { gasLimit: 1_024_000 },
    blocks: [
      ...BERLIN_BLOCKS,
      {
        gasLimit: 1_024_000n * ELASTICITY_MULTIPLIER + step,
        exception: errorIf(step % 2_000n === 0n, BlockException.INVALID_GASLIMIT),
      },
    ],
  }));

blockchainTest("odd_gas_limit")
  .description("The target is half of the gas limit, rounded down.")
  .define(({ pre }) => {
    const [gasLimit, gasUsed] = [GAS_LIMIT + 1n, GAS_LIMIT / 2n];
    const burner = { sender: pre.fundEoa(), to: pre.deployContract({ code: Op.INVALID }), gasLimit: gasUsed };
    const headerVerify = { baseFeePerGas: nextBaseFee(GWEI, 0n, gasLimit) };
    return {
      genesisEnvironment: { gasLimit, baseFeePerGas: GWEI },
      blocks: [{ txs: [burner], headerVerify }, { headerVerify }],
    };
  });
