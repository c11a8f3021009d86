import { testGroup } from "evmfill";

export const eip3541 = testGroup().referenceSpec(3541, "fc364983e4b04dffacdc752760f390e07a18ff95");

/** The code of the EIP's test cases, and two that only hold the byte or look like a delegation. */
export const CODES = ["0xef", "0xef00", "0xef0000", "0xfe", "0x00ef", `0xef0100${"11".repeat(20)}`] as const;
