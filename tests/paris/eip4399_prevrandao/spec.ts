import { testGroup } from "evmfill";

export const eip4399 = testGroup().referenceSpec(4399, "eb7d731fa68ab1a7f52085f6ea5be79045ce6bc3");
