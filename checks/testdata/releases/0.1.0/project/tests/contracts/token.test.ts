import { deploySource, stateTest } from "evmfill";

stateTest("token_transfer")
  .validFrom("Constantinople")
  .define(async ({ pre, fork }) => {
    const [owner, to] = [pre.fundEoa(), pre.fundEoa()];
    const token = await deploySource({ pre, fork }, "./token.fe", { deployer: owner, args: [100] });
    const logs = [token.event("Transfer", { from: owner, to, value: 30 })];
    const balances = new Map([
      [owner, 70],
      [to, 30],
    ]);
    return {
      tx: { sender: owner, ...token.call("transfer", to, 30), expectedReceipt: { logs } },
      post: { [token.address]: { storage: token.storage({ "ledger.balances": balances }) } },
    };
  });
