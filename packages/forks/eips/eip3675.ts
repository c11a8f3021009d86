import { BlockException } from "../../types/index.js";
import { defineEip } from "../eip.js";

/** EIP-3675: proof of stake. */
export const eip3675 = defineEip(3675, {
  switches: { proofOfStake: true },
  engine: { newPayload: 1, forkchoiceUpdated: 1, getPayload: 1, needs: ["baseFeePerGas"] },
  mining: { reward: 0n },
  checks: [
    BlockException.IMPORT_IMPOSSIBLE_DIFFICULTY_OVER_PARIS,
    BlockException.IMPORT_IMPOSSIBLE_UNCLES_OVER_PARIS,
    BlockException.IMPORT_IMPOSSIBLE_PARIS_WRONG_POS,
  ],
});
