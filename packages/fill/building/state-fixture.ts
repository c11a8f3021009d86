import { allocToJson, receiptToJson, type StateFixture, stateTransactionToJson } from "../../fixtures/index.js";
import { bytesToHex } from "../../types/index.js";
import { environmentOf } from "../../vm/index.js";
import { failOn } from "../explain/failure.js";
import { forkOf } from "../spec/block.js";
import type { ResolvedStateSpec } from "../spec/resolved.js";
import type { FillOptions } from "../test-case.js";
import { configOf } from "./config.js";
import { type Executed, execute } from "./execution.js";
import { stateMismatches } from "./expectations.js";
import { environmentJson, openHeader } from "./headers.js";

/** Runs the transaction alone, as clients' state test runners do. Throws when an expectation fails. */
export function runStateSpec(spec: ResolvedStateSpec, options: Pick<FillOptions, "tool" | "tracer">): Executed {
  const fork = forkOf(spec.fork, spec.env);
  const header = openHeader(fork, spec.env);
  const alone = { header, ommers: [], body: {} };
  const env = { ...environmentOf(fork, alone, alone), blockHash: undefined };
  const tracer = options.tracer?.({ mode: "state", blockIndex: 0 });
  const block = { fork, chainId: spec.chainId, alloc: spec.pre, env, mode: "state", tracer } as const;
  const executed = execute(options.tool, block, [spec.tx], () => "tx");
  const context = { executions: [executed.input], labels: spec.labels };
  failOn(executed.mismatches, context);
  failOn(stateMismatches(spec.post, executed.result.alloc, spec.labels), context);
  const [expected, actual] = [spec.expectedStateRoot, executed.result.stateRoot];
  if (expected && expected !== actual) failOn([`expectedStateRoot: expected ${expected}, got ${actual}`], context);
  return executed;
}

export function stateFixture(spec: ResolvedStateSpec, { input: { fork }, result }: Executed): StateFixture {
  const { tx } = spec;
  const [receipt] = result.receipts;
  const post = {
    hash: result.stateRoot,
    logs: result.logsHash,
    ...(receipt && { receipt: receiptToJson(receipt, tx.signed) }),
    txbytes: bytesToHex(tx.bytes),
    indexes: { data: 0, gas: 0, value: 0 },
    state: allocToJson(result.alloc),
    ...(tx.error.length > 0 && { expectException: tx.error.join("|") }),
  };
  return {
    env: environmentJson(fork, openHeader(fork, spec.env)),
    pre: allocToJson(spec.pre),
    transaction: { ...stateTransactionToJson(tx.signed), ...(tx.secretKey && { secretKey: tx.secretKey }) },
    post: { [fork.blockchainTestNetworkName()]: [post] },
    config: configOf(fork, spec.chainId),
  };
}
