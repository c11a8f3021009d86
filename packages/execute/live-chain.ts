/** A running chain, as seen through the JSON-RPC methods that every node has. */
import { setTimeout as sleep } from "node:timers/promises";
import {
  describeRpcError,
  NodeFault,
  type RpcClient,
  type RpcError,
  readAccounts,
  TransientFault,
} from "../consume/index.js";
import { logFromJson } from "../fixtures/index.js";
import { type ForkName, getEip } from "../forks/index.js";
import { Op } from "../lang/index.js";
import { InputError, parseList, parseObject, parseOptional } from "../support/index.js";
import {
  type Account,
  type Address,
  bytesToHex,
  concatBytes,
  encodeTransaction,
  type Hash,
  type Log,
  minimalHex,
  parseAddress,
  parseBytes,
  parseQuantity,
  type Transaction,
  transactionHash,
  transactionSender,
  type UnsignedTransaction,
} from "../types/index.js";
import { endsCall, isIndexing, knowsTransaction, lacksOpcode, refusesTransaction } from "./verdicts.js";

const POLL_MS = { shortest: 5, longest: 4000 };
/** Keeps the code that reads them, and its gas, well within every fork's limits. */
const BALANCES_PER_CALL = 512;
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

function noVerdict(method: string, error: RpcError, advice = ""): NodeFault {
  return new NodeFault(`${method} gave ${describeRpcError(error)}, which is not known as a node's verdict${advice}`);
}

export class LiveChain {
  /** How long the last wait for a block took. */
  private paceMs = 0;
  private readonly submitted = new Set<Hash>();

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
    const version = await this.rpc.call("web3_clientVersion").catch((error: unknown) => {
      // A node need not offer the method.
      if (error instanceof TransientFault || !(error instanceof InputError)) throw error;
    });
    return /^[\w-]+/.exec(String(version ?? ""))?.[0].toLowerCase() ?? "node";
  }

  /** The newest fork whose mark the block bears. Nothing is known of a chain that predates London. */
  async detectFork(block = "latest"): Promise<ForkName | undefined> {
    const header = parseObject(await this.rpc.call("eth_getBlockByNumber", block, false), "the block");
    if (getEip("EIP7843").headerFields?.every((name) => header[name] != null)) return "Amsterdam";
    if (header.requestsHash != null) {
      const [reply] = await this.rpc.send([{ method: "eth_call", params: [{ data: CLZ_PROBE }, block] }]);
      if (!reply?.error) return "Osaka";
      if (lacksOpcode(reply.error)) return "Prague";
      throw noVerdict("eth_call", reply.error, "; the chain's fork cannot be told, so give --fork");
    }
    if (header.parentBeaconBlockRoot != null) return "Cancun";
    if (header.withdrawalsRoot != null) return "Shanghai";
    if (header.baseFeePerGas == null) return undefined;
    return Number(header.difficulty) === 0 ? "Paris" : "London";
  }

  accounts(addresses: Iterable<Address>, slotsOf = (_: Address): bigint[] => []): Promise<Map<Address, Account>> {
    return readAccounts(this.rpc, new Map([...addresses].map((address) => [address, slotsOf(address)])), "latest");
  }

  /** Those of the addresses that hold ether. Init code, tried as a call, looks at hundreds at once. */
  async funded(addresses: readonly Address[]): Promise<Address[]> {
    const found: Address[] = [];
    for (let start = 0; start < addresses.length; start += BALANCES_PER_CALL) {
      const some = addresses.slice(start, start + BALANCES_PER_CALL);
      const marks = some.map((address, index) => Op.MSTORE8(index, Op.ISZERO(Op.BALANCE(address))).bytes);
      const data = bytesToHex(concatBytes([...marks, Op.RETURN(0, some.length).bytes]));
      const [reply] = await this.rpc.send([{ method: "eth_call", params: [{ data }, "latest"] }]);
      const isEmpty = parseBytes(reply?.result ?? "0x", "the result of eth_call");
      // If the node runs no such call, all may hold ether.
      found.push(...some.filter((_, index) => isEmpty[index] !== 1));
    }
    return found;
  }

  estimateGas(from: Address, call: Call): Promise<bigint> {
    return this.quantity("eth_estimateGas", callOf(from, call));
  }

  /** A receipt does not hold a transaction's output, so the transaction is tried as a call. */
  async outputOf(tx: Transaction): Promise<Uint8Array> {
    const call = { ...callOf(transactionSender(tx), tx), gas: minimalHex(tx.gasLimit), accessList: tx.accessList };
    const [reply] = await this.rpc.send([{ method: "eth_call", params: [call, "latest"] }]);
    if (reply?.error && !endsCall(reply.error)) throw noVerdict("eth_call", reply.error);
    return parseBytes(reply?.result ?? reply?.error?.data ?? "0x", "the result of eth_call");
  }

  /** Throws a `Refusal` if the node finds fault with the transaction. */
  async submit(tx: Transaction): Promise<Hash> {
    const hash = transactionHash(tx);
    const params = [bytesToHex(encodeTransaction(tx))];
    const [reply] = await this.rpc.send([{ method: "eth_sendRawTransaction", params }]);
    const error = reply?.error;
    if (error) {
      // A request is repeated when its answer is lost, and the node then objects to the copy. A test's replay is no copy.
      const isReplay = this.submitted.has(hash);
      const hasArrived = !isReplay && (knowsTransaction(error) || (await this.find("eth_getTransactionByHash", hash)));
      if (!hasArrived) {
        if (!refusesTransaction(error) && !knowsTransaction(error)) throw noVerdict("eth_sendRawTransaction", error);
        throw new Refusal(`the node refused it with ${describeRpcError(error)}`);
      }
    }
    this.submitted.add(hash);
    return hash;
  }

  async receiptIfIncluded(hash: Hash): Promise<LiveReceipt | undefined> {
    return parseOptional(await this.find("eth_getTransactionReceipt", hash), `the receipt of ${hash}`, receiptFromJson);
  }

  receipt(hash: Hash): Promise<LiveReceipt> {
    return this.poll(`the transaction ${hash}`, () => this.receiptIfIncluded(hash));
  }

  /** Waits until the account's transactions with lower nonces are in blocks. */
  async reachNonce(address: Address, nonce: bigint): Promise<void> {
    await this.poll(
      `the transaction of ${address} with the nonce ${nonce - 1n}`,
      async () => (await this.quantity("eth_getTransactionCount", address, "latest")) >= nonce || undefined,
    );
  }

  private async find(method: string, hash: Hash): Promise<unknown> {
    const [reply] = await this.rpc.send([{ method, params: [hash] }]);
    if (reply?.error && !isIndexing(reply.error)) throw noVerdict(method, reply.error);
    return reply?.result;
  }

  /** Looks a few times in each block's time, which it learns from the waits before. */
  private async poll<T>(subject: string, look: () => Promise<T | undefined>): Promise<T> {
    const deadline = performance.now() + 1000 * this.patience;
    for (let waitedMs = 0; ; ) {
      const leftMs = deadline - performance.now();
      const found = await look();
      if (found !== undefined) {
        this.paceMs = waitedMs || this.paceMs;
        return found;
      }
      if (leftMs <= 0) throw new InputError(`${subject} was not included within ${this.patience} s`);
      const pause = Math.min(Math.max(POLL_MS.shortest, this.paceMs / 4, waitedMs / 2), POLL_MS.longest, leftMs);
      await sleep(pause);
      waitedMs += pause;
    }
  }
}
