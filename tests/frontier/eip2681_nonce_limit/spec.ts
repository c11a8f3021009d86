import { testGroup } from "evmfill";

export const eip2681 = testGroup().referenceSpec(2681, "db9e1ffc38de76343e2c40ddada0a27e5eff6496");
