/** Adds to a client's verdict the checks that the client leaves out but gives us the means for. */
import { EMPTY_LIST_HASH } from "../../types/index.js";
import type { PlainEngineCase, Verdict } from "../adapters/adapter.js";
import { expectedHash } from "../builtin/state-case.js";
import type { BlockchainCase, StateCase } from "../cases/cases.js";
import { combine, type ExpectedRejection, type ReasonCheck } from "../run/reason-check.js";
import { failed, type Outcome, PASSED, skipped } from "../run/results.js";
import type { DirectCase } from "./batch.js";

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
  if (verdict.comparesReasons) return PASSED;
  return reasons.judge({ subject: "the transaction", expected, info: fixture._info }, rejection ? [rejection] : []);
}

/** @param wanted Its `expected` is absent for a valid block. */
function judgeBlock(
  wanted: Omit<ExpectedRejection, "expected"> & { expected: string | undefined },
  index: number,
  { rejections, loggedRejections, comparesReasons }: Verdict,
  reasons: ReasonCheck,
): Outcome {
  const { subject, expected } = wanted;
  const message = rejections?.get(index);
  if (!expected) {
    return message === undefined ? PASSED : failed(`${subject} should be accepted, but was rejected: ${message}`);
  }
  if (rejections && message === undefined)
    return failed(`${subject} should be rejected as ${expected}, but was accepted`);
  if (comparesReasons) return PASSED;
  return reasons.judge({ ...wanted, expected }, message ? [message] : (loggedRejections?.[index] ?? []));
}

function judgeChain({ fixture }: BlockchainCase, verdict: Verdict, reasons: ReasonCheck): Outcome {
  const { stateRoot } = verdict;
  if (stateRoot && fixture.postStateHash && stateRoot.toLowerCase() !== fixture.postStateHash) {
    return failed(`post state root mismatch: got ${stateRoot}, want ${fixture.postStateHash}`);
  }
  return combine(
    fixture.blocks.map((block, index) => {
      const wanted = { subject: `block ${index + 1}`, info: fixture._info };
      if (!("expectException" in block)) {
        // Clients take a block without a header to be invalid, as some of ethereum/tests mean it.
        return "blockHeader" in block
          ? judgeBlock({ ...wanted, expected: undefined }, index, verdict, reasons)
          : PASSED;
      }
      const expected = block.expectException;
      // They take one with a header to be valid, and never look at its exception.
      if ("blockHeader" in block)
        return failed(`${wanted.subject} should be rejected as ${expected}, but was accepted`);
      const hasAccessList = block.rlp_decoded?.blockAccessList !== undefined;
      return judgeBlock({ ...wanted, expected, hasAccessList }, index, verdict, reasons);
    }),
  );
}

function judgePayloads({ fixture }: PlainEngineCase, verdict: Verdict, reasons: ReasonCheck): Outcome {
  return combine(
    fixture.engineNewPayloads.map(({ params, validationError: expected, errorCode }, index) => {
      const subject = `payload ${index + 1}`;
      const message = verdict.rejections?.get(index);
      // Runners write a JSON-RPC error as "<code>: <message>".
      const code = /^(-\d+): /.exec(message ?? "")?.[1];
      if (errorCode != null) {
        if (!verdict.rejections || Number(code) === Number(errorCode)) return PASSED;
        return failed(`${subject} should give error ${errorCode}, but gave ${message ?? "VALID"}`);
      }
      if (expected && code) return failed(`${subject} should give INVALID (${expected}), but gave error ${message}`);
      const hasAccessList = Boolean(params[0].blockAccessList);
      return judgeBlock({ subject, expected, info: fixture._info, hasAccessList }, index, verdict, reasons);
    }),
  );
}

export function judge(found: DirectCase, verdict: Verdict, reasons: ReasonCheck): Outcome {
  if (verdict.skipped) return skipped(verdict.skipped);
  if (found.format === "state_test") return judgeState(found, verdict, reasons);
  if (!verdict.pass) return clientFailure(verdict);
  return found.format === "blockchain_test"
    ? judgeChain(found, verdict, reasons)
    : judgePayloads(found, verdict, reasons);
}
