import { type Fork, testGroup } from "evmfill";
import { blobBaseFee, blobGas, blobSchedule, GAS_PER_BLOB } from "../../cancun/eip4844_blobs/spec.js";

export const eip7918 = testGroup().referenceSpec(7918, "9f17abdd1956499ddef12848e75dd6eff0b601e8");

const BLOB_BASE_COST = 2n ** 13n;

/** The highest base fee at which blobs are not below their reserve price. */
export function highestOrdinaryBaseFee(fork: Fork, excessBlobGas: bigint): bigint {
  return (GAS_PER_BLOB * blobBaseFee(fork, excessBlobGas)) / BLOB_BASE_COST;
}

/** What a block's blobs add to the excess while they are below the reserve price. */
export function reserveGrowth(fork: Fork, blobs: number): bigint {
  const { target, max } = blobSchedule(fork);
  return (blobGas(blobs) * BigInt(max - target)) / BigInt(max);
}
