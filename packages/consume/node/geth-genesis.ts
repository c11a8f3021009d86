/** geth's genesis file for a fixture's chain. */

import type { Genesis } from "../../fixtures/index.js";
import { allocToJson } from "../../fixtures/index.js";
import { type Fork, type ForkName, getFork } from "../../forks/index.js";
import { InputError } from "../../support/index.js";
import { allocFromJson, parseQuantity } from "../../types/index.js";

/** geth's switches, by the fork that turns them on. */
const SWITCHES: [ForkName, ...string[]][] = [
  ["Homestead", "homesteadBlock"],
  ["TangerineWhistle", "eip150Block"],
  ["SpuriousDragon", "eip155Block", "eip158Block"],
  ["Byzantium", "byzantiumBlock"],
  ["Constantinople", "constantinopleBlock"],
  ["ConstantinopleFix", "petersburgBlock"],
  ["Istanbul", "istanbulBlock"],
  ["MuirGlacier", "muirGlacierBlock"],
  ["Berlin", "berlinBlock"],
  ["London", "londonBlock"],
  ["ArrowGlacier", "arrowGlacierBlock"],
  ["GrayGlacier", "grayGlacierBlock"],
  ["Paris", "mergeNetsplitBlock"],
  ["Shanghai", "shanghaiTime"],
  ["Cancun", "cancunTime"],
  ["Prague", "pragueTime"],
  ["Osaka", "osakaTime"],
  ["BPO1", "bpo1Time"],
  ["BPO2", "bpo2Time"],
  ["BPO3", "bpo3Time"],
  ["BPO4", "bpo4Time"],
  ["Amsterdam", "amsterdamTime"],
];

const NEVER = Number.MAX_SAFE_INTEGER;
const DEPOSIT_CONTRACT = "0x00000000219ab540356cbb839cbe05303d7705fa";

function switchesOf(network: Fork): Record<string, number> {
  if (!SWITCHES.some(([name]) => network.transitionsTo().equals(name)) && !network.equals("Frontier")) {
    throw new InputError(`a geth node cannot be set up for the fork ${network}`);
  }
  const { blockNumber, timestamp } = network.transitionPoint();
  // Left out, Petersburg would start with Constantinople.
  const switches: Record<string, number> = network.equals("Constantinople") ? { petersburgBlock: NEVER } : {};
  for (const [name, ...keys] of SWITCHES.filter(([name]) => network.gte(name))) {
    for (const key of keys) {
      switches[key] = network.transitionsFrom().gte(name) ? 0 : Number(key.endsWith("Time") ? timestamp : blockNumber);
    }
  }
  return switches;
}

function blobScheduleOf(network: Fork, { config }: Genesis) {
  const entries = network.blobForks().map((fork) => {
    const stated = config?.blobSchedule?.[fork.name()];
    const read = (key: keyof NonNullable<typeof stated>, standard: number) =>
      Number(parseQuantity(stated?.[key] ?? standard, `config.blobSchedule.${fork}.${key}`));
    const schedule = {
      target: read("target", fork.targetBlobsPerBlock()),
      max: read("max", fork.maxBlobsPerBlock()),
      baseFeeUpdateFraction: read("baseFeeUpdateFraction", fork.blobBaseFeeUpdateFraction()),
    };
    return [fork.name().toLowerCase(), schedule];
  });
  return Object.fromEntries(entries);
}

export function gethGenesis(genesis: Genesis): object {
  const network = getFork(genesis.network);
  return {
    ...genesis.header,
    alloc: allocToJson(allocFromJson(genesis.pre, "pre")),
    config: {
      chainId: Number(parseQuantity(genesis.config?.chainid ?? 1, "config.chainid", 53)),
      ...switchesOf(network),
      terminalTotalDifficulty: network.transitionsFrom().gte("Paris") ? 0 : NEVER,
      depositContractAddress: DEPOSIT_CONTRACT,
      blobSchedule: blobScheduleOf(network, genesis),
      ethash: {},
    },
  };
}
