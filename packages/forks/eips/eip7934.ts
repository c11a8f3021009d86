import { BlockException } from "../../types/index.js";
import { defineEip } from "../eip.js";

/** EIP-7934: a limit on a block's encoded size. */
export const eip7934 = defineEip(7934, {
  limits: { blockSize: 8_388_608 },
  checks: [BlockException.RLP_BLOCK_LIMIT_EXCEEDED],
});
