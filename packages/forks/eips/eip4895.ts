import { isPlainObject } from "../../support/index.js";
import { BlockException, encodeRlp, listRoot } from "../../types/index.js";
import { defineEip } from "../eip.js";

const GWEI = 10n ** 9n;

/** A test may leave out the two indices. */
function withIndices(withdrawal: unknown, position: number): unknown {
  if (!isPlainObject(withdrawal)) return withdrawal;
  return { ...withdrawal, index: withdrawal.index ?? position, validatorIndex: withdrawal.validatorIndex ?? 0 };
}

/** EIP-4895: withdrawals. */
export const eip4895 = defineEip(4895, {
  requires: [3675],
  bodyFields: [
    {
      name: "withdrawals",
      shape: [{ index: "uint64", validatorIndex: "uint64", address: "address", amount: "uint64" }],
      fromTest: (given) => (Array.isArray(given) ? given.map(withIndices) : given),
    },
  ],
  headerFields: [
    {
      name: "withdrawalsRoot",
      shape: "hash",
      fromBody: ({ withdrawals = [] }) =>
        listRoot(withdrawals.map((each) => encodeRlp([each.index, each.validatorIndex, each.address, each.amount]))),
      exception: BlockException.INVALID_WITHDRAWALS_ROOT,
    },
  ],
  engine: { newPayload: 2, forkchoiceUpdated: 2, getPayload: 2 },
  afterBlock({ block, state }) {
    for (const { address, amount } of block.withdrawals ?? []) state.addBalance(address, amount * GWEI);
  },
});
