/** Pre-allocation groups: cases that can start from one genesis, so that a client need start only once for them all. */

import { accountToJson, allocToJson, canonicalJson, type GroupShare, headerToJson } from "../../fixtures/index.js";
import { InputError } from "../../support/index.js";
import { type Account, type Address, bytesToHex, evenHex, sha256 } from "../../types/index.js";
import { builtinTool, type TransitionTool } from "../../vm/index.js";
import { forkOf } from "../spec/block.js";
import { DEFAULT_COINBASE } from "../spec/environment.js";
import type { ResolvedChainSpec, ResolvedSpec } from "../spec/resolved.js";
import { buildChain, genesisAlloc } from "./build-chain.js";
import { deriveChain } from "./derived-chain.js";
import { openHeader } from "./headers.js";

function chainOf(spec: ResolvedSpec): ResolvedChainSpec {
  if (spec.kind === "transaction") throw new InputError("a transaction test has no genesis");
  return spec.kind === "state" ? deriveChain(spec) : spec;
}

/** Nothing is executed. */
export function groupShare(spec: ResolvedSpec): GroupShare {
  const chain = chainOf(spec);
  // An address that derives from content cannot clash, so only the other accounts set a group apart.
  const placed = [...chain.placed].map((address) => {
    const account = chain.pre.get(address);
    return [address, account ? accountToJson(account) : null];
  });
  return {
    network: chain.fork.blockchainTestNetworkName(),
    chainId: evenHex(chain.chainId),
    groupSalt: chain.groupSalt,
    genesis: headerToJson(openHeader(forkOf(chain.fork, chain.genesis), chain.genesis)),
    pre: allocToJson(genesisAlloc(chain)),
    placed: bytesToHex(sha256(canonicalJson(Object.fromEntries(placed)))),
    reserved: [...chain.fork.transitionsTo().precompiles(), DEFAULT_COINBASE],
  };
}

/**
 * Runs a case on its own state, and gives every address that execution looks up or that the test speaks of. An account
 * anywhere else cannot change what the case does. Throws when an expectation fails.
 */
export function reachedAddresses(spec: ResolvedSpec): Address[] {
  const chain = chainOf(spec);
  const expected = [chain.post, ...chain.blocks.map((block) => block.expectedPostState)];
  const reached = new Set([...chain.placed, ...expected.flatMap((state) => [...(state?.keys() ?? [])])]);
  class WatchedAlloc extends Map<Address, Account> {
    override get(address: Address): Account | undefined {
      reached.add(address);
      return super.get(address);
    }
  }
  const tool: TransitionTool = {
    version: builtinTool.version,
    transition: (input) => builtinTool.transition({ ...input, alloc: new WatchedAlloc(input.alloc) }),
  };
  buildChain(chain, genesisAlloc(chain), { tool, formats: [] });
  return [...reached];
}
