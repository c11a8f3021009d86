import type { ConfigJson } from "../../fixtures/index.js";
import type { Fork } from "../../forks/index.js";
import { evenHex } from "../../types/index.js";

const schedules = new WeakMap<Fork, ConfigJson["blobSchedule"]>();

function blobSchedule(fork: Fork): ConfigJson["blobSchedule"] {
  if (!schedules.has(fork)) {
    const entries = fork.blobForks().map((each) => [
      each.blockchainTestNetworkName(),
      {
        target: evenHex(each.targetBlobsPerBlock()),
        max: evenHex(each.maxBlobsPerBlock()),
        baseFeeUpdateFraction: evenHex(each.blobBaseFeeUpdateFraction()),
      },
    ]);
    schedules.set(fork, entries.length > 0 ? Object.fromEntries(entries) : undefined);
  }
  return schedules.get(fork);
}

/** A fixture's `config`, without the network, which state fixtures lack. */
export function configOf(fork: Fork, chainId: bigint): ConfigJson {
  const schedule = blobSchedule(fork);
  return { chainid: evenHex(chainId), ...(schedule && { blobSchedule: schedule }) };
}
