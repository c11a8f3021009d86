import { testGroup } from "evmfill";

export const eip7 = testGroup().referenceSpec(7, "863dccffef1b7696cae0ff00c2f680ff28ec8e3d");
