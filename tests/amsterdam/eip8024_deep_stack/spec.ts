import { testGroup } from "evmfill";

export const eip8024 = testGroup().referenceSpec(8024, "7aa9a848e864147c34a5d9147ece9f9179d0ac70");

export const GAS = 3;
