import { defineDraft } from "../eip.js";

/** EIP-3298: no refund for clearing a slot, and no cap on the refunds that remain. */
export const eip3298 = defineDraft(3298, "19be2a355694d7f2a206ea61550d40170b1929e0", {
  requires: [2780, 3529, 7778, 8037, 8038],
  gas: { sstoreClearRefund: 0 },
  refund: (_, { counter }) => counter,
});
