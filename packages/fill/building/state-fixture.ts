import {
  allocToJson,
  receiptToJson,
  type StateFixture,
  type StateTransactionJson,
  transactionToJson,
} from "../../fixtures/index.js";
import { bytesToHex, chainIdOfV, evenHex } from "../../types/index.js";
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
  const alone = { header, ommers: [] };
  const env = { ...environmentOf(fork.rules, alone, alone), blockHash: undefined };
  const tracer = options.tracer?.({ mode: "state", blockIndex: 0 });
  const block = { fork, chainId: spec.chainId, alloc: spec.pre, env, mode: "state", tracer } as const;
  const executed = execute(options.tool, block, [spec.tx], () => "tx");
  const context = { executions: [executed.input], labels: spec.labels };
  failOn(executed.mismatches, context);
  failOn(stateMismatches(spec.post, executed.result.alloc, spec.labels), context);
  return executed;
}

function transactionJson({ tx, chainId }: ResolvedStateSpec): StateTransactionJson {
  const json = transactionToJson(tx.signed, chainId);
  const { nonce, gasPrice, maxPriorityFeePerGas, maxFeePerGas, to, accessList, sender } = json;
  const { authorizationList, maxFeePerBlobGas, blobVersionedHashes } = json;
  // A legacy transaction's bytes hold a chain id only within `v`.
  const signedChainId = tx.signed.type === 0 ? chainIdOfV(tx.signed.v) : tx.signed.chainId;
  return {
    ...(signedChainId !== undefined && { chainId: evenHex(signedChainId) }),
    nonce,
    ...(gasPrice ? { gasPrice } : { maxPriorityFeePerGas, maxFeePerGas }),
    gasLimit: [json.gasLimit],
    to,
    value: [json.value],
    data: [json.data],
    ...(accessList && { accessLists: [accessList] }),
    ...(authorizationList && { authorizationList }),
    ...(maxFeePerBlobGas && { maxFeePerBlobGas, blobVersionedHashes }),
    ...(sender && { sender }),
    ...(tx.secretKey && { secretKey: tx.secretKey }),
  };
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
    transaction: transactionJson(spec),
    post: { [fork.blockchainTestNetworkName()]: [post] },
    config: configOf(fork, spec.chainId),
  };
}
