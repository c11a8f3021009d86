import { testGroup } from "evmfill";

export const eip7668 = testGroup().referenceSpec(7668, "fbd998df2618dbc95d60be74c7bdad76f5042bd1").validFrom("EIP7668");
