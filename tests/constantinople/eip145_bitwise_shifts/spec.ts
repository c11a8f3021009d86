import { testGroup } from "evmfill";

export const eip145 = testGroup().referenceSpec(145, "be0aca3e57f1eeb8ae265e58da6e2dffc5b67f81");
