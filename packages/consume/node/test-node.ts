import type { RpcClient } from "./rpc.js";

/** A node that sits on the genesis of the cases that it is about to get. */
export interface TestNode {
  rpc: RpcClient;
  /** Its working folder, if we started it. Such a node is geth, which answers a batch of calls in their order. */
  folder?: string;
  /** How it ended and what it logged, if it has died. */
  postMortem(): Promise<string | undefined>;
  stop(): Promise<void>;
}
