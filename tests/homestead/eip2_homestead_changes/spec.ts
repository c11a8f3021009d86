import { testGroup } from "evmfill";

export const eip2 = testGroup().referenceSpec(2, "fd1da487b992ff2dc05ef7fdad36d21f49400696");

export const CREATION_TX_GAS = 53_000;
export const CREATION_TX_GAS_BEFORE = 21_000;
