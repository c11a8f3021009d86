import { blobHashes, expectWord, Op, probe, TransactionException, validFromFork } from "evmfill";
import { blobTransactions, ETHER, errorIf, submit } from "../../helpers/index.js";
import { blobBaseFee, blobGas, blobSchedule, eip4844 } from "./spec.js";

const { stateTest, blockchainTest } = eip4844.validFrom("Cancun");

const env = { excessBlobGas: blobGas(400) };

stateTest("blob_fee_is_burnt")
  .description("The sender pays the blob base fee, not its maximum, before execution and even if that fails.")
  .parametrize("blobs", [1, 6])
  .parametrize("fails", [false, true])
  .define(({ pre, fork, blobs, fails }) => {
    const [sender, coinbase] = [pre.fundEoa(ETHER), pre.nonexistentAccount()];
    const price = blobBaseFee(fork, env.excessBlobGas);
    const gasLimit = fails ? 100_000n : 21_000n;
    const to = pre.deployContract({ code: fails ? Op.INVALID : Op.STOP });
    return {
      env: { ...env, coinbase },
      tx: {
        sender,
        to,
        value: 1,
        gasLimit,
        maxFeePerGas: 7,
        maxFeePerBlobGas: 2n * price,
        blobVersionedHashes: blobHashes(blobs),
      },
      blockchainTestHeaderVerify: { blobGasUsed: blobGas(blobs) },
      post: {
        [sender.address]: { balance: ETHER - 7n * gasLimit - price * blobGas(blobs) - (fails ? 0n : 1n) },
        [coinbase]: null,
      },
    };
  });

stateTest("paid_before_execution")
  .description("The code sees a sender that has paid for its blobs.")
  .define(({ pre }) =>
    probe(pre, expectWord(Op.BALANCE(Op.ORIGIN), ETHER - 7_000_000n - blobGas(2)), {
      tx: {
        sender: pre.fundEoa(ETHER),
        gasLimit: 1_000_000,
        maxFeePerGas: 7,
        maxFeePerBlobGas: 9,
        blobVersionedHashes: blobHashes(2),
      },
    }),
  );

stateTest("max_fee_per_blob_gas")
  .description("A transaction must offer at least the blob base fee.")
  .parametrize("excessBlobGas", [0n, env.excessBlobGas])
  .parametrize("shortfall", [0n, 1n])
  .define(({ pre, fork, excessBlobGas, shortfall }) =>
    submit(
      pre,
      {
        maxFeePerBlobGas: blobBaseFee(fork, excessBlobGas) - shortfall,
        error: errorIf(shortfall > 0n, TransactionException.INSUFFICIENT_MAX_FEE_PER_BLOB_GAS),
      },
      { excessBlobGas },
    ),
  );

stateTest("balance_covers_maximum")
  .description("The sender must afford its maximum blob fee, though it pays less.")
  .parametrize("blobs", [1, 6])
  .parametrize("shortfall", [0n, 1n])
  .define(({ pre, blobs, shortfall }) =>
    submit(pre, {
      sender: pre.fundEoa(7n * 21_000n + 100n * blobGas(blobs) - shortfall),
      gasLimit: 21_000,
      maxFeePerGas: 7,
      maxFeePerBlobGas: 100,
      blobVersionedHashes: blobHashes(blobs),
      error: errorIf(shortfall > 0n, TransactionException.INSUFFICIENT_ACCOUNT_FUNDS),
    }),
  );

stateTest("no_blobs")
  .description("A blob transaction has at least one blob.")
  .define(({ pre }) => submit(pre, { blobVersionedHashes: [], error: TransactionException.TYPE_3_TX_ZERO_BLOBS }));

stateTest("hash_version")
  .description("Every hash starts with the byte 1.")
  .parametrize("versions", [[0], [2], [1, 0], [0xff, 1]], { ids: (versions) => versions.join("_") })
  .define(({ pre, versions }) =>
    submit(pre, {
      blobVersionedHashes: versions.map((version) => BigInt(version) << 248n),
      error: TransactionException.TYPE_3_TX_INVALID_BLOB_VERSIONED_HASH,
    }),
  );

stateTest("no_creation")
  .description("A blob transaction cannot create a contract.")
  .define(({ pre }) => submit(pre, { type: 3, to: null, error: TransactionException.TYPE_3_TX_CONTRACT_CREATION }));

stateTest("blobs_in_one_transaction")
  .description("One transaction may carry all the blobs of a block, and no more.")
  .validBefore("EIP7594") // It gives transactions a limit of their own.
  .parametrize("excess", [0, 1])
  .define(({ pre, fork, excess }) =>
    submit(pre, {
      blobVersionedHashes: blobHashes(blobSchedule(fork).max + excess),
      error: errorIf(excess > 0, [
        TransactionException.TYPE_3_TX_MAX_BLOB_GAS_ALLOWANCE_EXCEEDED,
        TransactionException.TYPE_3_TX_BLOB_COUNT_EXCEEDED,
      ]),
    }),
  );

blockchainTest("blobs_in_one_block")
  .description("The blobs of a block's transactions together are at most the fork's maximum.")
  .parametrize("excess", [0, 1])
  .checklist("blob_count_changes/test/eip4844_blobs_changes", { eip: 7594 })
  .define(({ pre, fork, excess }) => {
    const sender = pre.fundEoa();
    const { max } = blobSchedule(fork);
    const earlier = blobTransactions(sender, max - 1);
    const last = {
      sender,
      blobVersionedHashes: blobHashes(1 + excess),
      error: errorIf(excess > 0, TransactionException.TYPE_3_TX_MAX_BLOB_GAS_ALLOWANCE_EXCEEDED),
    };
    return {
      blocks: [
        {
          txs: [...earlier, last],
          executeInvalidTransaction: excess > 0,
          headerVerify: { blobGasUsed: blobGas(max + excess) },
        },
      ],
      post: { [sender.address]: { nonce: excess > 0 ? 0 : earlier.length + 1 } },
    };
  });

blockchainTest("activates")
  .description("A blob transaction is invalid up to the fork, and valid from it.")
  .validAtTransitionTo("Cancun")
  .define(({ pre }) =>
    validFromFork({ type: 3, sender: pre.fundEoa() }, [
      TransactionException.TYPE_3_TX_PRE_FORK,
      TransactionException.TYPE_NOT_SUPPORTED,
    ]),
  );
