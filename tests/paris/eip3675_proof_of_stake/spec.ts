import { testGroup } from "evmfill";

export const eip3675 = testGroup().referenceSpec(3675, "efa51f543490bd6643fa943fb963d762312bda2a");
