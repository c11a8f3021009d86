import { testGroup } from "evmfill";

export const eip7805 = testGroup().referenceSpec(7805, "0a3955d9e8772b7666f560402b2d81ae032a3d06").validFrom("EIP7805");
