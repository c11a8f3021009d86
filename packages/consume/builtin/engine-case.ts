/** Takes a fixture's payloads as a node's engine API does. */

import {
  type AllocJson,
  checkStated,
  type EngineFixture,
  type EngineXFixture,
  type HeaderJson,
  type NewPayloadJson,
  payloadBlock,
} from "../../fixtures/index.js";
import type { Fork } from "../../forks/index.js";
import { InputError, inContext, parseList, parseObject, parseOptional, parseString } from "../../support/index.js";
import {
  BlockException,
  catchRejection,
  checkBlockAccessListOrder,
  decodeBlockAccessList,
  decodeTransaction,
  headerHash,
  parseBytes,
  parseHash,
  parseQuantity,
  Rejection,
} from "../../types/index.js";
import { headVerdict, startChain } from "./blockchain-case.js";
import type { RunOptions, Verdict } from "./verdict.js";

type Params = NewPayloadJson["params"];

const INVALID_PARAMS = -32602;
const UNSUPPORTED_FORK = -38005;

const requestsOf = (params: Params) => parseList(params[3] ?? [], "params[3]", parseBytes);

/** Whether the method refuses the parameters outright, before it looks at the block. */
function hasInvalidParams(params: Params, fork: Fork, version: number): boolean {
  const [payload] = params;
  const { withdrawals, blobGasUsed, excessBlobGas, slotNumber, blockAccessList } = payload;
  const optional = {
    withdrawalsRoot: withdrawals,
    blobGasUsed,
    excessBlobGas,
    slotNumber,
    blockAccessListHash: blockAccessList,
  };
  const fields: readonly string[] = fork.rules.headerFields;
  const integers = [
    "blockNumber",
    "gasLimit",
    "gasUsed",
    "timestamp",
    "blobGasUsed",
    "excessBlobGas",
    "slotNumber",
  ] as const;
  return (
    params.filter((param) => param != null).length !== (version < 3 ? 1 : Math.min(version, 4)) ||
    Object.entries(optional).some(([name, value]) => fields.includes(name) !== (value != null)) ||
    integers.some((name) => parseQuantity(payload[name] ?? 0, name) >> 64n > 0n) ||
    parseQuantity(payload.baseFeePerGas, "baseFeePerGas") >> 256n > 0n ||
    requestsOf(params).some((request, at, all) => request.length < 2 || (request[0] ?? 0) <= (all[at - 1]?.[0] ?? -1))
  );
}

/** The block that a node makes of the parameters. Throws a `Rejection`. */
function blockRlpOf(params: Params): Uint8Array {
  const [payload, blobHashes] = params;
  const { header, txs, rlp } = payloadBlock(params);
  const transactions = txs.map(decodeTransaction);
  const accessList = parseOptional(payload.blockAccessList, "blockAccessList", parseBytes);
  if (headerHash(header) !== parseHash(payload.blockHash, "blockHash")) {
    throw new Rejection(BlockException.INVALID_BLOCK_HASH, `the parameters give the hash ${headerHash(header)}`);
  }
  const carried = transactions.flatMap((tx) => tx.blobVersionedHashes ?? []);
  if (blobHashes && parseList(blobHashes, "params[1]", parseHash).join() !== carried.join()) {
    throw new Rejection(BlockException.INVALID_VERSIONED_HASHES, "params[1] is not the transactions' list");
  }
  if (accessList) checkBlockAccessListOrder(decodeBlockAccessList(accessList));
  return rlp;
}

/** Throws an `InputError` for a malformed fixture. */
export function runEngineCase(fixture: EngineFixture, options: RunOptions = {}): Verdict {
  const { findings, network, chain } = startChain(fixture, options);
  for (const [index, call] of fixture.engineNewPayloads.entries()) {
    if (findings.failed) break;
    const [field, subject] = [`engineNewPayloads[${index}]`, `payload ${index + 1}`];
    inContext(field, () => {
      const { params } = call;
      const fork = network.forkAt({
        blockNumber: parseQuantity(params[0].blockNumber, "blockNumber"),
        timestamp: parseQuantity(params[0].timestamp, "timestamp"),
      });
      const versions = fork.engineVersions();
      if (!versions) throw new InputError(`${fork} has no engine API`);
      const version = Number(parseQuantity(call.newPayloadVersion, "newPayloadVersion"));
      const wrongVersion = version === versions.newPayload ? undefined : UNSUPPORTED_FORK;
      const code = hasInvalidParams(params, fork, versions.newPayload) ? INVALID_PARAMS : wrongVersion;
      findings.compare(`the error code of ${subject}`, String(code ?? "none"), String(call.errorCode ?? "none"));
      if (code !== undefined || findings.failed) return;
      const outcome = catchRejection(() => chain.import(blockRlpOf(params), options.tracer));
      const expected = parseOptional(call.validationError, "validationError", parseString);
      findings.compareRejection(subject, outcome instanceof Rejection ? outcome : undefined, expected);
      findings.compareStatements(() =>
        checkStated(field, call, { forkchoiceUpdatedVersion: versions.forkchoiceUpdated }, `${fork} has`),
      );
    });
  }
  return headVerdict(fixture, chain, findings);
}

/** An engine_x fixture with its group's genesis and accounts written in. */
export function withGenesis(
  fixture: EngineXFixture,
  { header, pre }: { header: HeaderJson; pre: AllocJson },
): EngineFixture {
  const diff = parseOptional(fixture.postStateDiff, "postStateDiff", parseObject);
  const accounts = diff && Object.entries({ ...pre, ...diff }).filter(([, account]) => account !== null);
  return {
    ...fixture,
    genesisBlockHeader: header,
    pre,
    postState: accounts && (Object.fromEntries(accounts) as AllocJson),
  };
}
