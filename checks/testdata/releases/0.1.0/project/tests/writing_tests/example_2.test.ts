import { Op, Storage, stateTest } from "evmfill";

stateTest("division").define(({ pre }) => {
  const storage = new Storage();
  const code = [
    Op.SSTORE(storage.storeNext(3, "rounds down"), Op.DIV(7, 2)),
    Op.SSTORE(storage.storeNext(0, "by zero"), Op.DIV(7, 0)),
    Op.LOG1(0, 0, 0xd1),
  ];
  const to = pre.deployContract({ code, storage: storage.canary() });
  return {
    tx: { sender: pre.fundEoa(), to, expectedReceipt: { status: true, logs: [{ address: to, topics: [0xd1] }] } },
    post: { [to]: { storage } },
  };
});
