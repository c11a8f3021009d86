import { testGroup } from "evmfill";

export const eip155 = testGroup().referenceSpec(155, "17024fa653e75d93f895632e96b20766569cebbd");
