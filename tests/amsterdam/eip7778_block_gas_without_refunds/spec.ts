import { testGroup } from "evmfill";

export const eip7778 = testGroup().referenceSpec(7778, "4897aec97160c72d2080acf928b132f2efc1a886");
