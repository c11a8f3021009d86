import { blobHashes, expectWord, type Fork, Op, probe, TransactionException } from "evmfill";
import { ETHER, errorIf, MAX_WORD, submit } from "../../helpers/index.js";
import { named } from "../../helpers/precompile-call.js";
import { blobBaseFee, blobGas, eip4844, GAS_PER_BLOB } from "./spec.js";

const { stateTest, transactionTest } = eip4844.validFrom("Cancun");

/** The least excess at which blob gas costs `price`. */
function firstExcessAt(fork: Fork, price: bigint): bigint {
  let [low, high] = [0n, 2n ** 30n];
  while (low < high) {
    const middle = (low + high) / 2n;
    if (blobBaseFee(fork, middle) < price) low = middle + 1n;
    else high = middle;
  }
  return low;
}

/** A transfer of 1 wei with one blob, at a base fee of 7 and with no tip. */
const TRANSFER = { type: 3, value: 1, gasLimit: 21_000, maxFeePerGas: 7 } as const;
const TRANSFER_COST = 7n * 21_000n + 1n;

stateTest("price_steps")
  .description("The price rises at exactly the excess that the series gives, with each of its terms rounded down.")
  .parametrize("price", [2n, 1_000n, 2n ** 32n])
  .parametrize("shortfall", [0n, 1n])
  .define(({ pre, fork, price, shortfall }) => {
    const excessBlobGas = firstExcessAt(fork, price) - shortfall;
    const sender = pre.fundEoa(ETHER);
    return {
      env: { excessBlobGas },
      tx: { ...TRANSFER, sender, to: pre.fundEoa(), maxFeePerBlobGas: 2n * price },
      post: { [sender.address]: { balance: ETHER - TRANSFER_COST - GAS_PER_BLOB * blobBaseFee(fork, excessBlobGas) } },
    };
  });

stateTest("no_tip_on_blob_gas")
  .description("The coinbase gets its tip for the gas used, and none for blob gas.")
  .define(({ pre }) => {
    const coinbase = pre.fundEoa(1).address;
    const fees = { maxFeePerGas: 20, maxPriorityFeePerGas: 3, maxFeePerBlobGas: 20 };
    return {
      env: { coinbase },
      tx: { ...TRANSFER, ...fees, sender: pre.fundEoa(), to: pre.fundEoa() },
      post: { [coinbase]: { balance: 1 + 3 * 21_000 } },
    };
  });

stateTest("gasprice")
  .description("GASPRICE is the price of gas, whatever blob gas costs.")
  .define(({ pre }) =>
    probe(pre, expectWord(Op.GASPRICE, 7 + 3), {
      env: { excessBlobGas: blobGas(400) },
      tx: { type: 3, maxFeePerGas: 20, maxPriorityFeePerGas: 3 },
    }),
  );

stateTest("balance_covers_the_sum")
  .description("The sender must afford the gas, the blobs and the value together.")
  .parametrize("shortfall", [0n, 1n])
  .define(({ pre, shortfall }) =>
    submit(pre, {
      ...TRANSFER,
      sender: pre.fundEoa(TRANSFER_COST + 5n * GAS_PER_BLOB - shortfall),
      to: pre.fundEoa(),
      maxFeePerBlobGas: 5,
      error: errorIf(shortfall > 0n, TransactionException.INSUFFICIENT_ACCOUNT_FUNDS),
    }),
  );

stateTest("cost_overflows")
  .description("A maximum blob fee that wraps around 2^256, alone or with the other costs, is not affordable.")
  .parametrize("maxFeePerBlobGas", named({ product: 2n ** 256n / GAS_PER_BLOB, sum: MAX_WORD / GAS_PER_BLOB }))
  .define(({ pre, maxFeePerBlobGas }) =>
    submit(pre, {
      ...TRANSFER,
      to: pre.fundEoa(),
      maxFeePerBlobGas,
      error: [TransactionException.INSUFFICIENT_ACCOUNT_FUNDS, TransactionException.GASLIMIT_PRICE_PRODUCT_OVERFLOW],
    }),
  );

stateTest("wide_maximum")
  .description("A maximum blob fee does not shrink to its low 64 bits.")
  .preAllocMutable() // No live chain has so much ether to give.
  .define(({ pre }) => submit(pre, { sender: pre.fundEoa(2n ** 100n), maxFeePerBlobGas: 2n ** 64n }));

transactionTest("hash_size")
  .description("A versioned hash has 32 bytes.")
  .parametrize("size", [31, 33])
  .define(({ pre, size }) => ({
    tx: {
      sender: pre.fundEoa(),
      gasLimit: 100_000,
      blobVersionedHashes: blobHashes(1),
      rlpModifier: { blobVersionedHashes: [new Uint8Array(size).fill(1)] },
      error: TransactionException.TYPE_3_TX_INVALID_BLOB_VERSIONED_HASH,
    },
  }));
