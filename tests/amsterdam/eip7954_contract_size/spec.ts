import { testGroup } from "evmfill";

export const eip7954 = testGroup().referenceSpec(7954, "2e62d6a88aa596e4efbf3592cda7706f8a51dac3");

export const MAX_CODE_SIZE = 0x1_0000;
export const MAX_INITCODE_SIZE = 0x2_0000;
export const PREVIOUS_MAX_CODE_SIZE = 0x6000;
