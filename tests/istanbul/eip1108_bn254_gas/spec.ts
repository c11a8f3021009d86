import { testGroup } from "evmfill";

export const eip1108 = testGroup().referenceSpec(1108, "1b8b4818f0f8bf590f9b0558ef757253fb3fdc99");

export const BEFORE = { add: 500, mul: 40_000, pairing: 100_000, pair: 80_000 };
export const AFTER = { add: 150, mul: 6_000, pairing: 45_000, pair: 34_000 };
