/** What the function of a benchmark returns, and the chain that it stands for. */
import type { Fork } from "../../forks/index.js";
import { Bytecode, codeToBytes, Op } from "../../lang/index.js";
import { badValue, InputError, parseBoolean, parseList } from "../../support/index.js";
import { parseQuantity, type Quantity } from "../../types/index.js";
import { BlockResolver, type BlockSpec } from "../spec/block.js";
import { Nonces } from "../spec/nonces.js";
import type { PostSpec } from "../spec/post.js";
import type { ResolvedBenchmark, ResolvedChainSpec } from "../spec/resolved.js";
import { type BlockchainTestSpec, resolveAccounts, resolveGenesis, type SpecContext } from "../spec/specs.js";
import { TRANSACTION_KEYS, type TransactionSpec } from "../spec/transaction.js";
import { checkSpec, ifGiven, keysOf } from "../spec/values.js";
import { SkippedCase } from "../test-case.js";
import type { CodeGenerator } from "./generators.js";
import type { BenchmarkSize } from "./sizes.js";

/** Give exactly one of `tx`, `blocks` and `codeGenerator`. */
export interface BenchmarkTestSpec {
  /** It gets the whole budget, and is repeated as the fork's cap on a transaction's gas demands. */
  readonly tx?: TransactionSpec;
  /** Taken as they are. The last one is measured. */
  readonly blocks?: readonly BlockSpec[];
  readonly codeGenerator?: CodeGenerator;
  /** Blocks before the workload, which are not measured. */
  readonly setupBlocks?: readonly BlockSpec[];
  /** One more setup block, after `setupBlocks`. */
  readonly setupTxs?: readonly TransactionSpec[];
  readonly genesisEnvironment?: BlockchainTestSpec["genesisEnvironment"];
  readonly post?: PostSpec;
  /** The opcode under test. The fill fails if the measured block does not run it. */
  readonly targetOpcode?: Bytecode;
  /** The default is the budget. */
  readonly expectedBenchmarkGasUsed?: Quantity;
  /** How far the gas used may be from the expected: gas, or a fraction such as 0.01. The default is 0. */
  readonly gasUsedTolerance?: Quantity;
  readonly skipGasUsedValidation?: boolean;
  /** Exceptional halts are the point of this workload, and no accident. */
  readonly allowHalts?: boolean;
}

const KEYS = keysOf<BenchmarkTestSpec>({
  tx: true,
  blocks: true,
  codeGenerator: true,
  setupBlocks: true,
  setupTxs: true,
  genesisEnvironment: true,
  post: true,
  targetOpcode: true,
  expectedBenchmarkGasUsed: true,
  gasUsedTolerance: true,
  skipGasUsedValidation: true,
  allowHalts: true,
});

const BLOCK_GAS_LIMIT = 10n ** 12n;

function checkOneWorkload(spec: BenchmarkTestSpec): void {
  const given = (["tx", "blocks", "codeGenerator"] as const).filter((key) => spec[key] !== undefined);
  if (given.length !== 1) {
    throw new InputError(
      `give exactly one of tx, blocks and codeGenerator; the spec has ${given.join(" and ") || "none"}`,
    );
  }
  if (spec.codeGenerator !== undefined && typeof spec.codeGenerator?.generate !== "function") {
    throw badValue("codeGenerator", "a generator, such as jumpLoop({ attackBlock })", spec.codeGenerator);
  }
}

/** All but the last get the cap. The last takes a little from the one before, if it could not be valid otherwise. */
function splitGas(total: bigint, tx: TransactionSpec, fork: Fork): bigint[] {
  const cap = BigInt(fork.transactionGasLimitCap() ?? total);
  if (total <= cap) return [total];
  const limits = Array.from({ length: Number(total / cap) }, () => cap);
  const rest = total % cap;
  if (rest === 0n) return limits;
  const least = fork.transactionIntrinsicCostCalculator()({
    calldata: codeToBytes(tx.data ?? [], "tx.data"),
    contractCreation: tx.to === null,
    accessList: tx.accessList,
    authorizationCount: tx.authorizationList?.length ?? Number(tx.type === 4),
    sendsValue: tx.value !== undefined,
  });
  const borrowed = rest < least ? BigInt(least) - rest : 0n;
  return [...limits.with(-1, cap - borrowed), rest + borrowed];
}

function splitTransaction(tx: TransactionSpec, budget: bigint, fork: Fork): TransactionSpec[] {
  const nonce = ifGiven(tx.nonce, "tx.nonce", parseQuantity);
  return splitGas(ifGiven(tx.gasLimit, "tx.gasLimit", parseQuantity) ?? budget, tx, fork).map((gasLimit, index) => ({
    ...tx,
    gasLimit,
    nonce: nonce === undefined ? undefined : nonce + BigInt(index),
  }));
}

function workloadBlocks(
  spec: BenchmarkTestSpec,
  { pre, fork: chainFork }: SpecContext,
  size: BenchmarkSize,
): BlockSpec[] {
  const fork = chainFork.transitionsTo();
  const { codeGenerator: generator, blocks } = spec;
  const funded = (tx: TransactionSpec | undefined): TransactionSpec => {
    checkSpec(tx, TRANSACTION_KEYS, generator ? "the generator's transaction" : "tx");
    return tx?.sender || tx?.secretKey ? tx : { ...tx, sender: pre.fundEoa() };
  };
  if (size.opcodeCount !== undefined) {
    if (!generator?.generateCounted) throw new SkippedCase("the benchmark has no generator that can count");
    return [{ txs: [funded(generator.generateCounted({ pre, fork }, size.opcodeCount))] }];
  }
  if (blocks === undefined) {
    return [
      { txs: splitTransaction(funded(generator?.generate({ pre, fork }) ?? spec.tx), BigInt(size.budget), fork) },
    ];
  }
  if (!Array.isArray(blocks) || blocks.length === 0) throw badValue("blocks", "at least one block", blocks);
  return blocks;
}

function expectedGasUsed(spec: BenchmarkTestSpec, budget: bigint): ResolvedBenchmark["expectedGasUsed"] {
  if (ifGiven(spec.skipGasUsedValidation, "skipGasUsedValidation", parseBoolean)) return undefined;
  const expected = ifGiven(spec.expectedBenchmarkGasUsed, "expectedBenchmarkGasUsed", parseQuantity) ?? budget;
  const { gasUsedTolerance: given = 0 } = spec;
  const isFraction = typeof given === "number" && given > 0 && given < 1;
  const tolerance = parseQuantity(isFraction ? Math.floor(given * Number(expected)) : given, "gasUsedTolerance");
  return { least: expected - tolerance, most: expected + tolerance };
}

function parseTarget(value: unknown, fork: Fork): string {
  if (!(value instanceof Bytecode) || !("byte" in value))
    throw badValue("targetOpcode", "an opcode, such as Op.ADD", value);
  if (value === Op.INVALID) return "INVALID";
  const opcode = fork.rules.opcodes.get(value.byte as number);
  if (!opcode) throw new InputError(`targetOpcode: ${fork} has no ${value}`);
  return opcode.name;
}

export function resolveBenchmarkSpec(
  spec: BenchmarkTestSpec,
  context: SpecContext,
  size: BenchmarkSize,
): ResolvedChainSpec {
  checkSpec(spec, KEYS, "the spec");
  checkOneWorkload(spec);
  const genesis = resolveGenesis(spec.genesisEnvironment, context.blockGasLimit ?? BLOCK_GAS_LIMIT, context.fork);
  const isCounted = size.opcodeCount !== undefined;
  const budget = isCounted ? genesis.gasLimit : BigInt(size.budget);
  if (budget > genesis.gasLimit) {
    throw new InputError(`the budget of ${budget} gas is above the block gas limit of ${genesis.gasLimit}`);
  }
  const workload = workloadBlocks(spec, context, size);
  const resolver = new BlockResolver({ ...context, nonces: new Nonces(context.pre.accounts) }, genesis);
  const blocks = [
    ...parseList(spec.setupBlocks ?? [], "setupBlocks", (block, field) => resolver.next(block, field)),
    ...(spec.setupTxs ? [resolver.next({ txs: spec.setupTxs }, "setupTxs")] : []),
    ...workload.map((block, index) =>
      resolver.next(
        block,
        spec.blocks ? `blocks[${index}]` : "workload",
        block === workload.at(-1) ? budget : undefined,
      ),
    ),
  ];
  if (blocks.at(-1)?.exception.length) throw new InputError("the measured block must be valid");
  const benchmark: ResolvedBenchmark = {
    budget,
    expectedGasUsed: isCounted ? undefined : expectedGasUsed(spec, budget),
    targetOpcode: ifGiven(spec.targetOpcode, "targetOpcode", (value) =>
      parseTarget(value, context.fork.transitionsTo()),
    ),
    reachedOpcode: spec.codeGenerator?.reachedOpcode,
    opcodeCount: size.opcodeCount,
    allowHalts: ifGiven(spec.allowHalts, "allowHalts", parseBoolean) ?? false,
  };
  return { kind: "blockchain", genesis, blocks, benchmark, ...resolveAccounts(context, spec.post) };
}
