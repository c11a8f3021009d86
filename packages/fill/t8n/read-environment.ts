/** Reads the `env` that geth's `evm t8n` takes. */

import { ENV_KEYS, PARENT_ENV_KEYS } from "../../fixtures/index.js";
import {
  blockFieldsOf,
  defaultOf,
  envKeyOf,
  type Fork,
  nextBaseFee,
  nextDifficulty,
  nextExcessBlobGas,
  withForeignFields,
} from "../../forks/index.js";
import { badValue, parseList, parseObject, parseOptional } from "../../support/index.js";
import {
  EMPTY_LIST_HASH,
  type Hash,
  parseAddress,
  parseHash,
  parseQuantity,
  parseValue,
  pickFields,
  type Spelling,
  type Values,
  wordToHash,
  ZERO_ADDRESS,
  ZERO_HASH,
  zeroOf,
} from "../../types/index.js";
import type { BlockEnvironment } from "../../vm/index.js";
import { ConfigurationError, readFields } from "./geth-json.js";

const FIELDS = [...Object.values(ENV_KEYS), ...Object.values(PARENT_ENV_KEYS), "blockHashes", "ommers"] as const;
type Key = (typeof FIELDS)[number];

export interface Environment {
  /** The one that is active at the block, never a transition. */
  readonly fork: Fork;
  /** What the block runs in. On a fork with blobs, `excessBlobGas` is absent if the input does not settle it. */
  readonly env: BlockEnvironment;
  /** What the result repeats, which includes values that the fork has no use for. */
  readonly echoed: Pick<BlockEnvironment, "difficulty" | "baseFee">;
}

function required<T>(value: T | undefined, what: string, fork: Fork): T {
  if (value === undefined) throw new ConfigurationError(`env: ${fork} needs ${what}`);
  return value;
}

const ownOrParents = (field: "difficulty" | "baseFeePerGas") => `${ENV_KEYS[field]} or ${PARENT_ENV_KEYS[field]}`;

function readBlockHashes(value: unknown, field: string): Map<bigint, Hash> {
  return new Map(
    Object.entries(parseObject(value, field)).map(([number, hash]) => [
      parseQuantity(number, `${field} key`),
      parseHash(hash, `${field}.${number}`),
    ]),
  );
}

/** Go leaves a field that is missing at zero. */
const GO_SPELLING: Spelling = {
  record: readFields,
  leaf: (shape, value, field) => (value === undefined ? zeroOf(shape) : parseValue(shape, value, field)),
};

/** The fields that EIPs describe and that have no rules of their own here. `echoed` is the body, whatever the fork. */
function readDescribed(value: unknown, fork: Fork): { own: Values; echoed: Values } {
  const { inputs, givenParameters, body: ownBody } = blockFieldsOf(fork.rules);
  const { body } = withForeignFields(fork.rules);
  const plain = inputs.filter(({ name }) => !(name in ENV_KEYS));
  const json = readFields(value, "env", [
    ...plain.map(envKeyOf),
    ...[...body, ...givenParameters].map(({ name }) => name),
  ]);
  const read = ({ name, shape }: (typeof body)[number], key = name) =>
    json[key] === undefined ? [] : [[name, parseValue(shape, json[key], `env.${key}`, GO_SPELLING)] as const];
  const echoed = Object.fromEntries(body.flatMap((field) => read(field)));
  const given = Object.fromEntries([
    ...plain.flatMap((field) => read(field, envKeyOf(field))),
    ...givenParameters.flatMap((field) => read(field)),
  ]);
  for (const field of plain) {
    given[field.name] = field.fromParent
      ? required(given[field.name], envKeyOf(field), fork)
      : (given[field.name] ?? defaultOf(field));
  }
  return { own: { ...given, ...pickFields(echoed, ownBody) }, echoed };
}

function readOmmer(value: unknown, field: string, blockNumber: bigint) {
  const { delta = 0, address = ZERO_ADDRESS } = readFields(value, field, ["delta", "address"]);
  if (parseObject(value, field).address === null) throw badValue(`${field}.address`, "an address", null);
  return {
    number: blockNumber - parseQuantity(delta, `${field}.delta`, 3),
    coinbase: parseAddress(address, `${field}.address`),
  };
}

export function readEnvironment(value: unknown, network: Fork): Environment {
  const json = readFields(value, "env", FIELDS);
  const optional = <T>(key: Key, parse: (value: unknown, field: string) => T) =>
    parseOptional(json[key], `env.${key}`, parse);
  const quantity = (key: Key) => optional(key, parseQuantity);
  const uint64 = (key: Key) => parseQuantity(json[key], `env.${key}`, 64);
  const number = uint64(ENV_KEYS.number);
  const timestamp = uint64(ENV_KEYS.timestamp);
  const fork = network.forkAt({ blockNumber: number, timestamp });
  const { rules } = fork;
  const parent = {
    baseFeePerGas: quantity(PARENT_ENV_KEYS.baseFeePerGas),
    gasUsed: quantity(PARENT_ENV_KEYS.gasUsed) ?? 0n,
    gasLimit: quantity(PARENT_ENV_KEYS.gasLimit) ?? 0n,
    excessBlobGas: quantity(PARENT_ENV_KEYS.excessBlobGas),
    blobGasUsed: quantity(PARENT_ENV_KEYS.blobGasUsed),
  };

  const requireParent = (key: Key) => {
    if (number === 0n) throw new ConfigurationError(`env: block 0 has no parent, so it needs ${key}`);
  };
  const difficulty = (): bigint => {
    const given = quantity(ENV_KEYS.difficulty);
    if (rules.proofOfStake && given)
      throw new ConfigurationError(`env: ${ENV_KEYS.difficulty} must be zero on ${fork}`);
    if (rules.proofOfStake || given !== undefined) return given ?? 0n;
    const uncleHash = optional(PARENT_ENV_KEYS.uncleHash, parseHash) ?? ZERO_HASH;
    const mined = {
      difficulty: required(quantity(PARENT_ENV_KEYS.difficulty), ownOrParents("difficulty"), fork),
      timestamp: quantity(PARENT_ENV_KEYS.timestamp) ?? 0n,
      uncleHash: uncleHash === ZERO_HASH ? EMPTY_LIST_HASH : uncleHash,
    };
    requireParent(ENV_KEYS.difficulty);
    if (timestamp <= mined.timestamp)
      throw new ConfigurationError(`env: ${ENV_KEYS.timestamp} must be after ${PARENT_ENV_KEYS.timestamp}`);
    return nextDifficulty(rules, mined, { number, timestamp });
  };
  const baseFee = (): bigint => {
    required(parent.baseFeePerGas, ownOrParents("baseFeePerGas"), fork);
    requireParent(ENV_KEYS.baseFeePerGas);
    const isFirst = !network.headerBaseFeeRequired({ blockNumber: number - 1n, timestamp });
    return nextBaseFee(rules, isFirst ? { ...parent, baseFeePerGas: undefined } : parent);
  };
  const excessBlobGas = () =>
    parent.excessBlobGas === undefined || parent.blobGasUsed === undefined
      ? undefined
      : nextExcessBlobGas(rules, parent);
  const hashes = optional("blockHashes", readBlockHashes);
  const described = readDescribed(value, fork);
  const coinbase = parseAddress(json[ENV_KEYS.coinbase], `env.${ENV_KEYS.coinbase}`);
  const gasLimit = uint64(ENV_KEYS.gasLimit);
  const random = optional(ENV_KEYS.mixHash, (word, field) => parseQuantity(word, field, 256));
  const hasBaseFee = fork.headerBaseFeeRequired();
  const echoed = {
    baseFee: quantity(ENV_KEYS.baseFeePerGas) ?? (hasBaseFee ? baseFee() : undefined),
    difficulty: difficulty(),
    ...described.echoed,
  };

  const env: BlockEnvironment = {
    coinbase,
    number,
    timestamp,
    gasLimit,
    // From London on, geth takes a random value as the sign of the merge, and DIFFICULTY gives it.
    difficulty: hasBaseFee && !rules.prevRandao ? (random ?? echoed.difficulty) : echoed.difficulty,
    prevRandao: rules.prevRandao ? wordToHash(required(random, ENV_KEYS.mixHash, fork)) : undefined,
    baseFee: hasBaseFee ? echoed.baseFee : undefined,
    excessBlobGas: fork.supportsBlobs() ? (quantity(ENV_KEYS.excessBlobGas) ?? excessBlobGas()) : undefined,
    parentBeaconBlockRoot: fork.headerBeaconRootRequired()
      ? required(optional(ENV_KEYS.parentBeaconBlockRoot, parseHash), ENV_KEYS.parentBeaconBlockRoot, fork)
      : undefined,
    ...described.own,
    ommers: parseList(json.ommers ?? [], "env.ommers", (item, field) => readOmmer(item, field, number)),
    // Without the parent's time, a block is not the first of a fork that begins at a time.
    parentRules: network.forkAt({
      blockNumber: number > 0n ? number - 1n : 0n,
      timestamp: quantity(PARENT_ENV_KEYS.timestamp) ?? timestamp,
    }).rules,
    blockHash: hashes && ((earlier) => hashes.get(earlier)),
  };
  for (const { name } of rules.body) required(described.own[name], name, fork);
  return { env, fork, echoed };
}
