import { testGroup } from "evmfill";

export const eip7997 = testGroup().referenceSpec(7997, "192193facea01dfb8b87ad59d67e8385bf9304b1");

export const FACTORY_ADDRESS = "0x4e59b44847b379578588920ca78fbf26c0b4956c";
