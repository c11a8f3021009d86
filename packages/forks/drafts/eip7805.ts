import { keccakHash } from "../../types/index.js";
import { defineDraft } from "../eip.js";
import type { PayloadScope } from "../scopes.js";

/** An entry that the block lacks must not have been includable after its last transaction. */
function isSatisfied({ block, transactionHashes, includable }: PayloadScope): boolean {
  const { inclusionListTransactions: entries } = block as unknown as { inclusionListTransactions: Uint8Array[] };
  return entries.every((bytes) => {
    const omitted = transactionHashes.includes(keccakHash(bytes)) ? undefined : includable(bytes);
    // A list carries no blobs, so no builder can be held to a blob transaction.
    return omitted === undefined || omitted.blobVersionedHashes !== undefined;
  });
}

/**
 * EIP-7805: inclusion lists (FOCIL). The names and the status are those of the engine API's `bogota.md` at commit
 * bf20b4083284e677db19e7f3871bd669b88354a6, where a block that leaves its list unsatisfied is still valid.
 */
export const eip7805 = defineDraft(7805, "0a3955d9e8772b7666f560402b2d81ae032a3d06", {
  requires: [7843, 7928],
  payloadParameters: [
    {
      name: "inclusionListTransactions",
      shape: ["transaction"],
      position: 4,
      status: { inclusionListSatisfied: isSatisfied },
    },
  ],
  engine: { newPayload: 6, forkchoiceUpdated: 5 },
});
