/** What the functions of state, blockchain and transaction tests return, and how each is resolved. */
import type { Fork } from "../../forks/index.js";
import { badValue, InputError, parseList } from "../../support/index.js";
import { encodeTransaction, equalBytes, type Hex, parseBytes, parseHash, ZERO_ADDRESS } from "../../types/index.js";
import { type BlockAccessListSpec, parseAccessListExpectation } from "./access-list-expectation.js";
import { BlockResolver, type BlockSpec, type EngineAPIError, forkOf, parseErrorCode, pricesOf } from "./block.js";
import {
  DEFAULT_COINBASE,
  DEFAULT_EXTRA_DATA,
  DEFAULT_GAS_LIMIT,
  type EnvironmentSpec,
  environmentKeys,
  headerKeys,
  parseEnvironment,
} from "./environment.js";
import { type HeaderSpec, headerPatchReader } from "./header-patch.js";
import { Nonces } from "./nonces.js";
import { type PostSpec, parsePost } from "./post.js";
import type { PreState } from "./pre.js";
import { resolveTransactions } from "./resolve-transaction.js";
import type {
  ResolvedChainSpec,
  ResolvedEnvironment,
  ResolvedStateSpec,
  ResolvedTransaction,
  ResolvedTransactionSpec,
} from "./resolved.js";
import type { SerializableTransaction, TransactionSpec } from "./transaction.js";
import { checkSpec, type ExpectedException, ifGiven, keysOf, parseExceptions } from "./values.js";

export interface StateTestSpec {
  readonly env?: EnvironmentSpec;
  readonly tx: TransactionSpec;
  readonly post?: PostSpec;
  /** The root that another implementation gave for the transaction alone, outside a block. */
  readonly expectedStateRoot?: Hex;
  /** The rest is for the block that is derived from the test. The default exception is the transaction's `error`. */
  readonly blockException?: ExpectedException;
  readonly engineApiErrorCode?: EngineAPIError;
  readonly blockchainTestHeaderVerify?: HeaderSpec;
  readonly blockchainTestRlpModifier?: HeaderSpec;
  readonly expectedBlockAccessList?: BlockAccessListSpec;
}

export interface BlockchainTestSpec {
  readonly genesisEnvironment?: Omit<EnvironmentSpec, "number" | "withdrawals">;
  readonly blocks: readonly BlockSpec[];
  readonly post?: PostSpec;
}

export interface TransactionTestSpec {
  /** A transaction, any bytes, or an object that serializes itself, such as one of @ethereumjs/tx. */
  readonly tx: TransactionSpec | Hex | Uint8Array | SerializableTransaction;
  /** The default is the transaction's own `error`. */
  readonly error?: ExpectedException;
}

/** The case that a spec was written for. */
export interface SpecContext {
  readonly fork: Fork;
  readonly chainId: bigint;
  readonly blockGasLimit?: bigint;
  readonly pre: PreState;
  readonly groupSalt?: string;
}

const STATE_KEYS = keysOf<StateTestSpec>({
  env: true,
  tx: true,
  post: true,
  expectedStateRoot: true,
  blockException: true,
  engineApiErrorCode: true,
  blockchainTestHeaderVerify: true,
  blockchainTestRlpModifier: true,
  expectedBlockAccessList: true,
});

/** The part that every spec with a state has. Call it last: resolving a benchmark adds accounts. */
export function resolveAccounts({ fork, chainId, pre, groupSalt }: SpecContext, post: PostSpec | undefined) {
  const { accounts, keys, labels, placed } = pre;
  const stubs = new Set(pre.stubs.values());
  return { fork, chainId, groupSalt, pre: accounts, keys, labels, placed, stubs, post: parsePost(post ?? {}, "post") };
}

export function resolveGenesis(
  spec: EnvironmentSpec | undefined = {},
  gasLimit: bigint,
  network: Fork,
): ResolvedEnvironment {
  checkSpec(
    spec,
    headerKeys().filter((key) => key !== "number"),
    "genesisEnvironment",
  );
  const defaults = { coinbase: ZERO_ADDRESS, gasLimit, number: 0n, timestamp: 0n, extraData: DEFAULT_EXTRA_DATA };
  return parseEnvironment(spec, "genesisEnvironment", defaults, network);
}

function resolveLoneTransaction(tx: unknown, env: ResolvedEnvironment, context: SpecContext): ResolvedTransaction {
  const fork = forkOf(context.fork, env);
  const nonces = new Nonces(context.pre.accounts);
  const inBlock = { fork, chainId: context.chainId, nonces, gas: env.gasLimit, ...pricesOf(fork, env) };
  return resolveTransactions([tx], () => "tx", inBlock)[0] as ResolvedTransaction;
}

function resolveStateEnvironment(spec: EnvironmentSpec | undefined = {}, context: SpecContext): ResolvedEnvironment {
  checkSpec(spec, environmentKeys(), "env");
  return parseEnvironment(
    spec,
    "env",
    {
      coinbase: DEFAULT_COINBASE,
      gasLimit: context.blockGasLimit ?? DEFAULT_GAS_LIMIT,
      number: 1n,
      timestamp: 1000n,
      extraData: DEFAULT_EXTRA_DATA,
    },
    context.fork,
  );
}

export function resolveStateSpec(spec: StateTestSpec, context: SpecContext): ResolvedStateSpec {
  checkSpec(spec, STATE_KEYS, "the spec");
  const env = resolveStateEnvironment(spec.env, context);
  const tx = resolveLoneTransaction(spec.tx, env, context);
  if (!equalBytes(tx.bytes, encodeTransaction(tx.signed))) {
    throw new InputError(
      "tx: a state fixture lists the fields of a transaction, so it cannot hold a corrupted encoding; " +
        "write a blockchainTest or a transactionTest",
    );
  }
  const read = <T>(key: keyof StateTestSpec, parse: (value: unknown, field: string) => T) =>
    ifGiven(spec[key], key, parse);
  const parsePatch = headerPatchReader(forkOf(context.fork, env));
  const block = {
    exception: read("blockException", parseExceptions) ?? tx.error,
    engineApiErrorCode: read("engineApiErrorCode", parseErrorCode),
    headerVerify: read("blockchainTestHeaderVerify", parsePatch),
    rlpModifier: read("blockchainTestRlpModifier", parsePatch),
    expectedBlockAccessList: read("expectedBlockAccessList", parseAccessListExpectation),
  };
  const expectedStateRoot = read("expectedStateRoot", parseHash);
  return { kind: "state", env, tx, expectedStateRoot, block, ...resolveAccounts(context, spec.post) };
}

export function resolveBlockchainSpec(spec: BlockchainTestSpec, context: SpecContext): ResolvedChainSpec {
  checkSpec(spec, ["genesisEnvironment", "blocks", "post"], "the spec");
  const genesis = resolveGenesis(spec.genesisEnvironment, context.blockGasLimit ?? DEFAULT_GAS_LIMIT, context.fork);
  const resolver = new BlockResolver({ ...context, nonces: new Nonces(context.pre.accounts) }, genesis);
  const blocks = parseList(spec.blocks, "blocks", (block, field) => resolver.next(block, field));
  if (blocks.length === 0) throw badValue("blocks", "at least one block", spec.blocks);
  return { kind: "blockchain", genesis, blocks, ...resolveAccounts(context, spec.post) };
}

export function resolveTransactionSpec(spec: TransactionTestSpec, context: SpecContext): ResolvedTransactionSpec {
  checkSpec(spec, ["tx", "error"], "the spec");
  const common = { kind: "transaction", fork: context.fork, chainId: context.chainId } as const;
  const error = ifGiven(spec.error, "error", parseExceptions);
  const tx = typeof spec.tx === "object" && spec.tx !== null && "serialize" in spec.tx ? spec.tx.serialize() : spec.tx;
  if (typeof tx === "string" || tx instanceof Uint8Array) {
    return { ...common, bytes: parseBytes(tx, "tx"), error: error ?? [] };
  }
  const resolved = resolveLoneTransaction(tx, resolveStateEnvironment({}, context), context);
  if (resolved.expectedReceipt || resolved.expectedOutput) {
    throw new InputError("tx: a transaction test executes nothing, so there is no receipt and no output to compare");
  }
  if (error && resolved.error.length > 0) throw new InputError("give error or tx.error, not both");
  return { ...common, bytes: resolved.bytes, error: error ?? resolved.error };
}
