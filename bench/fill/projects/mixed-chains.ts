/** Fifteen cases a fork, each in two formats. It uses only what the first release exported. */
import { blockchainTest, Op, TransactionException } from "evmfill";

blockchainTest("counter")
  .parametrize("length", [1, 2, 3, 4, 5])
  .parametrize("type", [0, 2] as const)
  .define(({ pre, length, type }) => {
    const sender = pre.fundEoa();
    const to = pre.deployContract({ code: Op.SSTORE(0, Op.ADD(Op.SLOAD(0), 1)) });
    return {
      blocks: Array.from({ length }, () => ({ txs: [{ type, sender, to }] })),
      post: { [to]: { storage: { 0: length } } },
    };
  });

blockchainTest("nonce_gap")
  .parametrize("nonce", [1, 2, 3, 4, 5])
  .define(({ pre, nonce }) => {
    const sender = pre.fundEoa();
    const error = TransactionException.NONCE_MISMATCH_TOO_HIGH;
    return {
      blocks: [{ txs: [{ sender, nonce, error }], exception: error }, { txs: [{ sender, value: nonce }] }],
      post: { [sender.address]: { nonce: 1 } },
    };
  });
