export const TX_GAS = 21_000;
export const ZERO_BYTE_GAS = 4;
export const NONZERO_BYTE_GAS = 68;
