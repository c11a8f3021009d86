/** The path for geth up to v1.17.10, whose reasons are only in its log. Later releases still write those lines. */
import { expect, it } from "vitest";
import { edited, samples, Workspace } from "../packages/consume/testdata/workspace.js";
import { clientPath } from "./support.js";

const { load, rejected } = samples("blockchain");
const REASON = "TransactionException.INTRINSIC_GAS_TOO_LOW";

it("a geth that does not offer the shared interface has its reasons read from its log", () => {
  const bare = (rlp: string | undefined, expectException: string) => ({
    ...rejected,
    blocks: [{ rlp, expectException }],
  });
  const cutRlp = load.blocks[0]?.rlp.slice(0, -2);
  const right = { load, rejected, cut: bare(cutRlp, "BlockException.RLP_STRUCTURES_ENCODING") };
  const wrong = {
    "reason of a block": edited(rejected, REASON, "TransactionException.NONCE_MISMATCH_TOO_LOW"),
    "reason of a cut block": bare(cutRlp, REASON),
  };
  const space = new Workspace({
    "in/all.json": { ...right, ...wrong },
    // Hides the flags and the list of rejections that v1.17.11 brought.
    evm: `#!/bin/sh
      "${clientPath("evm")}" "$@" | sed -u -e /--bal-/d -e 's/"rejections"/"unknown"/'`,
  });
  const { results } = space.consume("direct --bin ./evm --input in --max-traces 0").report();
  const idsThat = (status: string) => results.filter((result) => result.status === status).map(({ id }) => id);
  expect(idsThat("passed").sort()).toEqual(Object.keys(right).sort());
  expect(idsThat("failed").sort()).toEqual(Object.keys(wrong).sort());
  expect(results.filter(({ reasonNotCompared }) => reasonNotCompared)).toEqual([]);
});
