import { TransactionException } from "../../types/index.js";
import { defineEip } from "../eip.js";

/** EIP-155: chain ids in legacy signatures. */
export const eip155 = defineEip(155, {
  switches: { replayProtection: true },
  checks: [TransactionException.INVALID_CHAINID],
});
