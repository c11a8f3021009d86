import { type BenchmarkContext, benchmarkTest, type Fork, Op, type TransactionSpec } from "evmfill";
import { numbers, repeat } from "../../helpers/precompile-call.js";
import { gasShares, oddNumber, stateGas } from "../workloads.js";

/** A block of transactions that each use exactly their gas limit. */
function fullBlock(txs: (TransactionSpec & { gasLimit: number })[]) {
  return { blocks: [{ txs }], expectedBenchmarkGasUsed: txs.reduce((total, tx) => total + tx.gasLimit, 0) };
}

/** As many transactions of one cost as the budget pays for. */
function manyOf({ gasBenchmarkValue }: BenchmarkContext, gasLimit: number, tx: (index: number) => TransactionSpec) {
  return fullBlock(Array.from({ length: gasBenchmarkValue / gasLimit }, (_, index) => ({ ...tx(index), gasLimit })));
}

/** The fewest transactions that use the budget, each with as many items as it can pay for. `cost` must be linear. */
function packed(
  { pre, fork, gasBenchmarkValue }: BenchmarkContext,
  cost: (count: number) => number,
  tx: (count: number, index: number) => TransactionSpec,
) {
  const sender = pre.fundEoa();
  const to = pre.fundEoa(1);
  const perItem = cost(2) - cost(1);
  return fullBlock(
    gasShares(fork, gasBenchmarkValue).map((share, index) => {
      const count = 1 + Math.floor((share - cost(1)) / perItem);
      return { ...tx(count, index), sender, to, gasLimit: cost(1) + (count - 1) * perItem };
    }),
  );
}

const intrinsicGas = (fork: Fork) => fork.transactionIntrinsicCostCalculator();
const freshAddress = (index: number) => numbers(20, oddNumber(160, `${index}`));

benchmarkTest("empty_block")
  .description("What a block costs before any transaction.")
  .define(() => fullBlock([]));

benchmarkTest("transfers")
  .description("Plain transfers: one signature and a few account changes for each.")
  .parametrize("senders", ["one", "many"])
  .parametrize("recipients", ["one", "many", "new"])
  .define(({ senders, recipients, ...context }) => {
    const { pre, fork } = context;
    const [sender, recipient] = [pre.fundEoa(), pre.fundEoa(1)];
    const gas =
      intrinsicGas(fork)({ sendsValue: true }) + (recipients === "new" ? stateGas(fork, "newAccountBytes") : 0);
    return manyOf(context, gas, (index) => {
      if (recipients === "many") pre.fundAddress(freshAddress(index), 1);
      return {
        sender: senders === "one" ? sender : pre.fundEoa(),
        to: recipients === "one" ? recipient : freshAddress(index),
        value: 1,
      };
    });
  });

benchmarkTest("creations")
  .description("Transactions that each create an empty contract.")
  .define((context) => {
    const { pre, fork } = context;
    const sender = pre.fundEoa();
    return manyOf(context, intrinsicGas(fork)({ contractCreation: true }) + stateGas(fork, "newAccountBytes"), () => ({
      sender,
      to: null,
    }));
  });

benchmarkTest("calldata")
  .description(
    "The largest block that the budget pays for. Where that would pass the limit on a block's size, it is cut.",
  )
  .parametrize("byte", ["0x00", "0xff"])
  .define(({ byte, ...context }) => {
    const { fork } = context;
    const cost = (size: number) => intrinsicGas(fork)({ calldata: repeat(byte, size) });
    const mostGas = 0.99 * (fork.blockRlpSizeLimit() ?? Infinity) * (cost(2) - cost(1));
    const gasBenchmarkValue = Math.min(context.gasBenchmarkValue, Math.floor(mostGas));
    return packed({ ...context, gasBenchmarkValue }, cost, (size) => ({ data: repeat(byte, size) }));
  });

benchmarkTest("access_lists")
  .description("Access lists of many addresses, or of many slots of one address. Nothing reads them.")
  .validFrom("EIP2930")
  .parametrize("of", ["addresses", "slots"])
  .define(({ of, ...context }) => {
    const listOf = (length: number, seed = 0) => {
      const keys = Array.from({ length }, (_, index) => oddNumber(160, `${seed}`) + BigInt(index));
      return of === "slots"
        ? [{ address: freshAddress(0), storageKeys: keys }]
        : keys.map((key) => ({ address: numbers(20, key), storageKeys: [] }));
    };
    const cost = (length: number) => intrinsicGas(context.fork)({ accessList: listOf(length) });
    return packed(context, cost, (length, index) => ({ accessList: listOf(length, index) }));
  });

benchmarkTest("authorizations")
  .description("Each authorization takes a signature to recover, and makes a new account that delegates.")
  .validFrom("EIP7702")
  .define((context) => {
    const { pre, fork } = context;
    const address = pre.deployContract({ code: Op.STOP });
    const atRunTime =
      fork.gasCosts().authorityWrite + stateGas(fork, "newAccountBytes") + stateGas(fork, "delegationBytes");
    const cost = (authorizationCount: number) =>
      intrinsicGas(fork)({ authorizationCount }) + authorizationCount * atRunTime;
    return packed(context, cost, (length) => ({
      authorizationList: Array.from({ length }, () => ({ address, signer: pre.fundEoa(0) })),
    }));
  });
