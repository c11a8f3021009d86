export const BEFORE = { add: 500, mul: 40_000, pairing: 100_000, pair: 80_000 };
export const AFTER = { add: 150, mul: 6_000, pairing: 45_000, pair: 34_000 };
