import { FRONTIER_HEADER_FIELDS, type HeaderField } from "../types/index.js";
import { BUILTIN_FORKS } from "./builtin-forks.js";
import type { EngineVersions, Rules } from "./rules.js";

const { Paris, Shanghai, Cancun, Prague, Amsterdam } = BUILTIN_FORKS;

/** The header fields that each version adds. A client puts them all into the header that it rebuilds. */
const VERSIONS: readonly (readonly [EngineVersions, readonly HeaderField[]])[] = [
  [Paris.engine, ["baseFeePerGas"]],
  [Shanghai.engine, ["withdrawalsRoot"]],
  [Cancun.engine, ["blobGasUsed", "excessBlobGas", "parentBeaconBlockRoot"]],
  [Prague.engine, ["requestsHash"]],
];

/** The methods whose payload stands for just the header of these rules, if there are any. */
export function engineVersionsFor(rules: Rules): EngineVersions | undefined {
  if (!rules.proofOfStake || !rules.prevRandao) return undefined;
  const uncarried = new Set(rules.headerFields.filter((field) => !FRONTIER_HEADER_FIELDS.includes(field)));
  for (const [versions, fields] of VERSIONS) {
    if (!fields.every((field) => uncarried.delete(field))) return undefined;
    if (uncarried.size === 0) return versions;
  }
  // Its two fields are keys of the payload, so either can be left out.
  return Amsterdam.engine;
}
