/** Reads a transaction of a running chain, with the state that it touched, by the node's prestate tracer. */
import { describeRpcError, type RpcClient } from "../consume/index.js";
import { logFromJson } from "../fixtures/index.js";
import { blockFieldsOf, type Fork } from "../forks/index.js";
import { InputError, inContext, parseList, parseObject, parseOptional } from "../support/index.js";
import {
  type Account,
  type Address,
  type Alloc,
  accountFromJson,
  addressOfKey,
  allocFromJson,
  bytesToHex,
  catchRejection,
  decodeTransaction,
  EMPTY_ACCOUNT,
  type Hash,
  type Hex,
  isEmptyAccount,
  parseAddress,
  parseBytes,
  parseHash,
  parseQuantity,
  parseValue,
  Rejection,
  signTransaction,
  transactionSender,
} from "../types/index.js";
import { givenInputs } from "./header-inputs.js";
import type { ImportedState } from "./imported-case.js";

/** The accounts that anvil and Hardhat fund, and the one that `geth --dev` does. These keys are public. */
const DEVELOPMENT_MNEMONIC = "test test test test test test test test test test test junk";
const MNEMONIC_ACCOUNTS = 20;
const GETH_DEVELOPER_KEY = "0xb71c71a67e1177ad4e901695e1b4b9ee17ae16c6668d313eac2f96dbcda3f291";

async function developmentKey(address: Address | undefined): Promise<Hex | undefined> {
  const Mnemonic = await import("ox/Mnemonic");
  const root = Mnemonic.toHdKey(DEVELOPMENT_MNEMONIC);
  const keys = Array.from(
    { length: MNEMONIC_ACCOUNTS },
    (_, index) => root.derive(Mnemonic.path({ index })).privateKey,
  );
  return [GETH_DEVELOPER_KEY as Hex, ...keys].find((key) => addressOfKey(key) === address);
}

async function trace(rpc: RpcClient, hash: Hash, diffMode: boolean): Promise<Record<string, unknown>> {
  const params = [hash, { tracer: "prestateTracer", tracerConfig: { diffMode } }];
  const [reply] = await rpc.send([{ method: "debug_traceTransaction", params }]);
  const needs =
    "the node must offer debug_traceTransaction with the prestateTracer, and still have the state of that block";
  if (!reply || reply.error) throw new InputError(`${needs}; it gave ${describeRpcError(reply?.error ?? {})}`);
  const result = parseObject(reply.result, "the result of debug_traceTransaction");
  // Some nodes answer with their default trace when they do not know the tracer.
  if ("structLogs" in result || (diffMode && !("post" in result)))
    throw new InputError(`${needs}; it gave another kind of trace`);
  return result;
}

/** The tracer lists accounts that do not exist too. */
function existing(alloc: Alloc): Map<Address, Account> {
  return new Map([...alloc].filter(([, account]) => !isEmptyAccount(account) || account.storage.size > 0));
}

/** `diff.pre` has what changed as it was, and `diff.post` as it is. What only the first has is gone. */
function stateAfter(pre: Alloc, diff: Record<string, unknown>): Alloc {
  const post = new Map(pre);
  const before = allocFromJson(diff.pre ?? {}, "the trace's pre");
  for (const address of before.keys()) post.delete(address);
  for (const [key, value] of Object.entries(parseObject(diff.post, "the trace's post"))) {
    const address = parseAddress(key, "the trace's post");
    const field = `the trace's post.${address}`;
    const [old, stated, given] = [
      pre.get(address) ?? EMPTY_ACCOUNT,
      accountFromJson(value, field),
      parseObject(value, field),
    ];
    const storage = new Map(old.storage);
    for (const slot of [
      ...(before.get(address)?.storage.keys() ?? []),
      ...Object.keys(given.storage ?? {}).map(BigInt),
    ])
      storage.delete(slot);
    const part = <Key extends keyof Account>(name: Key) => (given[name] == null ? old : stated)[name];
    post.set(address, {
      nonce: part("nonce"),
      balance: part("balance"),
      code: part("code"),
      storage: new Map([...storage, ...stated.storage]),
    });
  }
  return existing(post);
}

interface Source {
  readonly rpc: RpcClient;
  /** The chain that the project fills for. */
  readonly chainId: bigint;
  forkAt(block: Hex): Promise<Fork>;
}

export async function transactionCaseOf(hash: Hash, { rpc, chainId, forkAt }: Source): Promise<ImportedState> {
  const found = await rpc.call("eth_getTransactionReceipt", hash);
  if (found === null) throw new InputError("the node knows no such transaction in a block");
  const receipt = parseObject(found, "the receipt");
  const raw = parseBytes(await rpc.call("eth_getRawTransactionByHash", hash), "the raw transaction");
  const decoded = catchRejection(() => decodeTransaction(raw));
  if (decoded instanceof Rejection) throw new InputError(`the transaction cannot be decoded: ${decoded.detail}`);
  const traced = await trace(rpc, hash, false);
  const pre = existing(inContext("the node's trace", () => allocFromJson(traced, "pre")));
  const post = stateAfter(pre, await trace(rpc, hash, true));
  const block = parseObject(await rpc.call("eth_getBlockByHash", receipt.blockHash, false), "the block");
  const quantity = (key: string) => parseOptional(block[key], `the block's ${key}`, parseQuantity);
  const fork = await forkAt(block.number as Hex);
  const coinbase = parseAddress(block.miner, "the block's miner");
  const sender = transactionSender(decoded);
  // Clients' test runners know one chain. With the key, the test can sign the same transaction for it.
  const key = await developmentKey(sender);
  const ownChainId = decoded.chainId ?? parseQuantity(await rpc.call("eth_chainId"), "the chain id");
  const isMoved = key !== undefined && ownChainId !== chainId;
  return {
    kind: "state",
    id: hash,
    title: `tx_${hash.slice(2, 10)}`,
    description: `A transaction of block ${quantity("number")} on chain ${ownChainId}.`,
    fork,
    chainId: isMoved ? chainId : ownChainId,
    pre,
    post,
    env: {
      coinbase,
      gasLimit: parseQuantity(block.gasLimit, "the block's gasLimit"),
      number: quantity("number"),
      timestamp: quantity("timestamp"),
      difficulty: quantity("difficulty") || undefined,
      prevRandao: parseOptional(block.mixHash, "the block's mixHash", parseHash),
      ...givenInputs(blockFieldsOf(fork.rules).stateInputs, ({ name, shape }) =>
        parseOptional(block[name], `the block's ${name}`, (value, field) => parseValue(shape, value, field)),
      ),
    },
    tx: {
      signed: isMoved && decoded.chainId !== undefined ? signTransaction({ ...decoded, chainId }, key) : decoded,
      key,
      error: [],
      receipt: {
        status: parseOptional(
          receipt.status,
          "the receipt's status",
          (status, field) => parseQuantity(status, field) === 1n,
        ),
        gasUsed: parseQuantity(receipt.gasUsed, "the receipt's gasUsed"),
        logs: parseList(receipt.logs, "the receipt's logs", logFromJson),
      },
    },
    feeParties: [coinbase, sender ?? coinbase],
    results: isMoved ? {} : { "the transaction's bytes": bytesToHex(raw) },
  };
}
