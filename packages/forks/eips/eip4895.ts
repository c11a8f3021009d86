import { BlockException } from "../../types/index.js";
import { defineEip } from "../eip.js";

/** EIP-4895: withdrawals. */
export const eip4895 = defineEip(4895, {
  requires: [3675],
  headerFields: ["withdrawalsRoot"],
  checks: [BlockException.INVALID_WITHDRAWALS_ROOT],
});
