import { type Fork, type ForkName, testGroup } from "evmfill";
import { fakeExponential } from "../../helpers/index.js";

export const eip4844 = testGroup().referenceSpec(4844, "de2e4a46ad93fc04e6fe3174dc6e90a3307bdb5f");

export const GAS_PER_BLOB = 2n ** 17n;
const MIN_BASE_FEE_PER_BLOB_GAS = 1n;

export interface BlobSchedule {
  readonly target: number;
  readonly max: number;
  readonly fraction: bigint;
}

/** Newest first. From this EIP, EIP-7691, and the forks that EIP-7892 allows for. */
const SCHEDULES: readonly (readonly [ForkName, BlobSchedule])[] = [
  ["BPO4", { target: 14, max: 21, fraction: 13_739_630n }],
  ["BPO3", { target: 21, max: 32, fraction: 20_609_697n }],
  ["BPO2", { target: 14, max: 21, fraction: 11_684_671n }],
  ["BPO1", { target: 10, max: 15, fraction: 8_346_193n }],
  ["Prague", { target: 6, max: 9, fraction: 5_007_716n }],
];

export function blobSchedule(fork: Fork): BlobSchedule {
  return SCHEDULES.find(([since]) => fork.gte(since))?.[1] ?? { target: 3, max: 6, fraction: 3_338_477n };
}

export function blobGas(blobs: number): bigint {
  return BigInt(blobs) * GAS_PER_BLOB;
}

export function blobBaseFee(fork: Fork, excessBlobGas: bigint): bigint {
  return fakeExponential(MIN_BASE_FEE_PER_BLOB_GAS, excessBlobGas, blobSchedule(fork).fraction);
}
