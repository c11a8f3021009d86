/** Builds a test's blocks one on another, and proves each valid or invalid as the test says. */

import { InputError, inContext } from "../../support/index.js";
import {
  type Alloc,
  catchRejection,
  completeFields,
  type Hash,
  type Header,
  Rejection,
  stateRoot,
} from "../../types/index.js";
import { type Ancestry, Chain, environmentOf, validateBlock, validateOutcome } from "../../vm/index.js";
import { Measurement } from "../benchmark/measurement.js";
import { type FailureContext, failOn } from "../explain/failure.js";
import { forkOf } from "../spec/block.js";
import { patchHeader } from "../spec/header-patch.js";
import type { ResolvedBlock, ResolvedChainSpec, ResolvedOmmer } from "../spec/resolved.js";
import type { FillOptions } from "../test-case.js";
import type { BuiltBlock, BuiltChain } from "./built-block.js";
import { type Executed, execute, withoutCheck } from "./execution.js";
import { rejectionMismatches, stateMismatches } from "./expectations.js";
import { openHeader } from "./headers.js";
import { blockMismatches, closeHeader, invalidAccessListVariants, sealBlock } from "./seal-block.js";

const EXPLAINED_BLOCKS = 4;

/** The test's accounts, and the system contracts whose addresses it has not taken. */
export function genesisAlloc({ fork, pre, placed }: ResolvedChainSpec): Alloc {
  return new Map([...[...fork.systemAlloc()].filter(([address]) => !placed.has(address)), ...pre]);
}

// The cases of a pre-allocation group share one large state.
const genesisRoots = new WeakMap<Alloc, Hash>();

class ChainBuilder {
  private readonly genesis: Header;
  private readonly blocks: BuiltBlock[] = [];
  private head: Ancestry;
  private alloc: Alloc;
  /** The last executions of valid blocks, which explain a wrong state. */
  private history: FailureContext["executions"] = [];
  private client: Chain | undefined;
  /** Valid blocks that `client` has not seen yet. */
  private readonly unimported: BuiltBlock[] = [];
  private metadata: Record<string, unknown> = {};

  constructor(
    private readonly spec: ResolvedChainSpec,
    private readonly pre: Alloc,
    private readonly options: FillOptions,
  ) {
    if (!genesisRoots.has(pre)) genesisRoots.set(pre, stateRoot(pre));
    const open = openHeader(forkOf(spec.fork, spec.genesis), spec.genesis);
    this.genesis = { ...open, stateRoot: genesisRoots.get(pre) as Hash };
    this.head = { header: this.genesis, ommers: [] };
    this.alloc = pre;
  }

  build(): BuiltChain {
    const { spec } = this;
    for (const [index, block] of spec.blocks.entries()) inContext(`blocks[${index}]`, () => this.add(block, index));
    failOn(stateMismatches(spec.post, this.alloc, spec.labels), { executions: this.history, labels: spec.labels });
    const faults = this.blocks.flatMap(({ fault }, index) => (fault ? [[index, fault]] : []));
    if (faults.length > 0) this.metadata.block_faults = Object.fromEntries(faults);
    const { pre, genesis, blocks, metadata } = this;
    return { pre, genesis, blocks, head: this.head.header, post: this.alloc, metadata };
  }

  private add(block: ResolvedBlock, index: number): void {
    const { spec, options } = this;
    const isValid = block.exception.length === 0;
    const fork = forkOf(spec.fork, block.env);
    const open = openHeader(fork, block.env, this.head.header);
    const ommers = (block.ommers ?? []).map((ommer, position) => this.ommerHeader(ommer, position));
    const body = completeFields(block.env, fork.rules.body);
    const paidOmmers = fork.rules.proofOfStake ? [] : ommers;
    const env = environmentOf(spec.fork, { header: open, ommers: paidOmmers, body }, this.head);
    Object.assign(env, block.parameters);

    const watcher = options.tracer?.({ mode: "block", blockIndex: index });
    const isMeasured = index === spec.blocks.length - 1;
    const measurement =
      spec.benchmark && isMeasured ? new Measurement(spec.benchmark, options.opcodeCounts) : undefined;
    const tracer = watcher ?? measurement?.tracer;
    const input = { fork, chainId: spec.chainId, alloc: this.alloc, env, mode: "block", tracer } as const;
    const strict = execute(options.tool, input, block.txs, (position) => `txs[${position}]`);
    const context = { executions: [strict.input], labels: spec.labels };
    failOn(strict.mismatches, context);
    const executed = block.executeInvalidTransaction ? withoutCheck(strict, block.txs) : strict;
    const neighbours = { parent: this.head.header, ommers };
    const header = closeHeader(open, block, neighbours, executed);
    failOn(blockMismatches(block, header, executed), context);
    const built = sealBlock(block, header, neighbours, executed);

    if (block.invalidAccessListVariants) {
      if (!isValid) throw new InputError("withInvalidAccessLists takes a valid block");
      for (const variant of invalidAccessListVariants(built)) {
        failOn(rejectionMismatches(variant.exception, this.import(variant)), context);
        this.blocks.push(variant);
      }
    }
    const isPlain = isValid && built.header === header && Object.keys(built.body).length === fork.rules.body.length;
    failOn(
      rejectionMismatches(block.exception, isPlain ? this.validate(built, executed) : this.import(built)),
      context,
    );
    if (measurement) {
      failOn(measurement.mismatches(executed), context);
      this.metadata = measurement.metadata(this.blocks.length);
    }
    this.blocks.push(built);
    if (isValid) {
      this.head = { header: built.header, ommers, parent: this.head };
      this.alloc = executed.result.alloc;
      if (block.txs.length > 0) this.history = [...this.history.slice(1 - EXPLAINED_BLOCKS), executed.input];
    }
    if (block.expectedPostState) failOn(stateMismatches(block.expectedPostState, this.alloc, spec.labels), context);
  }

  /** An empty sibling of the chain's block of that number. Its extra data sets it apart. */
  private ommerHeader({ number, overrides }: ResolvedOmmer, position: number): Header {
    let parent: Ancestry | undefined = this.head;
    while (parent && parent.header.number !== number - 1n) parent = parent.parent;
    if (!parent)
      throw new InputError(`ommers[${position}].number: the chain has no block ${number - 1n} for its parent`);
    const { coinbase, gasLimit, timestamp } = parent.header;
    const env = {
      coinbase,
      gasLimit,
      number,
      timestamp: overrides.timestamp ?? timestamp + 1n,
      extraData: Uint8Array.of(Number(BigInt.asUintN(8, this.head.header.number)), position),
    };
    return patchHeader(openHeader(forkOf(this.spec.fork, env), env, parent.header), overrides);
  }

  /** The checks that are left for a block that is just as execution made it. They need no second execution. */
  private validate(block: BuiltBlock, { result }: Executed): Rejection | undefined {
    this.unimported.push(block);
    const whole = { ...block, transactions: block.txs.map((tx) => tx.signed) };
    const rejection = catchRejection(() => {
      validateBlock(this.spec.fork, whole, block.rlp.length, this.head);
      validateOutcome(block.fork.rules, whole, this.head.header, result);
    });
    return rejection instanceof Rejection ? rejection : undefined;
  }

  /** What the built-in VM, as a client that has the chain so far, says to a block. */
  private import(block: BuiltBlock): Rejection | undefined {
    this.client ??= new Chain(this.spec.fork, this.spec.chainId, this.genesis, this.pre);
    const { client } = this;
    const attempt = ({ rlp, parameters }: BuiltBlock) => {
      const outcome = catchRejection(() => client.import(rlp, undefined, parameters));
      return outcome instanceof Rejection ? outcome : undefined;
    };
    for (const earlier of this.unimported.splice(0)) {
      const rejection = attempt(earlier);
      if (rejection) {
        throw new InputError(
          `the built-in VM rejects block ${earlier.header.number}, which the tool made: ${rejection.message}`,
        );
      }
    }
    return attempt(block);
  }
}

/** Throws when an expectation fails. */
export function buildChain(spec: ResolvedChainSpec, pre: Alloc, options: FillOptions): BuiltChain {
  return new ChainBuilder(spec, pre, options).build();
}
