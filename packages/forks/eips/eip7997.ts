import { defineEip } from "../eip.js";
import { FACTORY_CODE } from "../system-code.js";

/** EIP-7997: the deterministic CREATE2 factory. */
export const eip7997 = defineEip(7997, {
  requires: [1014],
  systemContracts: [{ address: "0x4e59b44847b379578588920ca78fbf26c0b4956c", code: FACTORY_CODE }],
});
