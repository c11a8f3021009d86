import { testGroup } from "evmfill";

export const eip7939 = testGroup().referenceSpec(7939, "b522aea94f44315387cc0dadbec255d0db7f6794");

export const CLZ_GAS = 5;
