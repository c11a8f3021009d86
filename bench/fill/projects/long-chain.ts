/** Each block adds an account and a slot. */
import { blockchainTest, Op } from "evmfill";

const FIRST_ADDRESS = 0x10000;

for (const length of [1, 200, 2000, 8200]) {
  blockchainTest(`blocks_${length}`).define(({ pre }) => {
    const sender = pre.fundEoa();
    const payment = Op.CALL({ address: Op.ADD(FIRST_ADDRESS, Op.NUMBER), value: 1 });
    const to = pre.deployContract({ code: Op.SSTORE(Op.NUMBER, payment), balance: length });
    return {
      blocks: Array.from({ length }, () => ({ txs: [{ sender, to }] })),
      post: { [to]: { balance: 0 }, [sender.address]: { nonce: length } },
    };
  });
}
