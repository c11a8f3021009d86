import { blobBaseFee, blockFieldsOf, type DraftParameters, type Fork, knownBlockFields } from "../../forks/index.js";
import { badValue, InputError, parseBoolean, parseList, parseObject } from "../../support/index.js";
import { EMPTY_BYTES, type Hex, parseValue, type Quantity, type Values, zeroOf } from "../../types/index.js";
import { type BlockAccessListSpec, parseAccessListExpectation } from "./access-list-expectation.js";
import { testSpelling } from "./described-values.js";
import { DEFAULT_COINBASE, type EnvironmentSpec, environmentKeys, parseEnvironment } from "./environment.js";
import { type HeaderSpec, headerPatchReader } from "./header-patch.js";
import type { Nonces } from "./nonces.js";
import { type PostSpec, parsePost } from "./post.js";
import { parseRequests, type RequestsSpec } from "./requests.js";
import { resolveTransactions, type TransactionContext } from "./resolve-transaction.js";
import type { ResolvedBlock, ResolvedEnvironment, ResolvedOmmer, ResolvedTransaction } from "./resolved.js";
import type { TransactionSpec } from "./transaction.js";
import { checkSpec, type ExpectedException, ifGiven, keysOf, parseExceptions, parseUint64 } from "./values.js";

/** The JSON-RPC errors of the engine API. */
export const EngineAPIError = Object.freeze({
  ParseError: -32700,
  InvalidRequest: -32600,
  MethodNotFound: -32601,
  InvalidParams: -32602,
  InternalError: -32603,
  ServerError: -32000,
  UnknownPayload: -38001,
  InvalidForkchoiceState: -38002,
  InvalidPayloadAttributes: -38003,
  TooLargeRequest: -38004,
  UnsupportedFork: -38005,
} as const);
export type EngineAPIError = (typeof EngineAPIError)[keyof typeof EngineAPIError];

/** A valid sibling of the chain's block of this `number`, with any other fields given. */
interface OmmerSpec extends HeaderSpec {
  readonly number: Quantity;
}

/** A transaction that is one of the objects in the block's `txs` stands for that one. */
type ParameterSpec<Shape> = Shape extends "transaction"
  ? TransactionSpec | Hex | Uint8Array
  : Shape extends readonly [infer Item]
    ? readonly ParameterSpec<Item>[]
    : unknown;

type ParameterSpecs = {
  readonly [Name in Exclude<keyof DraftParameters, keyof EnvironmentSpec>]?: ParameterSpec<DraftParameters[Name]>;
};

export interface BlockSpec extends EnvironmentSpec, ParameterSpecs {
  readonly txs?: readonly TransactionSpec[];
  readonly ommers?: readonly OmmerSpec[];
  /** The block must be rejected for this reason. The default is the `error` of its last transaction. */
  readonly exception?: ExpectedException;
  /** The JSON-RPC error that the engine API gives for an invalid block, in place of the status INVALID. */
  readonly engineApiErrorCode?: EngineAPIError;
  /** Fields that the header must have, before any modifier. */
  readonly headerVerify?: HeaderSpec;
  /** Fields to overwrite after execution. */
  readonly rlpModifier?: HeaderSpec;
  /** Lists to leave out of the body after execution, such as `"withdrawals"`. */
  readonly omitFromBody?: readonly string[];
  /** Replaces the block's requests. Unless the block has an `exception`, they must equal those of execution. */
  readonly requests?: RequestsSpec;
  /** Flags that an EIP adds to the answer to a valid payload, such as `inclusionListSatisfied`. */
  readonly expectedPayloadStatus?: Readonly<Record<string, boolean>>;
  readonly expectedPostState?: PostSpec;
  readonly expectedBlockAccessList?: BlockAccessListSpec;
  /** Gives the header the roots that follow from running the invalid last transaction, so that it is the only fault. */
  readonly executeInvalidTransaction?: boolean;
  /** Set by `withInvalidAccessLists`. */
  readonly invalidAccessListVariants?: boolean;
}

const OWN_KEYS = keysOf<Omit<BlockSpec, keyof EnvironmentSpec | keyof ParameterSpecs>>({
  txs: true,
  ommers: true,
  exception: true,
  engineApiErrorCode: true,
  headerVerify: true,
  rlpModifier: true,
  omitFromBody: true,
  requests: true,
  expectedPostState: true,
  expectedBlockAccessList: true,
  executeInvalidTransaction: true,
  invalidAccessListVariants: true,
  expectedPayloadStatus: true,
});

function blockKeys(): string[] {
  return [...OWN_KEYS, ...environmentKeys(), ...knownBlockFields().givenParameters.map(({ name }) => name)];
}

const BLOCK_INTERVAL = 12n;

/** The same valid block, after one invalid copy for each single fault that its access list can have. */
export function withInvalidAccessLists(block: BlockSpec): BlockSpec {
  return { ...block, invalidAccessListVariants: true };
}

export function parseErrorCode(value: unknown, field: string): number {
  if (!Object.values<unknown>(EngineAPIError).includes(value)) throw badValue(field, "a code of EngineAPIError", value);
  return value as number;
}

function parseFlags(value: unknown, field: string): Record<string, boolean> {
  const flags = Object.entries(parseObject(value, field));
  return Object.fromEntries(flags.map(([name, flag]) => [name, parseBoolean(flag, `${field}.${name}`)]));
}

function parseBodyField(value: unknown, field: string, fork: Fork): string {
  const names = fork.rules.body.map(({ name }) => name);
  if (typeof value === "string" && names.includes(value)) return value;
  throw badValue(field, `a list that ${fork} adds to the body (${names.join(", ") || "it adds none"})`, value);
}

function parseOmmer(value: unknown, field: string, fork: Fork): ResolvedOmmer {
  const overrides = headerPatchReader(fork)(value, field);
  return { number: parseUint64(overrides.number, `${field}.number`), overrides };
}

export function forkOf(fork: Fork, env: Pick<ResolvedEnvironment, "number" | "timestamp">): Fork {
  return fork.forkAt({ blockNumber: env.number, timestamp: env.timestamp });
}

/** The prices that an environment asks for, on a plain fork. */
export function pricesOf(fork: Fork, env: ResolvedEnvironment): Pick<TransactionContext, "baseFee" | "blobBaseFee"> {
  return {
    baseFee: fork.headerBaseFeeRequired() ? env.baseFeePerGas : undefined,
    blobBaseFee: env.excessBlobGas && fork.supportsBlobs() ? blobBaseFee(fork.rules, env.excessBlobGas) : undefined,
  };
}

/** A transaction among them is the block's own if it is the same object, and otherwise one that could come next. */
function parseParameters(
  spec: BlockSpec,
  field: string,
  txs: readonly ResolvedTransaction[],
  context: TransactionContext,
): Values | undefined {
  const { givenParameters } = blockFieldsOf(context.fork.rules);
  if (givenParameters.length === 0) return undefined;
  const encode = (tx: unknown, name: string) => {
    const resolved =
      txs[spec.txs?.indexOf(tx as TransactionSpec) ?? -1] ??
      context.nonces.attempt(false, (nonces) => resolveTransactions([tx], () => name, { ...context, nonces })[0]);
    return (resolved as ResolvedTransaction).bytes;
  };
  const values = givenParameters.map(({ name, shape }) => {
    const given = (spec as Record<string, unknown>)[name];
    return [
      name,
      given === undefined ? zeroOf(shape) : parseValue(shape, given, `${field}.${name}`, testSpelling({ encode })),
    ];
  });
  return Object.fromEntries(values);
}

/** Resolves the blocks of a chain in order. Each builds on the last valid one. */
export class BlockResolver {
  private parent: ResolvedEnvironment;
  private prices: ReturnType<typeof pricesOf>;

  constructor(
    private readonly chain: { readonly fork: Fork; readonly chainId: bigint; readonly nonces: Nonces },
    genesis: ResolvedEnvironment,
  ) {
    this.parent = genesis;
    this.prices = pricesOf(forkOf(chain.fork, genesis), genesis);
  }

  /** @param gas What the transactions share, where it is not the block's gas limit. */
  next(value: unknown, field: string, gas?: bigint): ResolvedBlock {
    checkSpec(value, blockKeys(), field);
    const spec = value as BlockSpec;
    const { env, fork, prices } = this.environment(spec, field);
    const stated = parseExceptions(spec.exception, `${field}.exception`);
    const txSpecs = parseList(spec.txs ?? [], `${field}.txs`, (tx) => tx as TransactionSpec | undefined);
    const isValid = stated.length === 0 && txSpecs.at(-1)?.error === undefined;
    const { chainId } = this.chain;
    const [txs, parameters] = this.chain.nonces.attempt(isValid, (nonces) => {
      const context = { fork, chainId, nonces, gas: gas ?? env.gasLimit, ...prices };
      const resolved = resolveTransactions(txSpecs, (index) => `${field}.txs[${index}]`, context);
      return [resolved, parseParameters(spec, field, resolved, context)] as const;
    });
    const misplaced = txs.findIndex((tx, index) => tx.error.length > 0 && index < txs.length - 1);
    if (misplaced >= 0) {
      throw new InputError(`${field}.txs[${misplaced}]: an invalid transaction must be the last of its block`);
    }
    const read = <T>(key: keyof BlockSpec, parse: (value: unknown, field: string) => T) =>
      ifGiven(spec[key], `${field}.${key}`, parse);
    const block: ResolvedBlock = {
      env,
      txs,
      exception: stated.length > 0 ? stated : (txs.at(-1)?.error ?? []),
      ommers: read("ommers", (list, name) => parseList(list, name, (ommer, at) => parseOmmer(ommer, at, fork))),
      parameters,
      expectedPayloadStatus: read("expectedPayloadStatus", parseFlags),
      engineApiErrorCode: read("engineApiErrorCode", parseErrorCode),
      headerVerify: read("headerVerify", headerPatchReader(fork)),
      rlpModifier: read("rlpModifier", headerPatchReader(fork)),
      omitFromBody: read("omitFromBody", (list, name) =>
        parseList(list, name, (part, at) => parseBodyField(part, at, fork)),
      ),
      requests: read("requests", parseRequests),
      expectedPostState: read("expectedPostState", parsePost),
      expectedBlockAccessList: read("expectedBlockAccessList", parseAccessListExpectation),
      executeInvalidTransaction: read("executeInvalidTransaction", parseBoolean),
      invalidAccessListVariants: read("invalidAccessListVariants", parseBoolean),
    };
    if (isValid) {
      const modified = block.rlpModifier;
      this.parent = {
        ...env,
        timestamp: modified?.timestamp ?? env.timestamp,
        gasLimit: modified?.gasLimit ?? env.gasLimit,
      };
      this.prices = prices;
    }
    return block;
  }

  private environment(spec: EnvironmentSpec, field: string) {
    const { parent } = this;
    let env = parseEnvironment(
      spec,
      field,
      {
        coinbase: DEFAULT_COINBASE,
        gasLimit: parent.gasLimit,
        number: parent.number + 1n,
        timestamp: parent.timestamp + BLOCK_INTERVAL,
        extraData: EMPTY_BYTES,
      },
      this.chain.fork,
    );
    const fork = forkOf(this.chain.fork, env);
    const stated = pricesOf(fork, env);
    let baseFee = stated.baseFee ?? this.prices.baseFee;
    if (fork.headerBaseFeeRequired() && !forkOf(this.chain.fork, parent).headerBaseFeeRequired()) {
      // The first block of EIP-1559 takes its parent's gas limit as its target.
      const { elasticityMultiplier, initialBaseFee } = fork.gasCosts();
      if (spec.gasLimit === undefined) env = { ...env, gasLimit: parent.gasLimit * BigInt(elasticityMultiplier) };
      baseFee ??= BigInt(initialBaseFee);
    }
    return { env, fork, prices: { baseFee, blobBaseFee: stated.blobBaseFee ?? this.prices.blobBaseFee } };
  }
}
