/** The chain on which a state test's transaction meets the same environment. */
import { emptyHeaderFields, type Fork, nextBaseFee, nextExcessBlobGas } from "../../forks/index.js";
import { InputError } from "../../support/index.js";
import { EMPTY_BYTES, ZERO_ADDRESS } from "../../types/index.js";
import { forkOf } from "../spec/block.js";
import { DEFAULT_EXTRA_DATA } from "../spec/environment.js";
import type { ExpectedState, ResolvedChainSpec, ResolvedEnvironment, ResolvedStateSpec } from "../spec/resolved.js";
import { minedAncestors } from "./ancestor-difficulty.js";

/** Clients start from block 0 only, so each block before the test's is a real, empty one. */
const MAX_BLOCK_NUMBER = 1024n;

class Underivable extends InputError {
  constructor(cause: string) {
    super(`no chain leads to this environment: ${cause}. Mark the test stateTestOnly()`);
  }
}

/** A parent's value from which `next` gives `wanted`. */
function invert(name: string, wanted: bigint, guess: bigint, next: (parent: bigint) => bigint): bigint {
  let parent = guess;
  for (let attempt = 0; attempt < 64 && parent >= 0n; attempt++) {
    const error = wanted - next(parent);
    if (error === 0n) return parent;
    parent += error;
  }
  throw new Underivable(`no empty block is followed by one whose ${name} is ${wanted}`);
}

/** The empty block before `child`, with the values from which those that the test asked for follow. */
function parentOf(child: ResolvedEnvironment, chainFork: Fork): ResolvedEnvironment {
  const number = child.number - 1n;
  const parent = {
    coinbase: ZERO_ADDRESS,
    gasLimit: child.gasLimit,
    number,
    timestamp: number,
    extraData: EMPTY_BYTES,
  };
  const fork = forkOf(chainFork, child);
  const { rules } = fork;
  const { baseFeePerGas: fee, excessBlobGas: excess } = child;
  const baseFeePerGas =
    fee === undefined || !fork.headerBaseFeeRequired()
      ? undefined
      : invert("baseFeePerGas", fee, (8n * fee) / 7n, (baseFeePerGas) =>
          nextBaseFee(rules, { baseFeePerGas, gasLimit: parent.gasLimit, gasUsed: 0n }),
        );
  const blobTarget = BigInt(fork.targetBlobsPerBlock() * fork.blobGasPerBlob());
  return {
    ...parent,
    baseFeePerGas,
    excessBlobGas:
      !excess || !fork.supportsBlobs()
        ? undefined
        : invert("excessBlobGas", excess, excess + blobTarget, (excessBlobGas) =>
            nextExcessBlobGas(rules, {
              excessBlobGas,
              baseFeePerGas: baseFeePerGas ?? emptyHeaderFields(rules).baseFeePerGas,
            }),
          ),
  };
}

/** The test's `post` as the chain must end: a valid block pays its reward, and an invalid one leaves no trace. */
function derivedPost({ fork, env, tx, block, post }: ResolvedStateSpec): ExpectedState {
  if (block.exception.length > 0) return tx.error.length > 0 ? post : new Map();
  const reward = forkOf(fork, env).blockReward();
  const expected = post.get(env.coinbase);
  const balance = expected === null ? 0n : expected?.balance;
  if (reward === 0n || balance === undefined) return post;
  return new Map(post).set(env.coinbase, { ...expected, balance: balance + reward });
}

/** The environments of the blocks before the test's, from genesis on. */
function ancestorsOf(env: ResolvedEnvironment, fork: Fork): ResolvedEnvironment[] {
  if (env.number === 0n) throw new Underivable("block 0 holds no transactions");
  if (env.number > MAX_BLOCK_NUMBER) throw new Underivable(`the block number is above ${MAX_BLOCK_NUMBER}`);
  if (env.timestamp < env.number) throw new Underivable("the timestamp is below the block number");
  const ancestors: ResolvedEnvironment[] = [];
  for (let child = env; child.number > 0n; ancestors.push(child)) child = parentOf(child, fork);
  ancestors.reverse();
  const { number, timestamp, difficulty } = env;
  if (difficulty === undefined || forkOf(fork, env).rules.proofOfStake) return ancestors;
  const mined = minedAncestors({ number, timestamp, difficulty }, fork);
  if (!mined) throw new Underivable(`no empty blocks were found that lead to the difficulty ${difficulty} in time`);
  return ancestors.map((ancestor, index) => ({ ...ancestor, ...mined[index] }));
}

export function hasDerivedChain(env: ResolvedEnvironment, fork: Fork): boolean {
  try {
    ancestorsOf(env, fork);
    return true;
  } catch (error) {
    if (error instanceof Underivable) return false;
    throw error;
  }
}

export function deriveChain(spec: ResolvedStateSpec): ResolvedChainSpec {
  const { env, tx, block, ...common } = spec;
  const [genesis, ...between] = ancestorsOf(env, spec.fork);
  return {
    ...common,
    kind: "blockchain",
    post: derivedPost(spec),
    genesis: { ...(genesis as ResolvedEnvironment), extraData: DEFAULT_EXTRA_DATA },
    blocks: [...between.map((env) => ({ env, txs: [], exception: [] })), { ...block, env, txs: [tx] }],
  };
}
