/** A fixture's network as EthereumJS's schedule of hardforks. */
import type { HardforkTransitionConfig } from "@ethereumjs/common";
import { type Fork, findFork } from "../../../forks/index.js";

const BY_BLOCK = [
  ...["chainstart", "homestead", "tangerineWhistle", "spuriousDragon", "byzantium", "constantinople", "petersburg"],
  ...["istanbul", "muirGlacier", "berlin", "london", "arrowGlacier", "grayGlacier", "paris"],
];
const HARDFORKS = [...BY_BLOCK, "shanghai", "cancun", "prague", "osaka", "bpo1", "bpo2", "amsterdam"];
const RENAMED: Record<string, string> = { Frontier: "chainstart", ConstantinopleFix: "petersburg" };

function positionOf(fork: Fork): number {
  const name = RENAMED[fork.name()] ?? fork.name();
  return HARDFORKS.findIndex((known) => known.toLowerCase() === name.toLowerCase());
}

/** Nothing for a network that it does not have. */
export function hardforksOf(network: string): HardforkTransitionConfig[] | undefined {
  const fork = findFork(network);
  if (!fork) return undefined;
  const [first, last] = [positionOf(fork.transitionsFrom()), positionOf(fork.transitionsTo())];
  if (first < 0 || last < 0) return undefined;
  return HARDFORKS.slice(0, last + 1).map((name, position) => {
    const { blockNumber = 0, timestamp = 0 } = position > first ? fork.transitionPoint() : {};
    return position < BY_BLOCK.length
      ? { name, block: Number(blockNumber) }
      : { name, block: null, timestamp: Number(timestamp) };
  });
}
