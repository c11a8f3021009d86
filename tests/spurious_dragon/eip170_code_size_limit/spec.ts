import { testGroup } from "evmfill";

export const eip170 = testGroup().referenceSpec(170, "632f216a62e340d708c376842c338f40694bb081");

export const MAX_CODE_SIZE = 0x6000;
