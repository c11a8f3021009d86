import { testGroup } from "evmfill";

export const eip3198 = testGroup().referenceSpec(3198, "fdad71935dfae25042bd4c38cb3a6f487ad444e4");
