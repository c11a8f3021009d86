import { BlockException } from "../../types/index.js";
import { defineEip } from "../eip.js";

/** EIP-7685: requests from the execution layer. */
export const eip7685 = defineEip(7685, {
  requires: [4788],
  headerFields: ["requestsHash"],
  checks: [
    BlockException.INVALID_REQUESTS,
    BlockException.SYSTEM_CONTRACT_EMPTY,
    BlockException.SYSTEM_CONTRACT_CALL_FAILED,
  ],
});
