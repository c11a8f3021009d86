import { Bal, BlockException, blockchainTest, withInvalidAccessLists } from "evmfill";

blockchainTest("wrong_lists")
  .validFrom("EIP7928")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const txs = [{ sender, value: 1 }];
    return {
      blocks: [
        {
          txs,
          expectedBlockAccessList: { modify: [Bal.removeNonces(sender), Bal.reverseAccounts()] },
          exception: BlockException.INVALID_BLOCK_ACCESS_LIST,
        },
        withInvalidAccessLists({ txs }),
      ],
      post: { [sender.address]: { nonce: 1 } },
    };
  });
