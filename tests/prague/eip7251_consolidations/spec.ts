import { consolidationRequest, testGroup } from "evmfill";
import { PATTERN, type RequestQueue } from "../../helpers/index.js";

export const eip7251 = testGroup().referenceSpec(7251, "6572ce19492ef795657f81afc40566e2758d7b79");

export const CONSOLIDATION_QUEUE: RequestQueue = {
  address: "0x0000bbddc7ce488642fb579f8b00f3a590007251",
  type: 2,
  maxPerBlock: 2,
  targetPerBlock: 1,
  feeUpdateFraction: 17n,
  request: (sourceAddress, index, fee) =>
    consolidationRequest({ sourceAddress, sourcePubkey: index + 1, targetPubkey: PATTERN, fee }),
};
