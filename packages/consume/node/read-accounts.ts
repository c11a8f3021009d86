import { type Account, type Address, parseBytes, parseQuantity, wordToHash } from "../../types/index.js";
import type { RpcCall, RpcClient } from "./rpc.js";

/** The most that every node in common use takes in one request. */
const CALLS_PER_REQUEST = 100;

/** Reads accounts at `block`, each with the slots that are asked for. An absent account reads as an empty one. */
export async function readAccounts(
  rpc: RpcClient,
  slotsByAddress: ReadonlyMap<Address, readonly bigint[]>,
  block: string,
): Promise<Map<Address, Account>> {
  const calls: RpcCall[] = [...slotsByAddress].flatMap(([address, slots]) => [
    ...["eth_getTransactionCount", "eth_getBalance", "eth_getCode"].map((method) => ({
      method,
      params: [address, block],
    })),
    ...slots.map((slot) => ({ method: "eth_getStorageAt", params: [address, wordToHash(slot), block] })),
  ]);
  const results: unknown[] = [];
  while (results.length < calls.length) {
    results.push(...(await rpc.results(calls.slice(results.length, results.length + CALLS_PER_REQUEST))));
  }
  let position = 0;
  const next = <T>(parse: (value: unknown, field: string) => T) =>
    parse(results[position], `the result of ${calls[position++]?.method}`);
  return new Map(
    [...slotsByAddress].map(([address, slots]) => {
      const [nonce, balance, code] = [next(parseQuantity), next(parseQuantity), next(parseBytes)];
      const stored = slots.map((slot) => [slot, next(parseQuantity)] as const);
      return [address, { nonce, balance, code, storage: new Map(stored.filter(([, value]) => value !== 0n)) }];
    }),
  );
}
