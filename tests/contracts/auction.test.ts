/** A contract in Solidity, as solc compiles it. */
import { blockchainTest, deploySource } from "evmfill";
import { transferLog } from "../amsterdam/eip7708_transfer_logs/spec.js";

const STEP = 10;

// solc has one target for all of these forks, so it runs once.
blockchainTest("auction")
  .validFrom("Shanghai")
  .define(async ({ pre, fork }) => {
    const [first, second] = [pre.fundEoa(), pre.fundEoa()];
    const auction = await deploySource({ pre, fork }, "auction.sol", { args: ["a lot", STEP] });
    const bid = (sender: typeof first, value: number) => ({ sender, value, ...auction.call("bid") });
    const logs = [
      ...(fork.isEipEnabled("EIP7708") ? [transferLog(second, auction.address, 25)] : []),
      auction.event("Outbid", { bidder: second, amount: 25 }),
    ];
    const withdrawal = { sender: first, ...auction.call("withdraw") };
    const bids = [
      { bidder: first, amount: 12 },
      { bidder: second, amount: 25 },
    ];
    return {
      blocks: [
        {
          txs: [
            bid(first, 12),
            { ...bid(second, 21), ...auction.reverts("TooLow", { least: 12 + STEP }) },
            { ...bid(second, 25), expectedReceipt: { status: 1, logs } },
          ],
        },
        {
          txs: [
            { ...withdrawal, ...auction.returns("withdraw", 12) },
            { ...withdrawal, ...auction.reverts("nothing to withdraw") },
          ],
        },
      ],
      post: { [auction.address]: { balance: 25, storage: auction.storage({ leader: second, price: 25, bids }) } },
    };
  });
