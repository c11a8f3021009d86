import { testGroup } from "evmfill";

export const eip5920 = testGroup().referenceSpec(5920, "f8c6f353cb4690043c096995ea1877bf763fb987").validFrom("EIP5920");

export const PAY_BYTE = 0xfc;
export const GAS_CALL_VALUE = 9_000;
export const GAS_NEW_ACCOUNT = 25_000;
