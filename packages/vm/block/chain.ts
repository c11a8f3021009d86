import { blockFieldsOf, type Fork } from "../../forks/index.js";
import {
  type Alloc,
  type Block,
  decodeBlock,
  BlockException as Fault,
  type Hash,
  type Header,
  headerHash,
  pickFields,
  Rejection,
  type Values,
  ZERO_HASH,
} from "../../types/index.js";
import type { BlockEnvironment, Tracer } from "../evm/context.js";
import { type TransitionResult, transition } from "./transition.js";
import { type Ancestry, forkOfBlock, validateBlock, validateOutcome } from "./validate.js";

/** A valid block, with the state after it. */
interface ChainLink extends Ancestry {
  readonly alloc: Alloc;
  readonly totalDifficulty: bigint;
}

/** The environment that a block's header and body give, with the hashes of `parent` and its ancestors. */
export function environmentOf(network: Fork, block: Omit<Block, "transactions">, parent: Ancestry): BlockEnvironment {
  const { header, ommers, body } = block;
  const { rules } = forkOfBlock(network, header);
  const hashes: Hash[] = [];
  let next: Ancestry | undefined = parent;
  return {
    coinbase: header.coinbase,
    number: header.number,
    timestamp: header.timestamp,
    gasLimit: header.gasLimit,
    difficulty: header.difficulty,
    prevRandao: rules.prevRandao ? header.mixHash : undefined,
    baseFee: header.baseFeePerGas,
    ...pickFields(header, blockFieldsOf(rules).inputs),
    ...body,
    parentRules: forkOfBlock(network, parent.header).rules,
    ommers,
    blockHash(number) {
      const age = Number(header.number - 1n - number);
      for (; next && hashes.length <= age; next = next.parent) hashes.push(headerHash(next.header));
      return hashes[age];
    },
  };
}

/** Imports blocks as a client does, but with no check of the proof of work. */
export class Chain {
  head: ChainLink;
  private readonly links = new Map<Hash, ChainLink>();

  /** @param network A fork or a transition. */
  constructor(
    private readonly network: Fork,
    private readonly chainId: bigint,
    genesis: Header,
    alloc: Alloc,
  ) {
    this.head = { header: genesis, ommers: [], alloc, totalDifficulty: genesis.difficulty };
    this.links.set(headerHash(genesis), this.head);
  }

  /**
   * Throws a `Rejection` for an invalid block, and then leaves the chain as it was.
   * @param parameters What came beside the block's payload.
   */
  import(
    rlp: Uint8Array,
    tracer?: Tracer,
    parameters?: Values,
  ): TransitionResult & { readonly block: Block; readonly parent: Header } {
    const block = decodeBlock(rlp, (at) => forkOfBlock(this.network, at).rules);
    const { header, ommers } = block;
    const fork = forkOfBlock(this.network, header);
    const { rules } = fork;
    const parent = this.links.get(header.parentHash);
    if (!parent) {
      const alsoKnownAs = header.parentHash === ZERO_HASH ? [Fault.UNKNOWN_PARENT_ZERO] : [];
      throw new Rejection(Fault.UNKNOWN_PARENT, `no block has the hash ${header.parentHash}`, alsoKnownAs);
    }
    validateBlock(this.network, block, rlp.length, parent);

    const env = Object.assign(environmentOf(this.network, block, parent), parameters);
    const result = transition({
      fork,
      chainId: this.chainId,
      alloc: parent.alloc,
      env,
      txs: block.transactions,
      mode: "block",
      tracer,
    });
    validateOutcome(rules, block, parent.header, result);

    const link = {
      header,
      ommers,
      alloc: result.alloc,
      parent,
      totalDifficulty: parent.totalDifficulty + header.difficulty,
    };
    this.links.set(headerHash(header), link);
    if (rules.proofOfStake || link.totalDifficulty > this.head.totalDifficulty) this.head = link;
    return Object.assign(result, { block, parent: parent.header });
  }
}
