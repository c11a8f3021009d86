/** Where the seed's key and money come from. */
import { randomBytes } from "node:crypto";
import {
  addressOfKey,
  bytesToHex,
  type Hex,
  InputError,
  minimalHex,
  parseAddress,
  parseHash,
  parseList,
  SECP256K1_ORDER,
  UsageError,
} from "../../types/index.js";
import type { LiveChain } from "./live-chain.js";
import { Seed } from "./seed.js";

/** Those of `geth --dev` and of anvil. */
const DEVELOPMENT_CHAIN_IDS = [1337n, 31337n];
const LOOPBACK = /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$/;
const MAX_LOAN = 10n ** 24n;

interface SeedSource {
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

/** A local development node lends half of its first unlocked account to a key that lives for one run. */
export async function borrowedSeed(chain: LiveChain, chainId: bigint, endpoint: URL): Promise<SeedSource> {
  const isDevelopment = DEVELOPMENT_CHAIN_IDS.includes(chainId) && LOOPBACK.test(endpoint.hostname);
  const [lender] = isDevelopment ? parseList(await chain.rpc.call("eth_accounts"), "eth_accounts", parseAddress) : [];
  if (lender === undefined) {
    throw new UsageError("give the key of a funded account, with --rpc-seed-key or in EVMFILL_SEED_KEY");
  }
  const key = bytesToHex(randomBytes(32));
  const half = (await chain.quantity("eth_getBalance", lender, "latest")) / 2n;
  const loan = { from: lender, to: addressOfKey(key), value: minimalHex(half < MAX_LOAN ? half : MAX_LOAN) };
  await chain.receipt(
    parseHash(await chain.rpc.call("eth_sendTransaction", loan), "the result of eth_sendTransaction"),
  );
  return { key, release: () => new Seed(chain, chainId, key).sweep([key], lender) };
}
