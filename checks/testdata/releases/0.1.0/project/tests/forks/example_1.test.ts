import { stateTest } from "evmfill";

stateTest("least_gas_limit").define(({ pre, fork }) => {
  const sender = pre.fundEoa();
  const calldata = "0x00ff";
  const gasLimit = fork.transactionIntrinsicCostCalculator()({ calldata });
  return { tx: { sender, data: calldata, gasLimit }, post: { [sender.address]: { nonce: 1 } } };
});
