import { type Address, testGroup } from "evmfill";

export const eip7997 = testGroup().referenceSpec(7997, "192193facea01dfb8b87ad59d67e8385bf9304b1");

export const FACTORY_ADDRESS: Address = "0x4e59b44847b379578588920ca78fbf26c0b4956c";
export const FACTORY_CODE =
  "0x7fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffe03601600081602082378035828234f58015156039578182fd5b8082525050506014600cf3";
