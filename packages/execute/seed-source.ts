/** Where the seed's key and money come from. */
import { randomInt } from "node:crypto";
import { describeRpcError } from "../consume/index.js";
import { InputError, parseList, UsageError } from "../support/index.js";
import {
  type Address,
  addressOfKey,
  type Hex,
  keccakHash,
  minimalHex,
  parseAddress,
  SECP256K1_ORDER,
} from "../types/index.js";
import { DEVELOPMENT_CHAIN_IDS } from "./chain-guard.js";
import type { LiveChain } from "./live-chain.js";
import { fundedKeys, recentNonces, Seed } from "./seed.js";

const LOOPBACK = /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$/;
const MAX_LOAN = 10n ** 24n;
const MAX_LOAN_ATTEMPTS = 8;

export interface SeedSource {
  key: Hex;
  /** Gives borrowed money back. */
  release(): Promise<unknown>;
}

/** The error never shows the value, which may be a real key with a slip in it. */
export function parseSeedKey(text: string): Hex {
  const digits = /^(?:0x)?([0-9a-f]{64})$/i.exec(text.trim())?.[1];
  const key: Hex = `0x${digits?.toLowerCase() ?? "0"}`;
  if (BigInt(key) > 0n && BigInt(key) < SECP256K1_ORDER) return key;
  throw new UsageError("--rpc-seed-key: expected a private key of 64 hex digits");
}

export async function ownSeed(chain: LiveChain, key: Hex): Promise<SeedSource> {
  const address = addressOfKey(key);
  if ((await chain.quantity("eth_getBalance", address, "latest")) === 0n) {
    throw new InputError(`the seed account ${address} has no funds on this chain`);
  }
  return { key, release: async () => {} };
}

/** The first unlocked account of a local development node. */
export async function findLender(chain: LiveChain, chainId: bigint, endpoint: URL): Promise<Address> {
  const isDevelopment = DEVELOPMENT_CHAIN_IDS.includes(chainId) && LOOPBACK.test(endpoint.hostname);
  const [lender] = isDevelopment ? parseList(await chain.rpc.call("eth_accounts"), "eth_accounts", parseAddress) : [];
  if (lender !== undefined) return lender;
  throw new UsageError("give the key of a funded account, with --rpc-seed-key or in EVMFILL_SEED_KEY");
}

/** No secret, so that `--recover` can find it: whoever reaches the node can spend the lender's ether anyway. */
function borrowerKey(lender: Address, nonce: bigint): Hex {
  return keccakHash(new TextEncoder().encode(`evmfill loan ${nonce} of ${lender}`));
}

/** Borrows half of the lender's ether for a key that lives for one run. */
export async function borrowedSeed(
  chain: LiveChain,
  chainId: bigint,
  lender: Address,
  attempts = 0,
): Promise<SeedSource> {
  const nextNonce = () => chain.quantity("eth_getTransactionCount", lender, "pending");
  const nonce = await nextNonce();
  const key = borrowerKey(lender, nonce);
  const to = addressOfKey(key);
  const half = (await chain.quantity("eth_getBalance", lender, "latest")) / 2n;
  // The odd wei tell this loan from that of another run which took the same nonce.
  const value = (half < MAX_LOAN ? half : MAX_LOAN) + BigInt(randomInt(2 ** 32));
  // With its nonce stated, a request that is repeated cannot borrow twice.
  const loan = { from: lender, to, value: minimalHex(value), nonce: minimalHex(nonce) };
  const [reply] = await chain.rpc.send([{ method: "eth_sendTransaction", params: [loan] }]);
  if (reply?.error && (await nextNonce()) === nonce) {
    throw new InputError(`${lender} would not lend: eth_sendTransaction gave ${describeRpcError(reply.error)}`);
  }
  await chain.reachNonce(lender, nonce + 1n);
  const balance = await chain.quantity("eth_getBalance", to, "latest");
  if (balance !== value) {
    if (attempts < MAX_LOAN_ATTEMPTS) return borrowedSeed(chain, chainId, lender, attempts + 1);
    throw new InputError(`the loans from ${lender} do not arrive; is something else using it?`);
  }
  return { key, release: () => new Seed(chain, chainId, key).sweep([key], lender) };
}

/** Pays back the loans of runs that were cut short, with what their tests hold. Returns the sum. */
export async function recoverLoans(chain: LiveChain, chainId: bigint, lender: Address): Promise<bigint> {
  const next = await chain.quantity("eth_getTransactionCount", lender, "pending");
  await chain.reachNonce(lender, next);
  const keys = recentNonces(next).map((nonce) => borrowerKey(lender, nonce));
  let sum = 0n;
  for (const key of await fundedKeys(chain, keys)) {
    const seed = new Seed(chain, chainId, key);
    await seed.recover();
    sum += await seed.sweep([key], lender);
  }
  return sum;
}
