import { testGroup } from "evmfill";

export const eip211 = testGroup().referenceSpec(211, "29f8c19219d016de15ae411a721373128547bfba");
