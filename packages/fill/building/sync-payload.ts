import type { NewPayloadJson } from "../../fixtures/index.js";
import { InputError, inContext } from "../../support/index.js";
import { BlockResolver } from "../spec/block.js";
import { Nonces } from "../spec/nonces.js";
import type { ResolvedChainSpec } from "../spec/resolved.js";
import type { FillOptions } from "../test-case.js";
import { buildChain } from "./build-chain.js";
import type { BuiltChain } from "./built-block.js";
import { newPayloads } from "./payloads.js";

/** An empty block on top of a chain. A node starts to sync only once it is given a block whose parent it lacks. */
export function syncPayload(spec: ResolvedChainSpec, chain: BuiltChain, { tool }: FillOptions): NewPayloadJson {
  if (chain.head === chain.genesis)
    throw new InputError("verifySync: the chain has no valid block for a node to fetch");
  return inContext("verifySync, in the empty block that it adds", () => {
    const { number, timestamp, gasLimit } = chain.head;
    const resolver = new BlockResolver(
      { ...spec, nonces: new Nonces(chain.post) },
      { ...spec.genesis, number, timestamp, gasLimit },
    );
    const blocks = [...spec.blocks, resolver.next({}, "block")];
    const longer = buildChain({ ...spec, blocks, post: new Map(), benchmark: undefined }, chain.pre, {
      tool,
      formats: [],
    });
    return newPayloads({ ...longer, blocks: longer.blocks.slice(-1) })[0] as NewPayloadJson;
  });
}
