import { testGroup } from "evmfill";

export const eip214 = testGroup().referenceSpec(214, "009d0e1ce76b2c171c34bacdb2f13d606c9918b0");

/** The instructions that a static frame may never run. TSTORE is from EIP-1153. */
export const WRITING_INSTRUCTIONS = [
  "SSTORE",
  "TSTORE",
  "LOG0",
  "LOG1",
  "LOG2",
  "LOG3",
  "LOG4",
  "CREATE",
  "CREATE2",
  "SELFDESTRUCT",
];
