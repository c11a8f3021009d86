import { Op, blockchainTest } from "evmfill";

blockchainTest("read_and_write")
  .validFrom("EIP7928")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const to = pre.deployContract({ code: Op.SSTORE(1, Op.ADD(Op.SLOAD(2), 5)) });
    const accountExpectations = {
      [sender.address]: { nonceChanges: [{ blockAccessIndex: 1, postNonce: 1 }] },
      [to]: { storageChanges: [{ slot: 1, slotChanges: [{ postValue: 5 }] }], storageReads: [2], balanceChanges: [] },
      [pre.nonexistentAccount()]: null,
    };
    return { blocks: [{ txs: [{ sender, to }], expectedBlockAccessList: { accountExpectations } }] };
  });
