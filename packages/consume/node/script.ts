/** A case on a node is a list of calls, each with a check of its reply. */

import { accountFault, type Genesis } from "../../fixtures/index.js";
import { parseObject } from "../../support/index.js";
import {
  type Account,
  type Address,
  type Alloc,
  accountFromJson,
  allocFromJson,
  EMPTY_ACCOUNT,
  parseAddress,
  stateRoot,
} from "../../types/index.js";
import { benchmarkGas } from "../cases/benchmarks.js";
import { combine } from "../run/reason-check.js";
import { failed, measurement, type Outcome, PASSED } from "../run/results.js";
import type { ChainCase } from "./genesis.js";
import { readAccounts } from "./read-accounts.js";
import { describeRpcError, NodeFault, type RpcCall, type RpcReply } from "./rpc.js";
import type { TestNode } from "./test-node.js";

/** Under geth's limits for one request, given that a block is at most 10 MB. */
const MAX_BATCH = { calls: 500, bytes: 16 * 2 ** 20 };

export interface Step extends RpcCall {
  /** Whether it executes the last block, which is the one that a benchmark times. */
  isMeasured?: boolean;
  check(reply: RpcReply): Outcome | Promise<Outcome>;
}

/** A step whose call must succeed. */
export function demand(call: RpcCall, check: (result: Record<string, unknown>) => ReturnType<Step["check"]>): Step {
  return {
    ...call,
    check: ({ result, error }) =>
      error ? failed(`${call.method} gave ${describeRpcError(error)}`) : check(Object(result)),
  };
}

export function genesisStep({ header }: Genesis): Step {
  return demand({ method: "eth_getBlockByNumber", params: ["0x0", false] }, ({ hash, stateRoot: root }) => {
    if (hash === header.hash) return PASSED;
    const roots = root === header.stateRoot ? "" : ` (state root ${root}, expected ${header.stateRoot})`;
    return failed(`the node's genesis is ${hash}, expected ${header.hash}${roots}`);
  });
}

async function stateFaultOnNode(node: TestNode, expected: Alloc, block: string): Promise<string | undefined> {
  const slots = new Map([...expected].map(([address, { storage }]) => [address, [...storage.keys()]]));
  const actual = await readAccounts(node.rpc, slots, block);
  for (const [address, account] of expected) {
    const fault = accountFault(address, account, actual.get(address) ?? EMPTY_ACCOUNT);
    if (fault !== undefined) return fault;
  }
  return undefined;
}

function changedAccounts(diff: unknown): Map<Address, Account> {
  return new Map(
    Object.entries(parseObject(diff, "postStateDiff")).map(([address, account]) => [
      parseAddress(address, "postStateDiff key"),
      account === null ? EMPTY_ACCOUNT : accountFromJson(account, `postStateDiff.${address}`),
    ]),
  );
}

/** Checks the head's hash and the post state, which the node's own verdicts on the blocks say nothing of. */
export function headStep({ fixture }: ChainCase, node: TestNode, block = "latest"): Step {
  return demand({ method: "eth_getBlockByNumber", params: [block, false] }, async ({ hash, stateRoot: root }) => {
    if (hash !== fixture.lastblockhash) return failed(`the head is ${hash}, expected ${fixture.lastblockhash}`);
    if (fixture.postStateHash && root !== fixture.postStateHash) {
      return failed(`the state root is ${root}, expected ${fixture.postStateHash}`);
    }
    let difference: string | undefined;
    if ("postStateDiff" in fixture && fixture.postStateDiff) {
      difference = await stateFaultOnNode(node, changedAccounts(fixture.postStateDiff), block);
    } else if ("postState" in fixture && fixture.postState) {
      const expected = allocFromJson(fixture.postState, "postState");
      if (stateRoot(expected) === root) return PASSED;
      difference =
        (await stateFaultOnNode(node, expected, block)) ?? "the node has accounts or slots that postState lacks";
    }
    return difference === undefined ? PASSED : failed(difference);
  });
}

/** Runs steps up to the first that fails. Throws a `NodeFault` if the node stops answering or the time is up. */
export async function runScript(
  found: ChainCase,
  steps: readonly Step[],
  node: TestNode,
  seconds: number,
): Promise<Outcome> {
  const gas = benchmarkGas(found);
  const deadline = performance.now() + 1000 * seconds;
  const isBatched =
    node.folder !== undefined &&
    gas === undefined &&
    steps.length <= MAX_BATCH.calls &&
    JSON.stringify(steps).length <= MAX_BATCH.bytes;
  const replies = isBatched ? await node.rpc.send(steps) : [];
  const outcomes: Outcome[] = [];
  let elapsedMs = 0;
  for (const [index, step] of steps.entries()) {
    const startedAt = performance.now();
    if (startedAt > deadline) throw new NodeFault(`the node timed out after ${seconds} s`, true);
    const reply = replies[index] ?? (await node.rpc.send([step]))[0] ?? {};
    if (step.isMeasured) elapsedMs = performance.now() - startedAt;
    const outcome = await step.check(reply);
    if (outcome.status !== "passed") return outcome;
    outcomes.push(outcome);
  }
  return gas === undefined ? combine(outcomes) : { ...combine(outcomes), benchmark: measurement(gas, elapsedMs) };
}
