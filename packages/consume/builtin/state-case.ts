import { getFork, type Rules } from "../../forks/index.js";
import {
  type Alloc,
  allocFromJson,
  badValue,
  catchRejection,
  decodeTransaction,
  encodeTransaction,
  equalBytes,
  InputError,
  parseAddress,
  parseBytes,
  parseHash,
  parseObject,
  parseOptional,
  parseQuantity,
  parseString,
  Rejection,
  type StateFixture,
  type StatePostJson,
  signTransaction,
  type Transaction,
  unsignedTransactionFromJson,
  wordToHash,
} from "../../types/index.js";
import { type BlockEnvironment, builtinTool, type TransitionInput } from "../../vm/index.js";
import { chainIdOf, Findings, type RunOptions, type Verdict } from "./verdict.js";

/** What clients' runners assume for a fixture that predates the field. */
const DEFAULT_BASE_FEE = 10n;

function environmentOf(value: unknown, rules: Rules): BlockEnvironment {
  const env = parseObject(value, "env");
  const optional = (key: string) => parseOptional(env[key], `env.${key}`, parseQuantity);
  const has = (field: Rules["headerFields"][number]) => rules.headerFields.includes(field);
  return {
    coinbase: parseAddress(env.currentCoinbase, "env.currentCoinbase"),
    number: parseQuantity(env.currentNumber, "env.currentNumber"),
    timestamp: parseQuantity(env.currentTimestamp, "env.currentTimestamp"),
    gasLimit: parseQuantity(env.currentGasLimit, "env.currentGasLimit"),
    difficulty: rules.proofOfStake ? 0n : (optional("currentDifficulty") ?? 0n),
    prevRandao: rules.prevRandao ? wordToHash(optional("currentRandom") ?? 0n) : undefined,
    baseFee: has("baseFeePerGas") ? (optional("currentBaseFee") ?? DEFAULT_BASE_FEE) : undefined,
    excessBlobGas: has("excessBlobGas") ? (optional("currentExcessBlobGas") ?? 0n) : undefined,
    slotNumber: has("slotNumber") ? (optional("slotNumber") ?? 0n) : undefined,
  };
}

/** The transaction that the fixture's fields give, at the case's indexes. */
function transactionFromFields(fixture: StateFixture, post: StatePostJson) {
  const json = parseObject(fixture.transaction, "transaction");
  const indexes = parseObject(post.indexes, "indexes");
  const pick = (key: string, index: unknown) => {
    const item: unknown = Array.isArray(json[key]) ? json[key][index as number] : undefined;
    if (item === undefined) throw badValue(`transaction.${key}[${index}]`, "a value", item);
    return item;
  };
  return unsignedTransactionFromJson(
    {
      ...json,
      chainId: json.chainId ?? chainIdOf(fixture.config),
      data: pick("data", indexes.data),
      gasLimit: pick("gasLimit", indexes.gas),
      value: pick("value", indexes.value),
      accessList: json.accessLists == null ? undefined : pick("accessLists", indexes.data),
    },
    "transaction",
  );
}

/** Some clients run `txbytes` and others the fields, so the two must be one transaction. Throws a `Rejection`. */
function transactionOf(fixture: StateFixture, post: StatePostJson): Transaction {
  const fields = transactionFromFields(fixture, post);
  const txbytes = parseOptional(post.txbytes, "txbytes", parseBytes);
  if (!txbytes) return signTransaction(fields, parseHash(fixture.transaction.secretKey, "transaction.secretKey"));
  const tx = decodeTransaction(txbytes);
  const { v, r, s } = tx;
  if (!equalBytes(encodeTransaction({ ...fields, chainId: tx.chainId, v, r, s }), txbytes)) {
    throw new InputError("txbytes: not the transaction that the fields of `transaction` give");
  }
  return tx;
}

function postOf(fixture: StateFixture, network: string, index: number): StatePostJson {
  const post = fixture.post[network]?.[index];
  parseObject(post, `post.${network}[${index}]`);
  return post as StatePostJson;
}

const preStates = new WeakMap<object, Alloc>();

function preStateOf(fixture: StateFixture): Alloc {
  const alloc = preStates.get(fixture) ?? allocFromJson(fixture.pre, "pre");
  preStates.set(fixture, alloc);
  return alloc;
}

/** The input of the case `post[network][index]`. A transaction that cannot be decoded is left out, with its fault. */
export function stateCaseInput(
  fixture: StateFixture,
  network: string,
  index: number,
  options: RunOptions = {},
): TransitionInput & { undecodable?: Rejection } {
  const given = options.fork ?? getFork(network);
  const env = environmentOf(fixture.env, given.transitionsTo().rules);
  const tx = catchRejection(() => transactionOf(fixture, postOf(fixture, network, index)));
  return {
    fork: given.forkAt({ blockNumber: env.number, timestamp: env.timestamp }),
    chainId: chainIdOf(fixture.config),
    alloc: preStateOf(fixture),
    env,
    txs: tx instanceof Rejection ? [] : [tx],
    undecodable: tx instanceof Rejection ? tx : undefined,
    mode: "state",
    tracer: options.tracer,
  };
}

/** Runs the case `post[network][index]`. Throws an `InputError` for a malformed fixture. */
export function runStateCase(fixture: StateFixture, network: string, index: number, options: RunOptions = {}): Verdict {
  const post = postOf(fixture, network, index);
  const input = stateCaseInput(fixture, network, index, options);
  const result = builtinTool.transition(input);
  const findings = new Findings(fixture._info, options);
  const rejection = input.undecodable ?? result.rejected[0]?.rejection;
  findings.compareRejection(
    "the transaction",
    rejection,
    parseOptional(post.expectException, "expectException", parseString),
  );
  if (post.state) findings.compareState(result.alloc, allocFromJson(post.state, "state"));
  findings.compare("the state root", result.stateRoot, parseHash(post.hash, "hash"));
  findings.compare("the logs hash", result.logsHash, parseHash(post.logs, "logs"));
  return findings.verdict({ stateRoot: result.stateRoot, alloc: result.alloc });
}
