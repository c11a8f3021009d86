import { Op, TransactionException, type TransactionSpec } from "evmfill";
import { ETHER, errorIf, MAX_WORD, submit, toBytes } from "../../helpers/index.js";
import { named, repeat } from "../../helpers/precompile-call.js";
import { yellowPaper } from "../opcodes/spec.js";
import { NONZERO_BYTE_GAS, TX_GAS, ZERO_BYTE_GAS } from "./spec.js";

const { stateTest, blockchainTest } = yellowPaper;

stateTest("nonce")
  .description("A transaction's nonce must be its sender's.")
  .preAllocMutable()
  .withAllTxTypes()
  .parametrize(
    ["nonce", "error"],
    [
      [4, TransactionException.NONCE_MISMATCH_TOO_LOW],
      [5, undefined],
      [6, TransactionException.NONCE_MISMATCH_TOO_HIGH],
    ],
    { ids: ["low", "equal", "high"] },
  )
  .define(({ pre, txType, nonce, error }) =>
    submit(pre, { type: txType, sender: pre.fundEoa({ nonce: 5 }), nonce, error }),
  );

stateTest("balance")
  .description("The sender must hold the value and the price of the whole gas limit.")
  .parametrize("value", [0, 1_000])
  .parametrize("shortfall", [0, 1])
  .define(({ pre, value, shortfall }) =>
    submit(pre, {
      sender: pre.fundEoa(100_000 * 10 + value - shortfall),
      to: pre.fundEoa(),
      gasLimit: 100_000,
      gasPrice: 10,
      value,
      error: errorIf(shortfall > 0, TransactionException.INSUFFICIENT_ACCOUNT_FUNDS),
    }),
  );

stateTest("cost_overflows")
  .description("A cost that wraps around 2^256 is not affordable.")
  .parametrize(
    "tx",
    [
      { gasPrice: 2n ** 240n, gasLimit: 2 ** 16 },
      { gasPrice: 10, gasLimit: 2 ** 16, value: MAX_WORD },
    ],
    { ids: ["gas", "value"] },
  )
  .define(({ pre, tx }) =>
    submit(pre, {
      ...tx,
      error: [TransactionException.INSUFFICIENT_ACCOUNT_FUNDS, TransactionException.GASLIMIT_PRICE_PRODUCT_OVERFLOW],
    }),
  );

stateTest("intrinsic_gas")
  .description("A plain transfer needs 21,000 gas.")
  .parametrize("shortfall", [0, 1])
  .define(({ pre, shortfall }) =>
    submit(pre, {
      to: pre.fundEoa(),
      value: 1,
      gasLimit: TX_GAS - shortfall,
      error: errorIf(shortfall > 0, TransactionException.INTRINSIC_GAS_TOO_LOW),
    }),
  );

stateTest("calldata_gas")
  .description("A zero byte of data costs 4 gas, and any other 68.")
  .validBefore("EIP2028")
  .parametrize("shortfall", [0, 1])
  .define(({ pre, shortfall }) =>
    submit(pre, {
      data: "0x000000ff01",
      gasLimit: TX_GAS + 3 * ZERO_BYTE_GAS + 2 * NONZERO_BYTE_GAS - shortfall,
      error: errorIf(shortfall > 0, TransactionException.INTRINSIC_GAS_TOO_LOW),
    }),
  );

stateTest("block_gas_limit")
  .description("A transaction's gas limit may not exceed the block's.")
  .parametrize("excess", [0, 1])
  .define(({ pre, excess }) =>
    submit(
      pre,
      { gasLimit: 1_000_000 + excess, error: errorIf(excess > 0, TransactionException.GAS_ALLOWANCE_EXCEEDED) },
      { gasLimit: 1_000_000 },
    ),
  );

blockchainTest("gas_left_in_block")
  .description("A transaction's gas limit must fit in what earlier ones have left unused.")
  .parametrize("excess", [0, 1])
  .define(({ pre, excess }) => {
    const transfer = { sender: pre.fundEoa(), to: pre.fundEoa(1), value: 1 };
    const second = {
      ...transfer,
      gasLimit: 1_000_000 - TX_GAS + excess,
      error: errorIf(excess > 0, TransactionException.GAS_ALLOWANCE_EXCEEDED),
    };
    return {
      genesisEnvironment: { gasLimit: 1_000_000 },
      blocks: [{ txs: [{ ...transfer, gasLimit: 900_000 }, second], executeInvalidTransaction: excess > 0 }],
      post: { [transfer.to.address]: { balance: excess > 0 ? 1 : 3 } },
    };
  });

blockchainTest("replay")
  .description("A transaction cannot be included twice, in one block or in two.")
  .define(({ pre }) => {
    const tx = { sender: pre.fundEoa(), nonce: 0, gasLimit: 100_000 };
    const again = { ...tx, error: TransactionException.NONCE_MISMATCH_TOO_LOW };
    return {
      blocks: [{ txs: [tx, again] }, { txs: [tx] }, { txs: [again] }],
      post: { [tx.sender.address]: { nonce: 1 } },
    };
  });

blockchainTest("funded_in_the_same_block")
  .description("A sender can spend what an earlier transaction of the block gave it.")
  .define(({ pre }) => {
    const newcomer = pre.fundEoa(0);
    return {
      blocks: [{ txs: [{ sender: pre.fundEoa(), to: newcomer, value: ETHER }, { sender: newcomer }] }],
      post: { [newcomer.address]: { nonce: 1 } },
    };
  });

stateTest("block_gas_limit_all_used")
  .description("A transaction that would use all of its gas may not exceed the block's limit either.")
  .define(({ pre }) => {
    const tx = { to: pre.deployContract({ code: Op.INVALID }), gasLimit: 1_000_001 };
    return submit(pre, { ...tx, error: TransactionException.GAS_ALLOWANCE_EXCEEDED }, { gasLimit: 1_000_000 });
  });

stateTest("short_of_gas_in_a_block_of_its_size")
  .description(
    "A gas limit that is one short is invalid even where it is the whole block's, so that nothing else runs out.",
  )
  .stateTestOnly() // From EIP-7928 on, so little gas does not allow a block's access list.
  .parametrize("shape", named({ data: { data: repeat("0xff", 100) }, creation: { to: null } }))
  .define(({ pre, fork, shape }) => {
    const gasLimit =
      fork.transactionIntrinsicCostCalculator()({ calldata: shape.data, contractCreation: shape.to === null }) - 1;
    const error = [TransactionException.INTRINSIC_GAS_TOO_LOW, TransactionException.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST];
    return submit(pre, { ...shape, gasLimit, error }, { gasLimit });
  });

stateTest("maximum_cost_overflows")
  .description("A sender cannot afford a maximum cost that wraps around 2^256, though it could pay the real one.")
  .validFrom("EIP1559")
  .preAllocMutable()
  .parametrize("tx", named({ gas: { maxFeePerGas: 2n ** 240n }, sum: { maxFeePerGas: 2n ** 239n, value: 2n ** 255n } }))
  .define(({ pre, tx }) =>
    submit(pre, {
      ...tx,
      sender: pre.fundEoa(MAX_WORD),
      to: pre.fundEoa(),
      gasLimit: 2 ** 16,
      error: [TransactionException.INSUFFICIENT_ACCOUNT_FUNDS, TransactionException.GASLIMIT_PRICE_PRODUCT_OVERFLOW],
    }),
  );

blockchainTest("number_too_wide")
  .description("A value or a fee of more than 256 bits is invalid, even in a block that is right for its low bits.")
  .blockchainTestOnly()
  .parametrizeByFork("fault", (fork) =>
    named<TransactionSpec>({
      value: { value: 2n ** 256n + 1n, error: TransactionException.VALUE_OVERFLOW },
      gas_price: { gasPrice: 2n ** 256n + 10n, error: TransactionException.GASPRICE_OVERFLOW },
      ...(fork.isEipEnabled("EIP1559") && {
        tip: {
          maxFeePerGas: 7,
          maxPriorityFeePerGas: 2n ** 256n,
          error: [TransactionException.PRIORITY_OVERFLOW, TransactionException.PRIORITY_GREATER_THAN_MAX_FEE_PER_GAS],
        },
      }),
    }),
  )
  .define(({ pre, fault }) => {
    const sender = pre.fundEoa();
    const txs = [{ sender, to: pre.fundEoa(), value: 1, ...fault }];
    return {
      blocks: [{ txs, executeInvalidTransaction: true, headerVerify: { gasUsed: TX_GAS } }],
      post: { [sender.address]: { nonce: 0 } },
    };
  });

blockchainTest("no_signer")
  .description("A signature that fits no key is invalid, even in a block that is right if address 0 had sent it.")
  .preAllocMutable()
  .define(({ pre }) => {
    const zero = toBytes(0, 20);
    pre.fundAddress(zero, ETHER);
    const txs = [{ to: pre.fundEoa(), value: 1, r: 0, error: TransactionException.INVALID_SIGNATURE_VRS }];
    return {
      blocks: [{ txs, executeInvalidTransaction: true, headerVerify: { gasUsed: TX_GAS } }],
      post: { [zero]: { nonce: 0, balance: ETHER } },
    };
  });
