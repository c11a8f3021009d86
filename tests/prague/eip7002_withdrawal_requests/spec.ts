import { testGroup, withdrawalRequest } from "evmfill";
import type { RequestQueue } from "../../helpers/index.js";

export const eip7002 = testGroup().referenceSpec(7002, "31863eaebb637084d7e706f6e96e7e2ec53b7716");

export const WITHDRAWAL_QUEUE: RequestQueue = {
  address: "0x00000961ef480eb55e80d19ad83579a64c007002",
  type: 1,
  maxPerBlock: 16,
  targetPerBlock: 2,
  feeUpdateFraction: 17n,
  request: (sourceAddress, index, fee) =>
    withdrawalRequest({ sourceAddress, validatorPubkey: index + 1, amount: 0x0102 + index, fee }),
};
