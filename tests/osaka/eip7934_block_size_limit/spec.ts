import { testGroup } from "evmfill";

export const eip7934 = testGroup().referenceSpec(7934, "c18cb0def4fa9ef731f358912f228d30470a85cd");

const MAX_BLOCK_SIZE = 10_485_760;
const SAFETY_MARGIN = 2_097_152;
export const MAX_RLP_BLOCK_SIZE = MAX_BLOCK_SIZE - SAFETY_MARGIN;
