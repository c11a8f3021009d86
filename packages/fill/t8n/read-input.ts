/** Reads the `env` and `txs` that geth's `evm t8n` takes. */
import { type Fork, nextBaseFee, nextDifficulty, nextExcessBlobGas } from "../../forks/index.js";
import {
  catchRejection,
  chainIdOfV,
  decodeRlp,
  EMPTY_LIST_HASH,
  type Hash,
  InputError,
  messageOf,
  parseAddress,
  parseBytes,
  parseHash,
  parseList,
  parseObject,
  parseOptional,
  parseQuantity,
  type Rejection,
  type RlpItem,
  signTransaction,
  type Transaction,
  transactionFromRlp,
  unsignedTransactionFromJson,
  withdrawalFromJson,
  wordToHash,
  ZERO_HASH,
} from "../../types/index.js";
import type { BlockEnvironment } from "../../vm/index.js";

/** An environment that is well formed, but lacks what its fork needs. */
export class ConfigurationError extends InputError {}

function required<T>(value: T | undefined, what: string, fork: Fork): T {
  if (value === undefined) throw new ConfigurationError(`env: ${fork} needs ${what}`);
  return value;
}

function readBlockHashes(value: unknown, field: string): Map<bigint, Hash> {
  return new Map(
    Object.entries(parseObject(value, field)).map(([number, hash]) => [
      parseQuantity(number, `${field} key`),
      parseHash(hash, `${field}.${number}`),
    ]),
  );
}

/** Returns the fork that is active at the block too, since `network` may be a transition. */
export function readEnvironment(value: unknown, network: Fork): { env: BlockEnvironment; fork: Fork } {
  const json = parseObject(value, "env");
  const optional = <T>(key: string, parse: (value: unknown, field: string) => T) =>
    parseOptional(json[key], `env.${key}`, parse);
  const quantity = (key: string) => optional(key, parseQuantity);
  const number = parseQuantity(json.currentNumber, "env.currentNumber", 64);
  const timestamp = parseQuantity(json.currentTimestamp, "env.currentTimestamp", 64);
  const fork = network.forkAt({ blockNumber: number, timestamp });
  const { rules } = fork;
  const parent = {
    baseFeePerGas: quantity("parentBaseFee"),
    gasUsed: quantity("parentGasUsed") ?? 0n,
    gasLimit: quantity("parentGasLimit") ?? 0n,
    excessBlobGas: quantity("parentExcessBlobGas"),
    blobGasUsed: quantity("parentBlobGasUsed"),
  };

  const difficulty = (): bigint => {
    const given = quantity("currentDifficulty");
    if (rules.proofOfStake && given) throw new ConfigurationError(`env: currentDifficulty must be zero on ${fork}`);
    if (rules.proofOfStake || given !== undefined) return given ?? 0n;
    const uncleHash = optional("parentUncleHash", parseHash) ?? ZERO_HASH;
    const mined = {
      difficulty: required(quantity("parentDifficulty"), "currentDifficulty or parentDifficulty", fork),
      timestamp: quantity("parentTimestamp") ?? 0n,
      uncleHash: uncleHash === ZERO_HASH ? EMPTY_LIST_HASH : uncleHash,
    };
    if (timestamp <= mined.timestamp)
      throw new ConfigurationError("env: currentTimestamp must be after parentTimestamp");
    return nextDifficulty(rules, mined, { number, timestamp });
  };
  const baseFee = (): bigint => {
    required(parent.baseFeePerGas, "currentBaseFee or parentBaseFee", fork);
    const isFirst = !network.headerBaseFeeRequired({ blockNumber: number > 0n ? number - 1n : 0n, timestamp });
    return nextBaseFee(rules, isFirst ? { ...parent, baseFeePerGas: undefined } : parent);
  };
  const hashes = optional("blockHashes", readBlockHashes);
  const withdrawals = optional("withdrawals", (list, field) => parseList(list, field, withdrawalFromJson));

  const env: BlockEnvironment = {
    coinbase: parseAddress(json.currentCoinbase, "env.currentCoinbase"),
    number,
    timestamp,
    gasLimit: parseQuantity(json.currentGasLimit, "env.currentGasLimit", 64),
    difficulty: difficulty(),
    prevRandao: rules.prevRandao ? wordToHash(required(quantity("currentRandom"), "currentRandom", fork)) : undefined,
    baseFee: fork.headerBaseFeeRequired() ? (quantity("currentBaseFee") ?? baseFee()) : undefined,
    excessBlobGas: fork.supportsBlobs()
      ? (quantity("currentExcessBlobGas") ?? nextExcessBlobGas(rules, parent))
      : undefined,
    slotNumber: fork.headerSlotNumberRequired() ? (quantity("slotNumber") ?? 0n) : undefined,
    parentBeaconBlockRoot: fork.headerBeaconRootRequired()
      ? required(optional("parentBeaconBlockRoot", parseHash), "parentBeaconBlockRoot", fork)
      : undefined,
    withdrawals: fork.headerWithdrawalsRequired() ? required(withdrawals, "withdrawals", fork) : undefined,
    ommers: parseList(json.ommers ?? [], "env.ommers", (item, field) => {
      const { delta, address } = parseObject(item, field);
      return {
        number: number - parseQuantity(delta, `${field}.delta`, 3),
        coinbase: parseAddress(address, `${field}.address`),
      };
    }),
    blockHash: (earlier) => hashes?.get(earlier),
  };
  return { env, fork };
}

/** Senders are always recovered: a `sender` field is ignored. */
function readTransaction(value: unknown, field: string, fork: Fork, chainId: bigint): Transaction {
  const json = parseObject(value, field);
  const fields = { chainId, ...json, gasLimit: json.gas ?? json.gasLimit, data: json.input ?? json.data };
  const unsigned = unsignedTransactionFromJson(fields, field);
  const part = (key: string) => parseQuantity(json[key] ?? 0, `${field}.${key}`);
  const [v, r, s] = [part(json.v === undefined ? "yParity" : "v"), part("r"), part("s")];
  const isLegacy = unsigned.type === 0;
  if (json.secretKey == null || v + r + s !== 0n)
    return { ...unsigned, ...(isLegacy && { chainId: chainIdOfV(v) }), v, r, s };
  const isProtected = isLegacy && json.protected !== false && fork.rules.replayProtection;
  return signTransaction(
    isProtected ? { ...unsigned, chainId } : unsigned,
    parseHash(json.secretKey, `${field}.secretKey`),
  );
}

/** Bytes that are not an RLP list. */
export class RlpError extends InputError {}

/** From a list of objects, or from the hex of an RLP list. An item of the latter that is malformed is rejected alone. */
export function readTransactions(value: unknown, fork: Fork, chainId: bigint): (Transaction | Rejection)[] {
  if (typeof value !== "string")
    return parseList(value ?? [], "txs", (item, field) => readTransaction(item, field, fork, chainId));
  const bytes = parseBytes(value, "txs");
  let items: RlpItem;
  try {
    items = decodeRlp(bytes);
  } catch (error) {
    throw new RlpError(`txs: ${messageOf(error)}`);
  }
  if (!Array.isArray(items)) throw new RlpError("txs: not an RLP list");
  return items.map((item) => catchRejection(() => transactionFromRlp(item)));
}
