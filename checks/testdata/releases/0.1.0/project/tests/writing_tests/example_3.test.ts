import { BlockException, blockchainTest, withdrawalRequest } from "evmfill";

blockchainTest("withdrawal_request")
  .validFrom("Prague")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const request = withdrawalRequest({ sourceAddress: sender, validatorPubkey: 1, amount: 0 });
    const txs = [{ sender, ...request.call }];
    return {
      blocks: [
        { txs, requests: [], exception: BlockException.INVALID_REQUESTS },
        { txs, requests: [request] },
      ],
      post: { [sender.address]: { nonce: 1 } },
    };
  });
