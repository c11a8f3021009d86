import type { Fork, Rules } from "../../forks/index.js";
import {
  type Alloc,
  type Block,
  decodeBlock,
  BlockException as Fault,
  type Hash,
  type Header,
  headerHash,
  Rejection,
  ZERO_HASH,
} from "../../types/index.js";
import type { BlockEnvironment, Tracer } from "../evm/context.js";
import { reject } from "../reject.js";
import { type TransitionResult, transition } from "./transition.js";
import { validateBody, validateHeader, validateOutcome } from "./validate.js";

/** A valid block, with the state after it. */
export interface ChainLink {
  readonly header: Header;
  readonly ommers: readonly Header[];
  readonly alloc: Alloc;
  readonly parent?: ChainLink;
  readonly totalDifficulty: bigint;
}

/** The environment that a block's header and body give, with the hashes of `parent` and its ancestors. */
export function environmentOf(
  rules: Rules,
  block: Omit<Block, "transactions">,
  parent: Pick<ChainLink, "header" | "parent">,
): BlockEnvironment {
  const { header, ommers, withdrawals } = block;
  const hashes: Hash[] = [];
  let next: typeof parent | undefined = parent;
  return {
    coinbase: header.coinbase,
    number: header.number,
    timestamp: header.timestamp,
    gasLimit: header.gasLimit,
    difficulty: header.difficulty,
    prevRandao: rules.prevRandao ? header.mixHash : undefined,
    baseFee: header.baseFeePerGas,
    excessBlobGas: header.excessBlobGas,
    slotNumber: header.slotNumber,
    parentBeaconBlockRoot: header.parentBeaconBlockRoot,
    withdrawals,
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

  private forkAt({ number, timestamp }: Pick<Header, "number" | "timestamp">): Fork {
    return this.network.forkAt({ blockNumber: number, timestamp });
  }

  /** Throws a `Rejection` for an invalid block, and then leaves the chain as it was. */
  import(rlp: Uint8Array, tracer?: Tracer): TransitionResult {
    const block = decodeBlock(rlp, (at) => this.forkAt(at).rules.headerFields);
    const { header, ommers } = block;
    const fork = this.forkAt(header);
    const { rules } = fork;
    if (rlp.length > rules.limits.blockSize) {
      reject(
        rules,
        Fault.RLP_BLOCK_LIMIT_EXCEEDED,
        `the block has ${rlp.length} bytes, at most ${rules.limits.blockSize}`,
      );
    }
    const parent = this.links.get(header.parentHash);
    if (!parent) {
      const alsoKnownAs = header.parentHash === ZERO_HASH ? [Fault.UNKNOWN_PARENT_ZERO] : [];
      throw new Rejection(Fault.UNKNOWN_PARENT, `no block has the hash ${header.parentHash}`, alsoKnownAs);
    }
    validateHeader(rules, header, parent.header);
    validateBody(rules, block);
    if (!rules.proofOfStake) this.validateOmmers(rules, block, parent);

    const env = environmentOf(rules, block, parent);
    const result = transition({
      fork,
      chainId: this.chainId,
      alloc: parent.alloc,
      env,
      txs: block.transactions,
      mode: "block",
      tracer,
    });
    validateOutcome(rules, header, result);

    const link = {
      header,
      ommers,
      alloc: result.alloc,
      parent,
      totalDifficulty: parent.totalDifficulty + header.difficulty,
    };
    this.links.set(headerHash(header), link);
    if (rules.proofOfStake || link.totalDifficulty > this.head.totalDifficulty) this.head = link;
    return result;
  }

  private validateOmmers(rules: Rules, { header, ommers }: Block, parent: ChainLink): void {
    if (ommers.length > rules.limits.ommers)
      reject(rules, Fault.TOO_MANY_UNCLES, `the block has ${ommers.length} ommers`);
    const ancestors = new Map<Hash, Header>();
    const included = new Set<Hash>();
    for (
      let link: ChainLink | undefined = parent;
      link && ancestors.size <= rules.limits.ommerDepth;
      link = link.parent
    ) {
      ancestors.set(headerHash(link.header), link.header);
      for (const ommer of link.ommers) included.add(headerHash(ommer));
    }
    for (const ommer of ommers) {
      const hash = headerHash(ommer);
      if (included.has(hash)) reject(rules, Fault.UNCLE_IN_CHAIN, `the ommer ${hash} is included twice`);
      included.add(hash);
      if (ancestors.has(hash))
        reject(rules, Fault.UNCLE_IS_ANCESTOR, `the ommer ${hash} is an ancestor`, Fault.UNCLE_IN_CHAIN);
      if (ommer.parentHash === header.parentHash)
        reject(rules, Fault.UNCLE_IS_BROTHER, `the ommer ${hash} has the block's parent`);
      const ommerParent = ancestors.get(ommer.parentHash);
      if (!ommerParent) {
        const exception = this.links.has(ommer.parentHash) ? Fault.UNCLE_PARENT_INCORRECT : Fault.UNCLE_UNKNOWN_PARENT;
        throw new Rejection(exception, `the parent of the ommer ${hash} is not a recent ancestor`);
      }
      validateHeader(this.forkAt(ommer).rules, ommer, ommerParent);
    }
  }
}
