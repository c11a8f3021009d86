/** Keeps a run off any chain whose ether may be worth something, unless it is asked for. */
import { InputError } from "../support/index.js";

/** Those of `geth --dev`, and of anvil and Hardhat. */
export const DEVELOPMENT_CHAIN_IDS = [1337n, 31337n];

const TEST_CHAIN_IDS = {
  Sepolia: 11155111n,
  Holesky: 17000n,
  Hoodi: 560048n,
  Chiado: 10200n,
  Kurtosis: 3151908n,
  "Base Sepolia": 84532n,
  "OP Sepolia": 11155420n,
  "Arbitrum Sepolia": 421614n,
};

export interface ChainFlags {
  readonly chainId?: bigint;
  readonly allowChain?: bigint;
  readonly allowMainnet?: boolean;
}

export function isTestChain(chainId: bigint): boolean {
  return [...DEVELOPMENT_CHAIN_IDS, ...Object.values(TEST_CHAIN_IDS)].includes(chainId);
}

export function checkChain(chainId: bigint, { chainId: expected, allowChain, allowMainnet }: ChainFlags): void {
  if (expected !== undefined && chainId !== expected) {
    throw new InputError(`the node's chain id is ${chainId}, not the ${expected} of --chain-id`);
  }
  if (isTestChain(chainId) || chainId === allowChain || allowMainnet) return;
  throw new InputError(
    chainId === 1n
      ? "the node has mainnet's chain id, 1, where tests cost real ether; --allow-mainnet runs them all the same"
      : `chain ${chainId} is not known as a test or development chain, so tests may cost real money; --allow-chain ${chainId} runs them all the same`,
  );
}
