/** Sends a fixture's payloads through the engine API. */

import type { FixtureInfo, Genesis, NewPayloadJson } from "../../fixtures/index.js";
import { getFork, knownBlockFields } from "../../forks/index.js";
import { type Hash, ZERO_HASH } from "../../types/index.js";
import type { EngineCase, SyncCase } from "../cases/cases.js";
import type { ReasonCheck } from "../run/reason-check.js";
import { failed, type Outcome, PASSED } from "../run/results.js";
import { describeRpcError, type RpcCall, type RpcReply } from "./rpc.js";
import { demand, genesisStep, headStep, type Step } from "./script.js";
import type { TestNode } from "./test-node.js";

export function describeStatus({ status, validationError }: Record<string, unknown>): string {
  return validationError ? `${status}: ${validationError}` : String(status);
}

export function forkchoiceCall(version: string | number, headBlockHash: Hash): RpcCall {
  const state = { headBlockHash, safeBlockHash: ZERO_HASH, finalizedBlockHash: ZERO_HASH };
  return { method: `engine_forkchoiceUpdatedV${version}`, params: [state, null] };
}

export function forkchoiceStep(version: string | number, headBlockHash: Hash, subject: string): Step {
  return demand(forkchoiceCall(version, headBlockHash), (result) => {
    const status = Object(result.payloadStatus);
    return status.status === "VALID" ? PASSED : failed(`the fork choice of ${subject} gave ${describeStatus(status)}`);
  });
}

const statusFlags = () => knownBlockFields().payloadParameters.flatMap(({ status = {} }) => Object.keys(status));

function judgePayload(
  payload: NewPayloadJson,
  { result, error }: RpcReply,
  context: { subject: string; info: FixtureInfo | undefined },
  reasons: ReasonCheck,
): Outcome {
  const { params, errorCode, validationError: expected } = payload;
  const status: Record<string, unknown> = Object(result);
  const mismatch = (wanted: string) =>
    failed(
      `${context.subject} should give ${wanted}, but gave ${error ? describeRpcError(error) : describeStatus(status)}`,
    );
  if (errorCode != null) return error?.code === Number(errorCode) ? PASSED : mismatch(`error ${errorCode}`);
  if (!expected) {
    if (error || status.status !== "VALID") return mismatch("VALID");
    // The flags that an EIP adds to the answer.
    const [name, flag] =
      Object.entries(payload).find(([key, value]) => statusFlags().includes(key) && status[key] !== value) ?? [];
    return name ? failed(`${context.subject} should give ${name} ${flag}, but gave ${status[name]}`) : PASSED;
  }
  // Version 1 of the method has a status of its own for a wrong hash.
  if (error || (status.status !== "INVALID" && status.status !== "INVALID_BLOCK_HASH")) {
    return mismatch(`INVALID (${expected})`);
  }
  const messages = status.validationError ? [String(status.validationError)] : [];
  return reasons.judge({ ...context, expected, hasAccessList: Boolean(params[0].blockAccessList) }, messages);
}

export function engineScript(
  found: EngineCase | SyncCase,
  genesis: Genesis,
  node: TestNode,
  reasons: ReasonCheck,
): Step[] {
  const { engineNewPayloads: payloads, _info: info } = found.fixture;
  const isValid = (payload: NewPayloadJson) => !payload.validationError && payload.errorCode == null;
  const firstVersion = payloads[0]?.forkchoiceUpdatedVersion ?? getFork(found.fork).engineVersions()?.forkchoiceUpdated;
  return [
    genesisStep(genesis),
    forkchoiceStep(firstVersion ?? 1, genesis.header.hash, "the genesis"),
    ...payloads.flatMap((payload, index) => {
      const subject = `payload ${index + 1}`;
      const send: Step = {
        method: `engine_newPayloadV${payload.newPayloadVersion}`,
        params: payload.params,
        isMeasured: index === payloads.length - 1,
        check: (reply) => judgePayload(payload, reply, { subject, info }, reasons),
      };
      if (!isValid(payload)) return [send];
      return [send, forkchoiceStep(payload.forkchoiceUpdatedVersion, payload.params[0].blockHash, subject)];
    }),
    // The API lets a node ignore a choice of an ancestor, so another's node may still sit on the last case's head.
    headStep(found, node, node.folder !== undefined || payloads.some(isValid) ? "latest" : "0x0"),
  ];
}
