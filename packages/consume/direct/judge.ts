/** Adds to a client's verdict the checks that the client leaves out but gives us the means for. */
import { EMPTY_LIST_HASH } from "../../types/index.js";
import type { Verdict } from "../adapters/adapter.js";
import { expectedHash } from "../builtin/state-case.js";
import type { BlockchainCase, StateCase } from "../cases/cases.js";
import { combine, notCompared, type ReasonCheck } from "../run/reason-check.js";
import { failed, type Outcome, PASSED, skipped } from "../run/results.js";

function clientFailure({ error }: Verdict): Outcome {
  return failed(error ?? "the client failed the case, and gave no cause");
}

function judgeState({ post, fixture }: StateCase, verdict: Verdict, reasons: ReasonCheck): Outcome {
  const { rejection, stateRoot } = verdict;
  const expected = post.expectException;
  if (expected && rejection === null)
    return failed(`the transaction should be rejected as ${expected}, but was accepted`);
  if (!expected && typeof rejection === "string") {
    return failed(`the transaction should be accepted, but was rejected: ${rejection || "no reason given"}`);
  }
  if (!verdict.pass) return clientFailure(verdict);
  const [root, logs] = [expectedHash(post, "hash"), expectedHash(post, "logs")];
  if (root && stateRoot !== undefined && stateRoot.toLowerCase() !== root) {
    return failed(`post state root mismatch: got ${stateRoot}, want ${root}`);
  }
  if (!expected) return PASSED;
  if (logs && logs !== EMPTY_LIST_HASH) return failed(`logs hash mismatch: got ${EMPTY_LIST_HASH}, want ${logs}`);
  const wanted = { subject: "the transaction", expected, info: fixture._info };
  if (rejection && !reasons.hasPatterns) return notCompared(wanted, `no file of --reasons maps "${rejection}"`);
  return reasons.judge(wanted, rejection ? [rejection] : []);
}

function judgeChain({ fixture }: BlockchainCase, verdict: Verdict, reasons: ReasonCheck): Outcome {
  if (!verdict.pass) return clientFailure(verdict);
  const { stateRoot } = verdict;
  if (stateRoot && fixture.postStateHash && stateRoot.toLowerCase() !== fixture.postStateHash) {
    return failed(`post state root mismatch: got ${stateRoot}, want ${fixture.postStateHash}`);
  }
  return combine(
    fixture.blocks.map((block, index) => {
      if (!("expectException" in block)) return PASSED;
      const subject = `block ${index + 1}`;
      const expected = block.expectException;
      // Clients take a block with a header to be valid, and never look at its exception.
      if ("blockHeader" in block) return failed(`${subject} should be rejected as ${expected}, but was accepted`);
      return reasons.judge({ subject, expected, info: fixture._info }, verdict.blockRejections?.[index] ?? []);
    }),
  );
}

export function judge(found: StateCase | BlockchainCase, verdict: Verdict, reasons: ReasonCheck): Outcome {
  if (verdict.skipped) return skipped(verdict.skipped);
  return found.format === "state_test" ? judgeState(found, verdict, reasons) : judgeChain(found, verdict, reasons);
}
