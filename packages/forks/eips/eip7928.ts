import { BlockException } from "../../types/index.js";
import { defineEip } from "../eip.js";

/** EIP-7928: block access lists. */
export const eip7928 = defineEip(7928, {
  requires: [7685],
  headerFields: ["blockAccessListHash"],
  limits: { gasPerAccessListItem: 2_000 },
  checks: [BlockException.INVALID_BLOCK_ACCESS_LIST, BlockException.BLOCK_ACCESS_LIST_GAS_LIMIT_EXCEEDED],
});
