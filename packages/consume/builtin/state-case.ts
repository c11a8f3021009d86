import {
  chainIdOf,
  checkConfig,
  checkStated,
  ENV_KEYS,
  type EnvField,
  envToJson,
  receiptFields,
  type StateFixture,
  type StatePostJson,
} from "../../fixtures/index.js";
import { blockFieldsOf, defaultOf, envKeyOf, getFork, type Rules } from "../../forks/index.js";
import { parseObject, parseOptional, parseString } from "../../support/index.js";
import {
  type Alloc,
  allocFromJson,
  catchRejection,
  type Hash,
  parseAddress,
  parseHash,
  parseQuantity,
  parseValue,
  Rejection,
  wordToHash,
  ZERO_ADDRESS,
  ZERO_HASH,
} from "../../types/index.js";
import { type BlockEnvironment, builtinTool, type TransitionInput } from "../../vm/index.js";
import { checkSigners, transactionOf } from "./state-transaction.js";
import { Findings, type RunOptions, type Verdict } from "./verdict.js";

/** What geth's runner assumes for a field that is left out. */
const DEFAULTS = { baseFee: 10n, gasLimit: 4_712_388n };
const NO_ENVIRONMENT = envToJson({ coinbase: ZERO_ADDRESS, number: 0n, timestamp: 0n, gasLimit: DEFAULTS.gasLimit });

function environmentOf(value: unknown, rules: Rules): BlockEnvironment {
  const env = parseObject(value ?? NO_ENVIRONMENT, "env");
  const read = <T>(field: EnvField, parse: (value: unknown, field: string) => T) =>
    parse(env[ENV_KEYS[field]], `env.${ENV_KEYS[field]}`);
  const optional = (field: EnvField) => read(field, (given, at) => parseOptional(given, at, parseQuantity));
  const has = (field: Rules["headerFields"][number]) => rules.headerFields.includes(field);
  const difficulty = optional("difficulty") ?? 0n;
  const inputs = blockFieldsOf(rules).stateInputs.filter(({ name }) => name !== "baseFeePerGas");
  const described = inputs.map((field) => {
    const key = envKeyOf(field);
    return [field.name, env[key] == null ? defaultOf(field) : parseValue(field.shape, env[key], `env.${key}`)];
  });
  return {
    coinbase: read("coinbase", parseAddress),
    number: read("number", parseQuantity),
    timestamp: read("timestamp", parseQuantity),
    gasLimit: read("gasLimit", parseQuantity),
    difficulty: rules.proofOfStake ? 0n : difficulty,
    prevRandao: rules.prevRandao ? wordToHash(optional("mixHash") ?? difficulty) : undefined,
    baseFee: has("baseFeePerGas") ? (optional("baseFeePerGas") ?? DEFAULTS.baseFee) : undefined,
    ...Object.fromEntries(described),
  };
}

/** A case's root or logs hash. One that is left out is zero, which for a rejected transaction stands for any. */
export function expectedHash(post: StatePostJson, key: "hash" | "logs"): Hash | undefined {
  const hash = parseHash(post[key] ?? ZERO_HASH, key);
  return hash === ZERO_HASH && post.expectException ? undefined : hash;
}

function postOf(fixture: StateFixture, network: string, index: number): StatePostJson {
  const post = fixture.post[network]?.[index];
  parseObject(post, `post.${network}[${index}]`);
  return post as StatePostJson;
}

const preStates = new WeakMap<object, Alloc>();

function preStateOf(fixture: StateFixture): Alloc {
  const alloc = preStates.get(fixture) ?? allocFromJson(fixture.pre ?? {}, "pre");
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
  const { rules } = given.transitionsTo();
  const env = environmentOf(fixture.env, rules);
  const tx = catchRejection(() => transactionOf(fixture, postOf(fixture, network, index), rules));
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
    parseOptional(post.expectException || undefined, "expectException", parseString),
  );
  if (post.state) findings.compareState(result.alloc, allocFromJson(post.state, "state"));
  findings.compare("the state root", result.stateRoot, expectedHash(post, "hash") ?? result.stateRoot);
  const { logsHash } = result;
  findings.compare("the logs hash", logsHash, expectedHash(post, "logs") ?? logsHash);
  findings.compareStatements(() => {
    const [[tx], [receipt]] = [input.txs, result.receipts];
    checkConfig(fixture.config, network, input.fork);
    if (tx) checkSigners(fixture, post, tx);
    if (!post.receipt) return;
    // Without `txbytes`, the signature and so the hash are open.
    const open = post.txbytes ? {} : { transactionHash: post.receipt.transactionHash };
    checkStated(
      "receipt",
      post.receipt,
      tx && receipt && { ...receiptFields(receipt, tx), ...open },
      "execution gives",
    );
  });
  return findings.verdict({ stateRoot: result.stateRoot, alloc: result.alloc });
}
