/** Takes a test's transactions through a chain, real or simulated, and compares the outcome with its expectations. */

import { receiptMismatches, stateMismatches } from "../fill/building/expectations.js";
import type { ExpectedState } from "../fill/spec/resolved.js";
import type { Alloc, Transaction } from "../types/index.js";
import { blocksOf, type LiveSpec } from "./eligibility.js";
import type { LiveReceipt } from "./live-chain.js";

export interface Stage {
  /** Gives the receipt once the transaction is in a block, or why it was turned away. */
  send(tx: Transaction, isValid: boolean): Promise<LiveReceipt | string>;
  /** What the transaction would return, or revert with, if it were sent now. */
  output(tx: Transaction): Promise<Uint8Array>;
  /** At least the accounts that `expected` names. */
  state(expected: ExpectedState): Promise<Alloc>;
}

/** Returns the differences. Each transaction waits for the one before it, so that they keep their order. */
export async function play(spec: LiveSpec, stage: Stage): Promise<string[]> {
  const compareState = async (expected: ExpectedState) =>
    stateMismatches(expected, await stage.state(expected), spec.labels);
  for (const [blockIndex, txs] of blocksOf(spec).entries()) {
    let cumulativeGasUsed = 0n;
    for (const [index, { signed, error, expectedReceipt = {}, expectedOutput }] of txs.entries()) {
      const name = spec.kind === "state" ? "tx" : `blocks[${blockIndex}].txs[${index}]`;
      const inOutput = expectedOutput?.(await stage.output(signed));
      if (inOutput !== undefined) return [`${name}: output: ${inOutput}`];
      const receipt = await stage.send(signed, error.length === 0);
      if (typeof receipt === "string") {
        if (error.length === 0) return [`${name}: expected it to be valid, but ${receipt}`];
        continue;
      }
      if (error.length > 0) return [`${name}: expected ${error.join(" or ")}, but it was included in a block`];
      cumulativeGasUsed += receipt.gasUsed;
      const faults = receiptMismatches(expectedReceipt, { ...receipt, cumulativeGasUsed });
      if (faults.length > 0) return faults.map((fault) => `${name}: receipt: ${fault}`);
    }
    const expected = spec.kind === "blockchain" ? spec.blocks[blockIndex]?.expectedPostState : undefined;
    const faults = expected ? await compareState(expected) : [];
    if (faults.length > 0) return faults.map((fault) => `after blocks[${blockIndex}]: ${fault}`);
  }
  return compareState(spec.post);
}
