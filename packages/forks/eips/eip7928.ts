import { BlockException, hashBlockAccessList, keccakHash } from "../../types/index.js";
import { defineEip } from "../eip.js";

/** EIP-7928: block access lists. */
export const eip7928 = defineEip(7928, {
  requires: [7685],
  headerFields: [
    {
      name: "blockAccessListHash",
      shape: "hash",
      fromResult: ({ blockAccessList }) => hashBlockAccessList(blockAccessList),
      fromPayload: ({ blockAccessList }) => keccakHash(blockAccessList as Uint8Array),
      exception: BlockException.INVALID_BLOCK_ACCESS_LIST,
    },
  ],
  engine: { newPayload: 5, forkchoiceUpdated: 4, getPayload: 6, needs: ["requestsHash"] },
  limits: { gasPerAccessListItem: 2_000 },
  checks: [BlockException.BLOCK_ACCESS_LIST_GAS_LIMIT_EXCEEDED],
});
