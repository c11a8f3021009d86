import { testGroup } from "evmfill";

export const eip161 = testGroup().referenceSpec(161, "b746c239881f24996f0205855e44f9b2d3b92b6a");
