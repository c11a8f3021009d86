import { BlockException, requestsHash } from "../../types/index.js";
import { defineEip } from "../eip.js";

/** EIP-7685: requests from the execution layer. */
export const eip7685 = defineEip(7685, {
  requires: [4788],
  headerFields: [
    {
      name: "requestsHash",
      shape: "hash",
      fromResult: ({ requests }) => requestsHash(requests),
      fromPayload: ({ executionRequests }) => requestsHash(executionRequests as Uint8Array[]),
      exception: BlockException.INVALID_REQUESTS,
    },
  ],
  payloadParameters: [
    { name: "executionRequests", shape: ["bytes"], position: 3, fromResult: ({ requests }) => requests },
  ],
  engine: { newPayload: 4, getPayload: 4, needs: ["parentBeaconBlockRoot"] },
  checks: [BlockException.SYSTEM_CONTRACT_EMPTY, BlockException.SYSTEM_CONTRACT_CALL_FAILED],
});
