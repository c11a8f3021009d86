import { defineEip } from "../eip.js";
import { BEACON_ROOTS_CODE } from "../system-code.js";

/** EIP-4788: beacon block roots in state. */
export const eip4788 = defineEip(4788, {
  requires: [1559, 3855],
  headerFields: [{ name: "parentBeaconBlockRoot", shape: "hash" }],
  payloadParameters: [{ name: "parentBeaconBlockRoot", shape: "hash", position: 2 }],
  engine: { newPayload: 3, forkchoiceUpdated: 3, getPayload: 3, needs: ["withdrawalsRoot", "blobGasUsed"] },
  limits: { systemCallGas: 30_000_000 },
  systemContracts: [
    {
      address: "0x000f3df6d732807ef1319fb7b8bb8522d0beac02",
      code: BEACON_ROOTS_CODE,
      calledWith: "parentBeaconBlockRoot",
    },
  ],
});
