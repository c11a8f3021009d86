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
import { blockFieldsOf, emptyHeaderFields, type Rules, withForeignFields } from "../../forks/index.js";
import { InputError, inContext, parseList, parseObject, parseOptional, parseString } from "../../support/index.js";
import {
  BlockException,
  bytesToHex,
  catchRejection,
  checkBlockAccessListOrder,
  decodeBlockAccessList,
  decodeTransaction,
  EMPTY_BLOOM,
  fitsShape,
  headerHash,
  minimalHex,
  parseBytes,
  parseHash,
  parseQuantity,
  Rejection,
  type Value,
  type Values,
  valueToJson,
} from "../../types/index.js";
import { blockResultOf, type Chain } from "../../vm/index.js";
import { headVerdict, startChain } from "./blockchain-case.js";
import type { Findings, RunOptions, Verdict } from "./verdict.js";

type Params = NewPayloadJson["params"];

const INVALID_PARAMS = -32602;
const UNSUPPORTED_FORK = -38005;

/** Whether the method refuses the parameters outright, before it looks at the block. */
function hasInvalidParams(params: Params, rules: Rules): boolean {
  const payload: Record<string, unknown> = { ...params[0] };
  const { inPayload, body } = withForeignFields(rules);
  const own = [...blockFieldsOf(rules).inPayload, ...rules.body];
  const isMisplaced = (field: (typeof own)[number]) =>
    field.name !== "baseFeePerGas" && own.includes(field) !== (payload[field.name] != null);
  const isTooWide = ({ name, shape }: Pick<(typeof inPayload)[number], "name" | "shape">) =>
    shape.startsWith("uint") && !fitsShape(shape, parseQuantity(payload[name] ?? 0, name));
  const hasRequests = rules.headerFields.includes("requestsHash");
  return (
    params.filter((param) => param != null).length !== 1 + rules.payloadParameters.length ||
    [...inPayload, ...body].some(isMisplaced) ||
    rules.headerFields.includes("blockAccessListHash") !== (payload.blockAccessList != null) ||
    ["blockNumber", "gasLimit", "gasUsed", "timestamp"].some((name) => isTooWide({ name, shape: "uint64" })) ||
    inPayload.some(isTooWide) ||
    bytesToHex(parseBytes(payload.logsBloom, "logsBloom")).length !==
      (emptyHeaderFields(rules).bloom ?? EMPTY_BLOOM).length ||
    parseList((hasRequests && params[3]) || [], "params[3]", parseBytes).some(
      (request, at, all) => request.length < 2 || (request[0] ?? 0) <= (all[at - 1]?.[0] ?? -1),
    )
  );
}

/** The block that a node makes of the parameters, and what came beside it. Throws a `Rejection`. */
function blockOf(params: Params, rules: Rules): { rlp: Uint8Array; parameters: Values } {
  const [payload] = params;
  const { header, txs, rlp, parameters } = payloadBlock(params, rules);
  const blobHashes = parameters.expectedBlobVersionedHashes as readonly string[] | undefined;
  const transactions = txs.map((tx) => decodeTransaction(tx, rules.txFormats));
  const accessList = parseOptional(payload.blockAccessList, "blockAccessList", parseBytes);
  if (headerHash(header) !== parseHash(payload.blockHash, "blockHash")) {
    throw new Rejection(BlockException.INVALID_BLOCK_HASH, `the parameters give the hash ${headerHash(header)}`);
  }
  const carried = transactions.flatMap((tx) => tx.blobVersionedHashes ?? []);
  if (blobHashes && blobHashes.join() !== carried.join()) {
    throw new Rejection(BlockException.INVALID_VERSIONED_HASHES, "params[1] is not the transactions' list");
  }
  if (accessList) checkBlockAccessListOrder(decodeBlockAccessList(accessList));
  return { rlp, parameters };
}

/** What a valid payload's call states beside the block: the parameters that follow from it, and the answer's flags. */
function compareAnswer(
  call: NewPayloadJson,
  subject: string,
  imported: ReturnType<Chain["import"]>,
  rules: Rules,
  findings: Findings,
): void {
  for (const [name, flag] of Object.entries(imported.payloadStatus ?? {})) {
    findings.compare(`${name} of ${subject}`, String(flag), String(Object(call)[name]));
  }
  findings.compareStatements(() => {
    const result = blockResultOf(imported.block.transactions, imported.parent, imported);
    for (const { position, fromResult } of rules.payloadParameters) {
      if (fromResult)
        checkStated(
          `params[${position}]`,
          call.params[position],
          valueToJson(fromResult(result) as Value, minimalHex),
          "the block gives",
        );
    }
  });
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
      const code = hasInvalidParams(params, fork.rules) ? INVALID_PARAMS : wrongVersion;
      findings.compare(`the error code of ${subject}`, String(code ?? "none"), String(call.errorCode ?? "none"));
      if (code !== undefined || findings.failed) return;
      const outcome = catchRejection(() => {
        const { rlp, parameters } = blockOf(params, fork.rules);
        return chain.import(rlp, options.tracer, parameters);
      });
      const expected = parseOptional(call.validationError, "validationError", parseString);
      findings.compareRejection(subject, outcome instanceof Rejection ? outcome : undefined, expected);
      if (!(outcome instanceof Rejection)) compareAnswer(call, subject, outcome, fork.rules, findings);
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
