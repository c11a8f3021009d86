/** A running chain, as seen through the JSON-RPC methods that every node has. */
import { setTimeout as sleep } from "node:timers/promises";
import { describeRpcError, type RpcClient, readAccounts } from "../../consume/index.js";
import type { ForkName } from "../../forks/index.js";
import {
  type Account,
  type Address,
  bytesToHex,
  encodeTransaction,
  type Hash,
  InputError,
  type Log,
  logFromJson,
  minimalHex,
  parseAddress,
  parseBytes,
  parseList,
  parseObject,
  parseOptional,
  parseQuantity,
  type Transaction,
  transactionHash,
  transactionSender,
  type UnsignedTransaction,
} from "../../types/index.js";

const POLL_MS = { first: 2, longest: 1000 };
/** Init code that runs `CLZ(0)`, which Osaka added. */
const CLZ_PROBE = "0x5f1e00";

export interface ChainHead {
  coinbase: Address;
  number: bigint;
  timestamp: bigint;
  gasLimit: bigint;
  baseFee: bigint;
  /** The priority fee that the node suggests. */
  tip: bigint;
}

export interface LiveReceipt {
  status: boolean;
  gasUsed: bigint;
  logs: Log[];
}

/** The node would not take a transaction. */
export class Refusal extends InputError {}

type Call = Pick<UnsignedTransaction, "to" | "value" | "data">;

function callOf(from: Address | undefined, { to, value, data }: Call) {
  return { from, to: to ?? undefined, value: minimalHex(value), data: bytesToHex(data) };
}

function receiptFromJson(value: unknown, field: string): LiveReceipt {
  const json = parseObject(value, field);
  return {
    status: parseQuantity(json.status, `${field}.status`) === 1n,
    gasUsed: parseQuantity(json.gasUsed, `${field}.gasUsed`),
    logs: parseList(json.logs, `${field}.logs`, logFromJson),
  };
}

/** A price that stays above the base fee through several full blocks. */
export function safePrice({ baseFee, tip }: ChainHead): bigint {
  return 2n * baseFee + tip;
}

export class LiveChain {
  /** @param patience How many seconds a transaction may take to be included. */
  constructor(
    readonly rpc: RpcClient,
    private readonly patience: number,
  ) {}

  async quantity(method: string, ...params: unknown[]): Promise<bigint> {
    return parseQuantity(await this.rpc.call(method, ...params), `the result of ${method}`);
  }

  async head(): Promise<ChainHead> {
    const [block, price] = await this.rpc.results([
      { method: "eth_getBlockByNumber", params: ["latest", false] },
      { method: "eth_gasPrice", params: [] },
    ]);
    const header = parseObject(block, "the latest block");
    const read = (key: string, absent?: number) => parseQuantity(header[key] ?? absent, `the latest block's ${key}`);
    const baseFee = read("baseFeePerGas", 0);
    const above = parseQuantity(price, "the result of eth_gasPrice") - baseFee;
    const tip = above > 0n ? above : 1n;
    const coinbase = parseAddress(header.miner, "the latest block's miner");
    return { coinbase, number: read("number"), timestamp: read("timestamp"), gasLimit: read("gasLimit"), baseFee, tip };
  }

  /** The client's name in lower case, such as `geth` or `anvil`. */
  async clientName(): Promise<string> {
    const [reply] = await this.rpc.send([{ method: "web3_clientVersion", params: [] }]);
    return /^[\w-]+/.exec(String(reply?.result ?? ""))?.[0].toLowerCase() ?? "node";
  }

  /** The newest fork whose mark the latest block bears. Nothing is known of a chain that predates London. */
  async detectFork(): Promise<ForkName | undefined> {
    const header = parseObject(await this.rpc.call("eth_getBlockByNumber", "latest", false), "the latest block");
    if (header.slotNumber != null) return "Amsterdam";
    if (header.requestsHash != null) {
      const [reply] = await this.rpc.send([{ method: "eth_call", params: [{ data: CLZ_PROBE }, "latest"] }]);
      return reply?.error ? "Prague" : "Osaka";
    }
    if (header.parentBeaconBlockRoot != null) return "Cancun";
    if (header.withdrawalsRoot != null) return "Shanghai";
    if (header.baseFeePerGas == null) return undefined;
    return Number(header.difficulty) === 0 ? "Paris" : "London";
  }

  accounts(addresses: Iterable<Address>, slotsOf = (_: Address): bigint[] => []): Promise<Map<Address, Account>> {
    return readAccounts(this.rpc, new Map([...addresses].map((address) => [address, slotsOf(address)])), "latest");
  }

  estimateGas(from: Address, call: Call): Promise<bigint> {
    return this.quantity("eth_estimateGas", callOf(from, call));
  }

  /** A receipt does not hold a transaction's output, so the transaction is tried as a call. */
  async outputOf(tx: Transaction): Promise<Uint8Array> {
    const call = { ...callOf(transactionSender(tx), tx), gas: minimalHex(tx.gasLimit), accessList: tx.accessList };
    const [reply] = await this.rpc.send([{ method: "eth_call", params: [call, "latest"] }]);
    return parseBytes(reply?.result ?? reply?.error?.data ?? "0x", "the result of eth_call");
  }

  /** Throws a `Refusal` if the node answers with an error. */
  async submit(tx: Transaction): Promise<Hash> {
    const params = [bytesToHex(encodeTransaction(tx))];
    const [reply] = await this.rpc.send([{ method: "eth_sendRawTransaction", params }]);
    if (reply?.error) throw new Refusal(`the node refused it with ${describeRpcError(reply.error)}`);
    return transactionHash(tx);
  }

  async receiptIfIncluded(hash: Hash): Promise<LiveReceipt | undefined> {
    const [reply] = await this.rpc.send([{ method: "eth_getTransactionReceipt", params: [hash] }]);
    // geth answers with an error while it is still indexing.
    return parseOptional(reply?.result, `the receipt of ${hash}`, receiptFromJson);
  }

  async receipt(hash: Hash): Promise<LiveReceipt> {
    const deadline = Date.now() + 1000 * this.patience;
    for (let pause = POLL_MS.first; Date.now() < deadline; pause = Math.min(1.5 * pause, POLL_MS.longest)) {
      await sleep(pause);
      const receipt = await this.receiptIfIncluded(hash);
      if (receipt) return receipt;
    }
    throw new InputError(`the transaction ${hash} was not included within ${this.patience} s`);
  }
}
