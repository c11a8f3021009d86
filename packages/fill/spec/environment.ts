import { type Fork, knownBlockFields, withForeignFields } from "../../forks/index.js";
import type { Code } from "../../lang/index.js";
import { codeToBytes } from "../../lang/index.js";
import { InputError } from "../../support/index.js";
import { type Address, type HeaderInputs, parseValue, type Quantity, type UserBlockFields } from "../../types/index.js";
import { type SpecsOf, testSpelling } from "./described-values.js";
import type { ResolvedEnvironment } from "./resolved.js";
import {
  type AddressLike,
  keysOf,
  parseAddressLike,
  parseUint64,
  parseUint256,
  parseWordHash,
  type Word,
} from "./values.js";

export interface WithdrawalSpec {
  /** The default is the position in the block's list. */
  readonly index?: Quantity;
  readonly validatorIndex?: Quantity;
  readonly address: AddressLike;
  /** In gwei. */
  readonly amount: Quantity;
}

type BuiltinInputs = SpecsOf<HeaderInputs> & { readonly withdrawals?: readonly WithdrawalSpec[] };
type DescribedInputs = BuiltinInputs & SpecsOf<Omit<UserBlockFields, keyof BuiltinInputs>>;

/** The inputs of a block. A header field that the fork lacks is left out, so one test can serve many forks. */
export interface EnvironmentSpec extends DescribedInputs {
  readonly feeRecipient?: AddressLike;
  /** The name that headers give to `feeRecipient`. */
  readonly coinbase?: AddressLike;
  readonly gasLimit?: Quantity;
  readonly number?: Quantity;
  readonly timestamp?: Quantity;
  readonly extraData?: Code;
  /** Before Paris. */
  readonly difficulty?: Quantity;
  readonly prevRandao?: Word;
}

const FRONTIER_KEYS = keysOf<Omit<EnvironmentSpec, keyof DescribedInputs>>({
  feeRecipient: true,
  coinbase: true,
  gasLimit: true,
  number: true,
  timestamp: true,
  extraData: true,
  difficulty: true,
  prevRandao: true,
});

/** The keys of a genesis block: the inputs of a header, on any fork. */
export function headerKeys(): string[] {
  return [...FRONTIER_KEYS, ...knownBlockFields().inputs.map(({ name }) => name)];
}

export function environmentKeys(): string[] {
  return [...headerKeys(), ...knownBlockFields().body.map(({ name }) => name)];
}

export const DEFAULT_COINBASE: Address = "0x2adc25665018aa1fe0e6bc666dac8fc2697ff9ba";
export const DEFAULT_GAS_LIMIT = 120_000_000n;
export const DEFAULT_DIFFICULTY = 0x020000n;
/** That of a genesis block and of a state test's block. */
export const DEFAULT_EXTRA_DATA = Uint8Array.of(0);

const SPELLING = testSpelling();

/** Reads the environment's keys of a spec whose keys have been checked. */
export function parseEnvironment(
  spec: EnvironmentSpec,
  field: string,
  defaults: Pick<ResolvedEnvironment, "coinbase" | "gasLimit" | "number" | "timestamp" | "extraData">,
  network: Fork,
): ResolvedEnvironment {
  const read = <T>(key: keyof EnvironmentSpec, parse: (value: unknown, field: string) => T) =>
    spec[key] === undefined ? undefined : parse(spec[key], `${field}.${key}`);
  if (spec.coinbase !== undefined && spec.feeRecipient !== undefined) {
    throw new InputError(`${field}: coinbase and feeRecipient are one field; give one of them`);
  }
  const env = {
    coinbase: read("feeRecipient", parseAddressLike) ?? read("coinbase", parseAddressLike) ?? defaults.coinbase,
    gasLimit: read("gasLimit", parseUint64) ?? defaults.gasLimit,
    number: read("number", parseUint64) ?? defaults.number,
    timestamp: read("timestamp", parseUint64) ?? defaults.timestamp,
    extraData: read("extraData", codeToBytes) ?? defaults.extraData,
    difficulty: read("difficulty", parseUint256),
    prevRandao: read("prevRandao", parseWordHash),
  };
  const { inputs, body } = withForeignFields(
    network.forkAt({ blockNumber: env.number, timestamp: env.timestamp }).rules,
  );
  for (const described of [...inputs, ...body]) {
    const { name, shape } = described;
    const given = (spec as Record<string, unknown>)[name];
    if (given === undefined) continue;
    const completed = "fromTest" in described && described.fromTest ? described.fromTest(given) : given;
    Object.assign(env, { [name]: parseValue(shape, completed, `${field}.${name}`, SPELLING) });
  }
  return env;
}
