import { expectWord, Op, probe, TransactionException } from "evmfill";
import { ETHER, errorIf, submit } from "../../helpers/index.js";
import { eip1559, FORK_BLOCK, INITIAL_BASE_FEE } from "./spec.js";

const { stateTest, blockchainTest } = eip1559.validFrom("London");

const env = { baseFeePerGas: 700 };

stateTest("effective_price")
  .description(
    "The price is the base fee plus the tip, up to the maximum. The coinbase gets the tip, and the rest is burnt.",
  )
  .parametrize(
    ["maxFeePerGas", "maxPriorityFeePerGas", "price"],
    [
      [700, 0, 700],
      [1_000, 0, 700],
      [1_000, 100, 800],
      [1_000, 300, 1_000],
      [1_000, 301, 1_000],
      [700, 700, 700],
    ],
  )
  .define(({ pre, maxFeePerGas, maxPriorityFeePerGas, price }) =>
    probe(pre, [expectWord(Op.GASPRICE, price), expectWord(Op.BALANCE(Op.ORIGIN), ETHER - BigInt(price * 1_000_000))], {
      env,
      tx: { sender: pre.fundEoa(ETHER), maxFeePerGas, maxPriorityFeePerGas, gasLimit: 1_000_000 },
    }),
  );

stateTest("fee_split")
  .description("The sender pays base fee and tip, and the coinbase gets the tip alone.")
  .validFrom("Paris") // Before it, the coinbase of the derived block gets a reward too.
  .parametrize(
    "fees",
    [{ gasPrice: 750 }, { type: 1, gasPrice: 750 }, { maxFeePerGas: 900, maxPriorityFeePerGas: 50 }],
    { ids: ["legacy", "access_list", "fee_market"] },
  )
  .define(({ pre, fees }) => {
    const [sender, coinbase] = [pre.fundEoa(ETHER), pre.nonexistentAccount()];
    return {
      env: { ...env, coinbase },
      tx: { ...fees, sender, to: pre.fundEoa(), value: 1 },
      post: { [sender.address]: { balance: ETHER - 1n - 21_000n * 750n }, [coinbase]: { balance: 21_000 * 50 } },
    };
  });

stateTest("no_tip_no_account")
  .description("A coinbase that earns nothing gets no account.")
  .validFrom("Paris")
  .define(({ pre }) => {
    const [sender, coinbase] = [pre.fundEoa(), pre.nonexistentAccount()];
    return {
      env: { ...env, coinbase },
      tx: { sender, maxFeePerGas: 900 },
      post: { [sender.address]: { nonce: 1 }, [coinbase]: null },
    };
  });

stateTest("fee_below_base_fee")
  .description("A transaction of any type must offer at least the base fee.")
  .withAllTxTypes()
  .parametrize("shortfall", [0, 1])
  .define(({ pre, txType, shortfall }) => {
    const fee = env.baseFeePerGas - shortfall;
    return submit(
      pre,
      {
        type: txType,
        ...(txType < 2 ? { gasPrice: fee } : { maxFeePerGas: fee }),
        error: errorIf(shortfall > 0, TransactionException.INSUFFICIENT_MAX_FEE_PER_GAS),
      },
      env,
    );
  });

stateTest("no_fee_at_all")
  .description("A transaction that offers nothing is not exempt from the base fee.")
  .withAllTxTypes()
  .define(({ pre, txType }) => {
    const fee = txType < 2 ? { gasPrice: 0 } : { maxFeePerGas: 0 };
    return submit(pre, { type: txType, ...fee, error: TransactionException.INSUFFICIENT_MAX_FEE_PER_GAS }, env);
  });

stateTest("tip_above_maximum")
  .description("The tip may equal the maximum fee, and not exceed it.")
  .withAllTxTypes({ selector: (type) => type >= 2 })
  .parametrize("excess", [0, 1])
  .define(({ pre, txType, excess }) =>
    submit(pre, {
      type: txType,
      maxFeePerGas: 100,
      maxPriorityFeePerGas: 100 + excess,
      error: errorIf(excess > 0, TransactionException.PRIORITY_GREATER_THAN_MAX_FEE_PER_GAS),
    }),
  );

stateTest("balance_covers_maximum")
  .description("The sender must afford the maximum fee, though it pays less.")
  .parametrize("shortfall", [0, 1])
  .define(({ pre, shortfall }) =>
    submit(pre, {
      sender: pre.fundEoa(100_000 * 1_000 + 5 - shortfall),
      to: pre.fundEoa(),
      value: 5,
      gasLimit: 100_000,
      maxFeePerGas: 1_000,
      error: errorIf(shortfall > 0, TransactionException.INSUFFICIENT_ACCOUNT_FUNDS),
    }),
  );

blockchainTest("type_2_activates")
  .description("A transaction of type 2 is invalid in the last block of Berlin, and valid in the next.")
  .validAtTransitionTo("London")
  .define(({ pre }) => {
    const tx = { sender: pre.fundEoa(), maxFeePerGas: INITIAL_BASE_FEE };
    const early = {
      txs: [{ ...tx, error: [TransactionException.TYPE_2_TX_PRE_FORK, TransactionException.TYPE_NOT_SUPPORTED] }],
    };
    return {
      blocks: [{}, {}, {}, early, {}, { txs: [tx], headerVerify: { number: FORK_BLOCK } }],
      post: { [tx.sender.address]: { nonce: 1 } },
    };
  });
