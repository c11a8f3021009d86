import { Op, testGroup } from "evmfill";

const eip1153 = testGroup().validFrom("Cancun").referenceSpec(1153);

eip1153.stateTest("tload_after_tstore").define(({ pre }) => {
  const to = pre.deployContract({ code: [Op.TSTORE(0, 7), Op.SSTORE(0, Op.TLOAD(0))] });
  return { tx: { sender: pre.fundEoa(), to }, post: { [to]: { storage: { 0: 7 } } } };
});
