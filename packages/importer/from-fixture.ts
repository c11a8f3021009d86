/** Reads the cases of state and blockchain fixtures. */
import { stateCaseInput } from "../consume/index.js";
import {
  type BlockchainFixture,
  chainIdOf,
  type FixtureInfo,
  headerFromJson,
  logFromJson,
  type StateFixture,
  type StatePostJson,
} from "../fixtures/index.js";
import { blockFieldsOf, type Fork, findFork, getFork } from "../forks/index.js";
import {
  InputError,
  inContext,
  isPlainObject,
  parseList,
  parseObject,
  parseOptional,
  parseString,
} from "../support/index.js";
import {
  addressOfKey,
  allocFromJson,
  BlockException,
  catchRejection,
  decodeBlock,
  type ExceptionName,
  encodeTransaction,
  equalBytes,
  type Hex,
  headerHash,
  parseBytes,
  parseExceptionName,
  parseHash,
  parseQuantity,
  Rejection,
  signTransaction,
  type Transaction,
  transactionSender,
  ZERO_HASH,
} from "../types/index.js";
import { givenInputs } from "./header-inputs.js";
import type { ImportedBlock, ImportedChain, ImportedState } from "./imported-case.js";
import { chainResults, stateResults } from "./results.js";

function exceptionsOf(text: unknown): ExceptionName[] {
  const names = parseOptional(text || undefined, "expectException", parseString)?.split("|") ?? [];
  return names.map((name) => parseExceptionName(name, "expectException"));
}

function describe(id: string, info: FixtureInfo | undefined) {
  const description = [info?.description, info?.comment].find((text) => typeof text === "string" && text !== "");
  return { id, title: id.replace(/^.*?::/s, ""), description };
}

/** The key, if signing with it gives this very transaction. */
function keyOf({ transaction }: StateFixture, tx: Transaction): Hex | undefined {
  if (!transaction.secretKey || transaction.secretKey === "0x") return undefined;
  const key = parseHash(transaction.secretKey, "transaction.secretKey");
  if (addressOfKey(key) !== transactionSender(tx)) return undefined;
  return equalBytes(encodeTransaction(signTransaction(tx, key)), encodeTransaction(tx)) ? key : undefined;
}

function receiptOf({ receipt }: StatePostJson): ImportedState["tx"]["receipt"] {
  if (!receipt) return undefined;
  return {
    status: receipt.status === undefined ? undefined : Boolean(Number(receipt.status)),
    gasUsed: parseOptional(receipt.cumulativeGasUsed, "receipt.cumulativeGasUsed", parseQuantity),
    logs: parseOptional(receipt.logs, "receipt.logs", (logs, field) => parseList(logs, field, logFromJson)),
  };
}

/** The next of the fixture's forks that descends from this one. */
function nextFork(fixture: StateFixture, fork: Fork): Fork | undefined {
  const later = Object.keys(fixture.post)
    .flatMap((name) => findFork(name) ?? [])
    .filter((other) => other !== fork && other.gte(fork));
  return later.find((candidate) => later.every((other) => other.gte(candidate)));
}

export function stateCaseOf(id: string, fixture: StateFixture, network: string, index: number): ImportedState {
  const { fork, chainId, alloc, env, txs, undecodable } = stateCaseInput(fixture, network, index);
  const [signed] = txs;
  if (signed === undefined) throw new InputError(`its transaction cannot be decoded: ${undecodable?.detail}`);
  const post = fixture.post[network]?.[index] as StatePostJson;
  const key = keyOf(fixture, signed);
  if (key === undefined && !post.txbytes)
    throw new InputError("it has neither txbytes nor a secretKey, so its transaction cannot be signed");
  const { coinbase, gasLimit, number, timestamp, difficulty, prevRandao, baseFee } = env;
  const added: Readonly<Record<string, unknown>> = { ...env, baseFeePerGas: baseFee };
  const names = describe(id, fixture._info);
  const hasMany = Object.values(fixture.post).flat().length > 1;
  return {
    ...names,
    ...(hasMany && { id: `${id}/${network}/${index}`, title: `${names.title}_${network}_${index}` }),
    kind: "state",
    fork,
    until: nextFork(fixture, fork),
    chainId,
    pre: alloc,
    env: {
      coinbase,
      gasLimit,
      number,
      timestamp,
      difficulty: difficulty || undefined,
      prevRandao: prevRandao === ZERO_HASH ? undefined : prevRandao,
      ...givenInputs(blockFieldsOf(fork.rules).stateInputs, ({ name }) => added[name]),
    },
    tx: { signed, key, error: exceptionsOf(post.expectException), receipt: receiptOf(post) },
    post: parseOptional(post.state, "state", allocFromJson),
    stateRoot: stateResults(post)["the state root"],
    feeParties: [coinbase, transactionSender(signed) ?? coinbase],
    results: stateResults(post),
  };
}

function blockOf(value: unknown, field: string, network: Fork): ImportedBlock {
  const json = parseObject(value, field);
  const exception = exceptionsOf(json.expectException);
  const rulesAt = ({ number, timestamp }: { number: bigint; timestamp: bigint }) =>
    network.forkAt({ blockNumber: number, timestamp }).rules;
  const block = catchRejection(() => decodeBlock(parseBytes(json.rlp, `${field}.rlp`), rulesAt));
  if (block instanceof Rejection) throw new InputError(`${field} cannot be decoded: ${block.detail}`);
  // A wrong access list can make a valid transaction look invalid.
  const blamesList = exception.includes(BlockException.INVALID_BLOCK_ACCESS_LIST);
  const ofTransaction = exception.filter((name) => !blamesList && name.startsWith("TransactionException."));
  const txs = block.transactions.map((signed, index, all) => ({
    signed,
    error: index === all.length - 1 ? ofTransaction : [],
  }));
  const receipts = isPlainObject(json.rlp_decoded) && json.rlp_decoded.receipts;
  const runsInvalidTransaction = ofTransaction.length > 0 && Array.isArray(receipts) && receipts.length === txs.length;
  return { ...block, txs, exception, runsInvalidTransaction };
}

export function chainCaseOf(id: string, fixture: BlockchainFixture): ImportedChain {
  const fork = getFork(parseString(fixture.network, "network"));
  const genesis = headerFromJson(fixture.genesisBlockHeader, "genesisBlockHeader");
  const blocks = parseList(fixture.blocks, "blocks", (block, field) =>
    inContext(field, () => blockOf(block, "the block", fork)),
  );
  let head = genesis;
  for (const [index, { header, exception }] of blocks.entries()) {
    if (exception.length > 0) continue;
    if (header.parentHash !== headerHash(head))
      throw new InputError(`blocks[${index}] is on a side chain, and a test has one chain`);
    head = header;
  }
  const parties = blocks.flatMap(({ header, ommers, txs }) => [
    ...[header, ...ommers].map(({ coinbase }) => coinbase),
    ...txs.flatMap(({ signed }) => transactionSender(signed) ?? []),
  ]);
  return {
    ...describe(id, fixture._info),
    kind: "blockchain",
    fork,
    chainId: chainIdOf(fixture.config),
    pre: allocFromJson(fixture.pre, "pre"),
    genesis,
    blocks,
    post: parseOptional(fixture.postState, "postState", allocFromJson),
    feeParties: parties,
    results: chainResults(fixture),
  };
}
