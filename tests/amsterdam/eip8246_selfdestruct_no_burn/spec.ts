import { testGroup } from "evmfill";

export const eip8246 = testGroup().referenceSpec(8246, "5e38ab131d2a0405f065b4dcb8b34e10280bd5bc");
