import { Op, stateTest } from "evmfill";

stateTest("chainid")
  .validFrom("Istanbul")
  .withAllTxTypes()
  .define(({ pre, chainId, txType }) => {
    const contract = pre.deployContract({ code: Op.SSTORE(1, Op.CHAINID) });
    return {
      tx: { type: txType, sender: pre.fundEoa(), to: contract },
      post: { [contract]: { storage: { 1: chainId } } },
    };
  });
