import { Op, type Pre, type StateTestSpec } from "evmfill";
import { BALLAST } from "./gas.js";

/** A row of the tables in EIPs 1283, 2200 and 3529: one slot, written two or three times. */
export interface StorageWrites {
  readonly original: number;
  readonly values: readonly number[];
  /** With the pushes. */
  readonly gas: number;
  readonly refund: number;
}

export function storageWritesId({ original, values }: StorageWrites): string {
  return [original, ...values].join("_to_");
}

/** A state test that makes the writes to slot 0, and expects their gas and refund in the receipt. */
export function meteredWrites(
  pre: Pre,
  { original, values, gas, refund }: StorageWrites,
  { isWarm = false } = {},
): StateTestSpec {
  const to = pre.deployContract({
    code: [BALLAST.code, values.map((value) => Op.SSTORE(0, value))],
    storage: { 0: original },
  });
  const intrinsic = 21_000 + (isWarm ? 2_400 + 1_900 : 0);
  return {
    tx: {
      sender: pre.fundEoa(),
      to,
      ...(isWarm && { accessList: [{ address: to, storageKeys: [0] }] }),
      expectedReceipt: { gasUsed: intrinsic + BALLAST.gas + gas - refund },
    },
    post: { [to]: { storage: { 0: values.at(-1) ?? original } } },
  };
}
