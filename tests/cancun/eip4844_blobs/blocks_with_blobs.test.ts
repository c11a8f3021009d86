/** Blob transactions beside other transactions, and from one block to the next. */
import { createHash } from "node:crypto";
import { type Blob, BlockException, blobHashes, type Fork, Op, TransactionException } from "evmfill";
import { blobTransactions, ETHER, errorIf, range } from "../../helpers/index.js";
import { named } from "../../helpers/precompile-call.js";
import { blobBaseFee, blobGas, blobSchedule, eip4844, GAS_PER_BLOB } from "./spec.js";

const { blockchainTest } = eip4844.validFrom("Cancun");

/** The blob of zeros. Its commitment and each of its proofs are the point at infinity. */
function zeroBlob(fork: Fork): Blob {
  const infinity = new Uint8Array(48).with(0, 0xc0);
  return {
    data: new Uint8Array(Number(GAS_PER_BLOB)),
    commitment: infinity,
    proofs: range(1, fork.isEipEnabled("EIP7594") ? 128 : 1).map(() => infinity),
    versionedHash: `0x01${createHash("sha256").update(infinity).digest("hex").slice(2)}`,
  };
}

blockchainTest("sidecar")
  .description("A block cannot hold a blob transaction in its network form, with the blobs. Without them it is valid.")
  .blockchainTestOnly()
  .define(({ pre, fork }) => {
    const tx = { sender: pre.fundEoa(), to: pre.fundEoa(), value: 1, blobs: [zeroBlob(fork)] };
    const wrapped = { ...tx, wrappedBlobTransaction: true, error: TransactionException.TYPE_3_TX_WITH_FULL_BLOBS };
    return {
      blocks: [{ txs: [wrapped], executeInvalidTransaction: true, headerVerify: { gasUsed: 21_000 } }, { txs: [tx] }],
      post: { [tx.sender.address]: { nonce: 1 } },
    };
  });

blockchainTest("mixed_types")
  .description("Blob gas is counted over the blob transactions alone, those that fail included.")
  .define(({ pre, fork }) => {
    const [sender, to] = [pre.fundEoa(), pre.deployContract({ code: Op.REVERT(0, 0) })];
    const txs = [
      { sender, to, blobVersionedHashes: blobHashes(2), expectedReceipt: { status: false } },
      ...fork.txTypes().map((type) => ({ sender, type })),
    ];
    return { blocks: [{ txs, headerVerify: { blobGasUsed: blobGas(3) } }] };
  });

blockchainTest("fault_in_a_later_transaction")
  .description("Every blob transaction of a block is checked, not the first alone.")
  .parametrize(
    "fault",
    named({
      hash_version: {
        blobVersionedHashes: [2n << 248n],
        error: TransactionException.TYPE_3_TX_INVALID_BLOB_VERSIONED_HASH,
      },
      no_blobs: { blobVersionedHashes: [], error: TransactionException.TYPE_3_TX_ZERO_BLOBS },
      fee: { maxFeePerBlobGas: 0, error: TransactionException.INSUFFICIENT_MAX_FEE_PER_BLOB_GAS },
    }),
  )
  .define(({ pre, fault }) => {
    const good = { type: 3, sender: pre.fundEoa() } as const;
    return {
      blocks: [{ txs: [good, { ...good, ...fault }], executeInvalidTransaction: true }, { txs: [good] }],
      post: { [good.sender.address]: { nonce: 1 } },
    };
  });

blockchainTest("funds_left_by_an_earlier_transaction")
  .description("The second blob transaction of a sender must be affordable once the first is paid for.")
  .parametrize("shortfall", [0n, 1n])
  .define(({ pre, shortfall }) => {
    const cost = 7n * 21_000n + GAS_PER_BLOB + 1n;
    const sender = pre.fundEoa(2n * cost - shortfall);
    const tx = { sender, to: pre.fundEoa(), value: 1, gasLimit: 21_000, maxFeePerGas: 7, maxFeePerBlobGas: 1 };
    const error = errorIf(shortfall > 0n, TransactionException.INSUFFICIENT_ACCOUNT_FUNDS);
    return { blocks: [{ txs: [tx, { ...tx, error }] }], post: { [sender.address]: { nonce: error ? 0 : 2 } } };
  });

blockchainTest("price_follows_the_parent")
  .description("A full block raises the price for the next block, and not for its own later transactions.")
  .parametrize("shortfall", [0n, 1n])
  .define(({ pre, fork, shortfall }) => {
    const { target, max } = blobSchedule(fork);
    const [sender, late] = [pre.fundEoa(), pre.fundEoa(ETHER)];
    const [before, after] = [blobBaseFee(fork, blobGas(600)), blobBaseFee(fork, blobGas(600 + max - target))];
    const error = errorIf(shortfall > 0n, TransactionException.INSUFFICIENT_MAX_FEE_PER_BLOB_GAS);
    const payment = { sender: late, to: sender, value: 1, maxFeePerGas: 7, maxFeePerBlobGas: after - shortfall };
    return {
      genesisEnvironment: { excessBlobGas: blobGas(600 + target) },
      blocks: [{ txs: blobTransactions(sender, max, { maxFeePerBlobGas: before }) }, { txs: [{ ...payment, error }] }],
      post: { [late.address]: { balance: error ? ETHER : ETHER - 1n - 7n * 21_000n - after * GAS_PER_BLOB } },
    };
  });

blockchainTest("impossible_blob_gas_used")
  .description("A header's blob gas is a whole number of blobs, and at most the maximum.")
  .parametrizeByFork("blobGasUsed", (fork) =>
    named({
      one_short: GAS_PER_BLOB - 1n,
      one_over: GAS_PER_BLOB + 1n,
      above_maximum: blobGas(blobSchedule(fork).max + 1),
      low_bits_fit: 2n ** 63n + GAS_PER_BLOB,
    }),
  )
  .define(({ pre, blobGasUsed }) => ({
    blocks: [
      {
        txs: blobTransactions(pre.fundEoa(), 1),
        rlpModifier: { blobGasUsed },
        exception: [BlockException.INCORRECT_BLOB_GAS_USED, BlockException.BLOB_GAS_USED_ABOVE_LIMIT],
      },
    ],
  }));

blockchainTest("excess_does_not_wrap")
  .description("A header whose excess went below zero, and wrapped around 2^64, is invalid.")
  .define(({ fork }) => ({
    genesisEnvironment: { excessBlobGas: blobGas(blobSchedule(fork).target - 1) },
    blocks: [
      { rlpModifier: { excessBlobGas: 2n ** 64n - GAS_PER_BLOB }, exception: BlockException.INCORRECT_EXCESS_BLOB_GAS },
      { headerVerify: { excessBlobGas: 0 } },
    ],
  }));

blockchainTest("excess_is_in_gas")
  .description("An excess that is no whole number of blobs keeps its remainder.")
  .define(({ fork }) => ({
    genesisEnvironment: { excessBlobGas: blobGas(blobSchedule(fork).target) + 1n },
    blocks: [{ headerVerify: { excessBlobGas: 1 } }, { headerVerify: { excessBlobGas: 0 } }],
  }));
