import { testGroup } from "evmfill";

export const eip3651 = testGroup().referenceSpec(3651, "d94c694c6f12291bb6626669c3e8587eef3adff1");
