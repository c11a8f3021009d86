import type { Code } from "../../lang/index.js";
import { codeToBytes } from "../../lang/index.js";
import { InputError, parseList } from "../../support/index.js";
import type { Address, Quantity, Withdrawal } from "../../types/index.js";
import type { ResolvedEnvironment } from "./resolved.js";
import {
  type AddressLike,
  checkSpec,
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

/** The inputs of a block. A header field that the fork lacks is left out, so one test can serve many forks. */
export interface EnvironmentSpec {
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
  readonly baseFeePerGas?: Quantity;
  readonly excessBlobGas?: Quantity;
  readonly parentBeaconBlockRoot?: Word;
  readonly slotNumber?: Quantity;
  readonly withdrawals?: readonly WithdrawalSpec[];
}

export const ENVIRONMENT_KEYS = keysOf<EnvironmentSpec>({
  feeRecipient: true,
  coinbase: true,
  gasLimit: true,
  number: true,
  timestamp: true,
  extraData: true,
  difficulty: true,
  prevRandao: true,
  baseFeePerGas: true,
  excessBlobGas: true,
  parentBeaconBlockRoot: true,
  slotNumber: true,
  withdrawals: true,
});

export const DEFAULT_COINBASE: Address = "0x2adc25665018aa1fe0e6bc666dac8fc2697ff9ba";
export const DEFAULT_GAS_LIMIT = 120_000_000n;
export const DEFAULT_BASE_FEE = 7n;
export const DEFAULT_DIFFICULTY = 0x020000n;
/** That of a genesis block and of a state test's block. */
export const DEFAULT_EXTRA_DATA = Uint8Array.of(0);

function parseWithdrawals(value: unknown, field: string): Withdrawal[] {
  let position = 0;
  return parseList(value, field, (item, name) => {
    checkSpec(item, ["index", "validatorIndex", "address", "amount"], name);
    const { index = position, validatorIndex = 0, address, amount } = item as WithdrawalSpec;
    position++;
    return {
      index: parseUint64(index, `${name}.index`),
      validatorIndex: parseUint64(validatorIndex, `${name}.validatorIndex`),
      address: parseAddressLike(address, `${name}.address`),
      amount: parseUint64(amount, `${name}.amount`),
    };
  });
}

/** Reads the environment's keys of a spec whose keys have been checked. */
export function parseEnvironment(
  spec: EnvironmentSpec,
  field: string,
  defaults: Pick<ResolvedEnvironment, "coinbase" | "gasLimit" | "number" | "timestamp" | "extraData">,
): ResolvedEnvironment {
  const read = <T>(key: keyof EnvironmentSpec, parse: (value: unknown, field: string) => T) =>
    spec[key] === undefined ? undefined : parse(spec[key], `${field}.${key}`);
  if (spec.coinbase !== undefined && spec.feeRecipient !== undefined) {
    throw new InputError(`${field}: coinbase and feeRecipient are one field; give one of them`);
  }
  return {
    coinbase: read("feeRecipient", parseAddressLike) ?? read("coinbase", parseAddressLike) ?? defaults.coinbase,
    gasLimit: read("gasLimit", parseUint64) ?? defaults.gasLimit,
    number: read("number", parseUint64) ?? defaults.number,
    timestamp: read("timestamp", parseUint64) ?? defaults.timestamp,
    extraData: read("extraData", codeToBytes) ?? defaults.extraData,
    difficulty: read("difficulty", parseUint256),
    prevRandao: read("prevRandao", parseWordHash),
    baseFeePerGas: read("baseFeePerGas", parseUint256),
    excessBlobGas: read("excessBlobGas", parseUint64),
    parentBeaconBlockRoot: read("parentBeaconBlockRoot", parseWordHash),
    slotNumber: read("slotNumber", parseUint64),
    withdrawals: read("withdrawals", parseWithdrawals),
  };
}
