/** The account that pays for tests: it sets their accounts up, and takes back what is left in them. */
import { setTimeout as sleep } from "node:timers/promises";
import { NodeFault } from "../consume/index.js";
import { InputError } from "../support/index.js";
import {
  type Address,
  addressOfKey,
  bigIntToBytes,
  concatBytes,
  EMPTY_BYTES,
  type Hash,
  type Hex,
  hexToBytes,
  keccakHash,
  signTransaction,
  type Transaction,
  type UnsignedTransaction,
} from "../types/index.js";
import { type LiveChain, Refusal, safePrice } from "./live-chain.js";

/** Bounds the search of `recover`. */
export const MAX_KEYS_PER_TEST = 64;
const RECOVERED_TRANSACTIONS = 100;

/** A node's pool learns of a block, and so of an account's new balance, a moment after its RPC does. */
const RETRY_PAUSES_MS = [20, 100, 500];

/** A transaction of the seed's, without the fields that the chain decides. */
export type Errand = Pick<UnsignedTransaction, "to" | "value" | "data" | "authorizationList"> & { gasLimit?: bigint };

/** Sends a transaction that should be valid, and so tries again after a refusal. */
export async function submitPatiently(chain: LiveChain, tx: Transaction): Promise<Hash> {
  for (const pause of RETRY_PAUSES_MS) {
    try {
      return await chain.submit(tx);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      await sleep(pause);
    }
  }
  return chain.submit(tx);
}

/** The nonces below `next` that a recovery looks at. */
export function recentNonces(next: bigint): bigint[] {
  return Array.from({ length: Math.min(Number(next), RECOVERED_TRANSACTIONS) }, (_, age) => next - BigInt(age + 1));
}

export async function fundedKeys(chain: LiveChain, keys: readonly Hex[]): Promise<Hex[]> {
  const keyOf = new Map(keys.map((key) => [addressOfKey(key), key]));
  return (await chain.funded([...keyOf.keys()])).flatMap((address) => keyOf.get(address) ?? []);
}

export class Seed {
  readonly address: Address;

  constructor(
    private readonly chain: LiveChain,
    private readonly chainId: bigint,
    private readonly key: Hex,
  ) {
    this.address = addressOfKey(key);
  }

  nonce(): Promise<bigint> {
    return this.chain.quantity("eth_getTransactionCount", this.address, "pending");
  }

  balance(): Promise<bigint> {
    return this.chain.quantity("eth_getBalance", this.address, "latest");
  }

  /** A test's keys derive from the seed's key and its nonce at the start: secret, never reused, and recoverable. */
  testKey(startNonce: bigint, index: number): Hex {
    return keccakHash(
      concatBytes([hexToBytes(this.key), bigIntToBytes(startNonce, 8), bigIntToBytes(BigInt(index), 8)]),
    );
  }

  /** Sends the errands with the nonces from `nonce` on, and waits until all have succeeded. */
  async run(errands: Iterable<Errand>, nonce: bigint, price: bigint): Promise<void> {
    const hashes: Hash[] = [];
    for (const errand of errands) {
      const gasLimit = errand.gasLimit ?? (await this.chain.estimateGas(this.address, errand));
      const fees = errand.authorizationList
        ? ({ type: 4, maxFeePerGas: price, maxPriorityFeePerGas: price, accessList: [] } as const)
        : ({ type: 0, gasPrice: price } as const);
      const tx = { ...errand, ...fees, gasLimit, chainId: this.chainId, nonce: nonce + BigInt(hashes.length) };
      hashes.push(await submitPatiently(this.chain, signTransaction(tx, this.key)));
    }
    for (const hash of hashes) {
      if (!(await this.chain.receipt(hash)).status) throw new InputError(`the seed's transaction ${hash} failed`);
    }
  }

  /** Waits for the seed's transactions that are on their way, and gives its next nonce. */
  async settle(): Promise<bigint> {
    const nonce = await this.nonce();
    await this.chain.reachNonce(this.address, nonce);
    return nonce;
  }

  /** Moves all that the keys' accounts hold, less the fee, to `to`. Returns the sum. One failure stops no other. */
  async sweep(keys: Iterable<Hex>, to = this.address, leastPrice = 0n): Promise<bigint> {
    const { chain, chainId } = this;
    const keyOf = new Map([...keys].map((key) => [addressOfKey(key), key]));
    const [accounts, head] = await Promise.all([chain.accounts(keyOf.keys()), chain.head()]);
    const gasPrice = safePrice(head) > leastPrice ? safePrice(head) : leastPrice;
    const sweeps = [...keyOf].map(async ([address, key]) => {
      const { nonce = 0n, balance = 0n } = accounts.get(address) ?? {};
      if (balance === 0n) return undefined;
      const gasLimit = await chain.estimateGas(address, { to, value: 1n, data: EMPTY_BYTES });
      const value = balance - gasLimit * gasPrice;
      if (value <= 0n) return undefined;
      const tx = signTransaction({ type: 0, chainId, nonce, gasPrice, gasLimit, to, value, data: EMPTY_BYTES }, key);
      return { hash: await submitPatiently(chain, tx), value };
    });
    let sum = 0n;
    for (const sent of await Promise.allSettled(sweeps)) {
      if (sent.status === "rejected" || sent.value === undefined) continue;
      if ((await chain.receipt(sent.value.hash)).status) sum += sent.value.value;
    }
    await Promise.all(sweeps);
    return sum;
  }

  /** Sweeps the accounts of the tests that began at `startNonces`, or else within the seed's last transactions. */
  async recover(startNonces?: readonly bigint[]): Promise<bigint> {
    const next = await this.settle().catch((error: unknown) => {
      if (error instanceof NodeFault) throw error;
      // A transaction that is stuck in the pool must not keep the rest of the funds away.
      return this.nonce();
    });
    const keys = (startNonces ?? recentNonces(next)).flatMap((nonce) =>
      Array.from({ length: MAX_KEYS_PER_TEST }, (_, index) => this.testKey(nonce, index)),
    );
    return this.sweep(await fundedKeys(this.chain, keys));
  }
}
