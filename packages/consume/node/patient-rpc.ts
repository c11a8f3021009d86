/** A client for a shared service, which limits its callers and drops a connection now and then. */
import { setTimeout as sleep } from "node:timers/promises";
import { type RpcCall, RpcClient, type RpcReply } from "./rpc.js";
import { TransientFault } from "./rpc-faults.js";

const BACK_OFF_MS = { first: 100, longest: 8000 };

/**
 * Repeats what meets a `TransientFault`, until nothing has got through for its time limit. So every call must be
 * one that can safely arrive twice.
 */
export class PatientRpcClient extends RpcClient {
  private queue: Promise<unknown> = Promise.resolve();

  /** Requests take turns, so that a pause holds for all of them. */
  override send(calls: readonly RpcCall[]): Promise<RpcReply[]> {
    const replies = this.queue.then(() => this.persist(calls));
    this.queue = replies.catch(() => {});
    return replies;
  }

  private async persist(calls: readonly RpcCall[]): Promise<RpcReply[]> {
    const replies: RpcReply[] = [];
    let open = calls.map((call, index) => ({ ...call, index }));
    let [batchSize, failures, firstFailureAt] = [calls.length, 0, 0];
    while (open.length > 0) {
      const batch = open.slice(0, batchSize);
      const { answered, fault } = await this.attempt(batch);
      for (const [position, { index }] of batch.entries()) {
        const reply = answered[position];
        if (reply) [replies[index], failures] = [reply, 0];
      }
      open = open.filter(({ index }) => !replies[index]);
      if (!fault) continue;
      if (failures++ === 0) firstFailureAt = performance.now();
      // A service that counts the calls in a batch never takes one that is over its limit.
      if (failures > 1) batchSize = Math.ceil(batch.length / 2);
      await this.pause(fault, failures, performance.now() - firstFailureAt);
    }
    return replies;
  }

  private async pause(fault: TransientFault, failures: number, waitedMs: number): Promise<void> {
    const leftMs = 1000 * this.seconds - waitedMs;
    if (fault.retryAfterMs >= leftMs) {
      const asked =
        fault.retryAfterMs > 0 ? `, as it asks for a pause of ${Math.ceil(fault.retryAfterMs / 1000)} s` : "";
      throw new TransientFault(`${fault.message}; gave up after ${Math.round(waitedMs / 1000)} s${asked}`);
    }
    const backOff = Math.min(BACK_OFF_MS.first * 2 ** (failures - 1), BACK_OFF_MS.longest) * (1 + Math.random() / 4);
    await sleep(Math.max(fault.retryAfterMs, Math.min(backOff, leftMs)));
  }
}
