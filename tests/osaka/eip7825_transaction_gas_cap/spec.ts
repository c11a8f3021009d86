import { testGroup } from "evmfill";

export const eip7825 = testGroup().referenceSpec(7825, "8f4d1ae8b66f774e76d71728b73a6961ae417539");

export const MAX_TX_GAS = 2 ** 24;
