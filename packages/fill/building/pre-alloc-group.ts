/** Pre-allocation groups: cases that can start from one genesis, so that a client need start only once for them all. */

import {
  type AllocJson,
  accountToJson,
  allocToJson,
  canonicalJson,
  envToJson,
  type PreAllocGroupJson,
} from "../../fixtures/index.js";
import { InputError } from "../../support/index.js";
import { type Alloc, allocFromJson, bytesToHex, equalBytes, type Hex, sha256 } from "../../types/index.js";
import { forkOf } from "../spec/block.js";
import { DEFAULT_EXTRA_DATA } from "../spec/environment.js";
import type { ResolvedChainSpec, ResolvedSpec } from "../spec/resolved.js";
import type { GroupShare } from "../test-case.js";
import { genesisAlloc } from "./build-chain.js";
import { deriveChain } from "./derived-chain.js";
import { environmentJson, openHeader } from "./headers.js";

function genesisJson(spec: ResolvedChainSpec): Omit<PreAllocGroupJson, "testIds" | "pre"> {
  const fork = forkOf(spec.fork, spec.genesis);
  const header = openHeader(fork, spec.genesis);
  const { withdrawalsRoot, blobGasUsed, parentBeaconBlockRoot, extraData } = header;
  const environment = {
    ...environmentJson(fork, header),
    ...envToJson({ blobGasUsed, parentBeaconBlockRoot }),
    ...(withdrawalsRoot && { withdrawals: [] }),
    ...(!equalBytes(extraData, DEFAULT_EXTRA_DATA) && { extraData: bytesToHex(extraData) }),
  };
  return { environment, network: spec.fork.blockchainTestNetworkName(), chainId: Number(spec.chainId) };
}

/** The group's name. An address that derives from content cannot clash, so only the other accounts count. */
export function preHashOf(spec: ResolvedChainSpec): Hex {
  const placed = [...spec.placed].map((address) => {
    const account = spec.pre.get(address);
    return [address, account ? accountToJson(account) : null];
  });
  const identity = { ...genesisJson(spec), placed: Object.fromEntries(placed), salt: spec.groupSalt };
  return bytesToHex(sha256(canonicalJson(identity)).subarray(0, 8));
}

export function groupShare(spec: ResolvedSpec): GroupShare {
  if (spec.kind === "transaction") throw new InputError("a transaction test has no genesis");
  const chain = spec.kind === "state" ? deriveChain(spec) : spec;
  return { preHash: preHashOf(chain), group: { ...genesisJson(chain), pre: allocToJson(genesisAlloc(chain)) } };
}

const groupAllocs = new WeakMap<AllocJson, Alloc>();

export function groupAlloc(json: AllocJson): Alloc {
  if (!groupAllocs.has(json)) groupAllocs.set(json, allocFromJson(json, "the group's pre"));
  return groupAllocs.get(json) as Alloc;
}
