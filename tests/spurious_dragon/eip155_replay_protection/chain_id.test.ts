import { TransactionException } from "evmfill";
import { eip155 } from "./spec.js";

const { blockchainTest, transactionTest } = eip155;

blockchainTest("protected_or_not")
  .description("A legacy transaction may be signed with the chain id or without one.")
  .validFrom("SpuriousDragon")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    return {
      blocks: [
        {
          txs: [
            { sender, protected: true },
            { sender, protected: false },
          ],
        },
      ],
      post: { [sender.address]: { nonce: 2 } },
    };
  });

/** A legacy transaction has its chain id only in `v`, so its signature is as wrong as its chain. */
function wrongChain(txType: number) {
  return [TransactionException.INVALID_CHAINID, ...(txType === 0 ? [TransactionException.INVALID_SIGNATURE_VRS] : [])];
}

blockchainTest("other_chain")
  .description("A transaction that is signed for another chain is invalid.")
  .validFrom("SpuriousDragon")
  .withAllTxTypes()
  .define(({ pre, txType }) => ({
    blocks: [{ txs: [{ type: txType, sender: pre.fundEoa(), chainId: 0xdead, error: wrongChain(txType) }] }],
  }));

blockchainTest("before_the_fork")
  .description("Before the EIP, a v that holds a chain id is no valid signature.")
  .validBefore("SpuriousDragon")
  .define(({ pre }) => ({
    blocks: [
      {
        txs: [
          {
            sender: pre.fundEoa(),
            protected: true,
            error: [TransactionException.INVALID_SIGNATURE_VRS, TransactionException.INVALID_CHAINID],
          },
        ],
      },
    ],
  }));

transactionTest("other_chain_alone")
  .description(
    "The wrong chain id makes a transaction invalid by itself, with no block whose roots could be wrong too.",
  )
  .validFrom("SpuriousDragon")
  .withAllTxTypes()
  .define(({ pre, chainId, txType }) => ({
    tx: {
      type: txType,
      sender: pre.fundEoa(),
      gasLimit: 100_000,
      chainId: chainId + 1n,
      error: wrongChain(txType),
    },
  }));
