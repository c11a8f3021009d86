import { testGroup } from "evmfill";

export const eip3855 = testGroup().referenceSpec(3855, "6f85bd73336de4aacfad7ac3bb3a7e1ba2d68f51");
