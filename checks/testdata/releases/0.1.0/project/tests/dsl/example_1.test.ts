import { label, Op, stateTest } from "evmfill";

stateTest("count_to_ten").define(({ pre }) => {
  const loop = label("loop");
  const contract = pre.deployContract({
    code: [loop.jumpdest, Op.SSTORE(0, Op.ADD(Op.SLOAD(0), 1)), Op.JUMPI(loop, Op.LT(Op.SLOAD(0), 10))],
  });
  return { tx: { sender: pre.fundEoa(), to: contract }, post: { [contract]: { storage: { 0: 10 } } } };
});
