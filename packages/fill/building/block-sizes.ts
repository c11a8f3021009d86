import { inContext } from "../../support/index.js";
import { builtinTool } from "../../vm/index.js";
import { type BlockchainTestSpec, resolveBlockchainSpec, type SpecContext } from "../spec/specs.js";
import { buildChain, genesisAlloc } from "./build-chain.js";

/** The length of each block's encoding. It depends on signatures and on the gas used, so the chain is built. */
export function blockSizes(spec: BlockchainTestSpec, context: SpecContext): number[] {
  return inContext("blockSizes", () => {
    const resolved = resolveBlockchainSpec(spec, context);
    const { blocks } = buildChain(resolved, genesisAlloc(resolved), { tool: builtinTool, formats: [] });
    // The copies that `withInvalidAccessLists` adds are not blocks of the spec.
    return blocks.filter(({ fault }) => fault === undefined).map(({ rlp }) => rlp.length);
  });
}
