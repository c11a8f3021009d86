/** One node gets a fixture's payloads. A second gets only the block on top, and must fetch the rest from the first. */
import { setTimeout as sleep } from "node:timers/promises";
import { checkSyncParent, type Genesis } from "../../fixtures/index.js";
import { minimalHex, parseQuantity } from "../../types/index.js";
import type { SyncCase } from "../cases/cases.js";
import type { ReasonCheck } from "../run/reason-check.js";
import { failed, type Outcome, PASSED } from "../run/results.js";
import { describeStatus, engineScript, forkchoiceCall, forkchoiceStep } from "./engine-script.js";
import { type GethNode, type NodeSettings, startGethNode } from "./geth-node.js";
import { describeRpcError, NodeFault, type RpcCall } from "./rpc.js";
import { demand, genesisStep, headStep, runScript, type Step } from "./script.js";

const POLL_MS = 200;

function syncCalls({ fixture: { syncPayload } }: SyncCase) {
  const { params, newPayloadVersion, forkchoiceUpdatedVersion: version } = syncPayload;
  const send: RpcCall = { method: `engine_newPayloadV${newPayloadVersion}`, params };
  return { send, version, hash: params[0].blockHash };
}

async function awaitSync(found: SyncCase, follower: GethNode, seconds: number): Promise<Outcome> {
  const { send, version, hash } = syncCalls(found);
  const choose = forkchoiceCall(version, hash);
  const deadline = performance.now() + 1000 * seconds;
  const sent = Object((await follower.rpc.results([send]))[0]);
  // Any other answer would mean that it had nothing to fetch.
  if (sent.status !== "SYNCING" && sent.status !== "ACCEPTED")
    return failed(`syncPayload should give SYNCING, but gave ${describeStatus(sent)}`);
  let last = "";
  while (performance.now() < deadline) {
    // geth refuses a fork choice with an error while it is linking the headers that it has fetched.
    const { result, error } = (await follower.rpc.send([choose]))[0] ?? {};
    const status = Object(Object(result).payloadStatus);
    last = `the fork choice of syncPayload gave ${error ? describeRpcError(error) : describeStatus(status)}`;
    if (status.status === "VALID") return PASSED;
    if (!error && status.status !== "SYNCING") return failed(last);
    await sleep(POLL_MS);
  }
  const [peers, block] = await follower.admin.results([
    { method: "admin_peers", params: [] },
    { method: "eth_blockNumber", params: [] },
  ]);
  return failed(
    `not synced after ${seconds} s: it is at block ${Number(block)}, with ${Object(peers).length} peers, and ${last}`,
  );
}

async function follow(found: SyncCase, genesis: Genesis, enode: string, settings: NodeSettings): Promise<Outcome> {
  const follower = await startGethNode(genesis, { ...settings, peer: "dials" });
  try {
    const lastBlock = parseQuantity(found.fixture.syncPayload.params[0].blockNumber, "syncPayload's blockNumber") - 1n;
    await follower.admin.call("admin_addPeer", enode);
    const synced = await awaitSync(found, follower, settings.seconds);
    if (synced.status !== "passed") return synced;
    const steps = [genesisStep(genesis), headStep(found, follower, minimalHex(lastBlock))];
    return await runScript(found, steps, follower, settings.seconds);
  } catch (error) {
    if (!(error instanceof NodeFault)) throw error;
    return failed((await follower.postMortem()) ?? error.message);
  } finally {
    await follower.stop();
  }
}

async function syncFrom(node: GethNode, found: SyncCase, genesis: Genesis, settings: NodeSettings): Promise<Outcome> {
  const { send, version, hash } = syncCalls(found);
  const accepted = demand(send, (status) =>
    status.status === "VALID" ? PASSED : failed(`syncPayload should give VALID, but gave ${describeStatus(status)}`),
  );
  const served = await runScript(
    found,
    [accepted, forkchoiceStep(version, hash, "syncPayload")],
    node,
    settings.seconds,
  );
  if (served.status !== "passed") return served;
  const { enode, ports } = Object(await node.admin.call("admin_nodeInfo"));
  // The address is ours to state, whatever the node believes its own to be.
  const address = `${String(enode).split("@")[0]}@127.0.0.1:${Number(Object(ports).listener)}`;
  const followed = await follow(found, genesis, address, settings);
  return followed.status === "passed" ? followed : failed(`the second node: ${followed.message}`);
}

export function syncScript(
  found: SyncCase,
  genesis: Genesis,
  node: GethNode,
  reasons: ReasonCheck,
  settings: NodeSettings,
): Step[] {
  checkSyncParent(found.fixture);
  // A script may be sent as one batch, and the head must not move on before its state has been read.
  const sync: Step = { method: "eth_blockNumber", params: [], check: () => syncFrom(node, found, genesis, settings) };
  return [...engineScript(found, genesis, node, reasons), sync];
}
