import { testGroup } from "evmfill";

export const eip8116 = testGroup().referenceSpec(8116, "c1f453382a4fef890e5a097bace777299fa16343").validFrom("EIP8116");
