/** Each fork is its parent plus a list of EIPs. A parent comes before its children. */
import * as drafts from "./drafts/index.js";
import { sealBuiltinEips } from "./eip.js";
import { frontier } from "./eips/frontier.js";
import * as eips from "./eips/index.js";
import type { ForkTraits } from "./fork-traits.js";
import { type ChangeSet, resolveChanges } from "./resolve/changes.js";

sealBuiltinEips();

export interface BuiltinFork extends ForkTraits {
  readonly parent?: string;
  readonly changes: readonly ChangeSet[];
}

/** A fork that changes only the blob schedule (EIP-7892). */
function blobFork(name: string, parent: string, targetBlobs: number, maxBlobs: number, fraction: number): BuiltinFork {
  return {
    parent,
    changes: [
      resolveChanges(name, { limits: { targetBlobs, maxBlobs }, gas: { blobBaseFeeUpdateFraction: fraction } }),
    ],
  };
}

const deployed = true;
const ignored = true;

export const BUILTIN_FORKS = {
  Frontier: { changes: [frontier, eips.eip2681, eips.eip3607], deployed },
  Homestead: { parent: "Frontier", changes: [eips.eip2, eips.eip7], deployed },
  // Its one change moved balances in a single mainnet block.
  DAOFork: { parent: "Homestead", changes: [], clientName: "Homestead", deployed, ignored },
  TangerineWhistle: {
    parent: "DAOFork",
    changes: [eips.eip150],
    clientName: "EIP150",
    solc: ["tangerineWhistle", "0.4.21"],
    deployed,
    ignored,
  },
  SpuriousDragon: {
    parent: "TangerineWhistle",
    changes: [eips.eip155, eips.eip160, eips.eip161, eips.eip170],
    clientName: "EIP158",
    solc: ["spuriousDragon", "0.4.21"],
    deployed,
    ignored,
  },
  Byzantium: {
    parent: "SpuriousDragon",
    changes: [
      eips.eip100,
      eips.eip140,
      eips.eip196,
      eips.eip197,
      eips.eip198,
      eips.eip211,
      eips.eip214,
      eips.eip649,
      eips.eip658,
    ],
    solc: ["byzantium", "0.4.21"],
    deployed,
  },
  Constantinople: {
    parent: "Byzantium",
    changes: [eips.eip145, eips.eip1014, eips.eip1052, eips.eip1234, eips.eip1283],
    solc: ["constantinople", "0.4.21"],
    deployed,
  },
  ConstantinopleFix: { parent: "Constantinople", changes: [eips.eip1716], solc: ["petersburg", "0.5.5"], deployed },
  Istanbul: {
    parent: "ConstantinopleFix",
    changes: [eips.eip152, eips.eip1108, eips.eip1344, eips.eip1884, eips.eip2028, eips.eip2200],
    solc: ["istanbul", "0.5.14"],
    deployed,
  },
  MuirGlacier: { parent: "Istanbul", changes: [eips.eip2384], deployed, ignored },
  Berlin: {
    parent: "MuirGlacier",
    changes: [eips.eip2565, eips.eip2929, eips.eip2930],
    solc: ["berlin", "0.8.5"],
    deployed,
  },
  London: {
    parent: "Berlin",
    changes: [eips.eip1559, eips.eip3198, eips.eip3529, eips.eip3541, eips.eip3554],
    solc: ["london", "0.8.7"],
    deployed,
  },
  ArrowGlacier: { parent: "London", changes: [eips.eip4345], deployed, ignored },
  GrayGlacier: { parent: "ArrowGlacier", changes: [eips.eip5133], deployed, ignored },
  Paris: {
    parent: "GrayGlacier",
    changes: [eips.eip3675, eips.eip4399],
    solc: ["paris", "0.8.18"],
    deployed,
  },
  Shanghai: {
    parent: "Paris",
    changes: [eips.eip3651, eips.eip3855, eips.eip3860, eips.eip4895],
    solc: ["shanghai", "0.8.20"],
    deployed,
  },
  Cancun: {
    parent: "Shanghai",
    changes: [eips.eip1153, eips.eip4788, eips.eip4844, eips.eip5656, eips.eip6780, eips.eip7516],
    solc: ["cancun", "0.8.24"],
    deployed,
  },
  Prague: {
    parent: "Cancun",
    changes: [
      eips.eip2537,
      eips.eip2935,
      eips.eip6110,
      eips.eip7002,
      eips.eip7251,
      eips.eip7623,
      eips.eip7685,
      eips.eip7691,
      eips.eip7702,
    ],
    solc: ["prague", "0.8.27"],
    deployed,
  },
  Osaka: {
    parent: "Prague",
    changes: [
      eips.eip7594,
      eips.eip7823,
      eips.eip7825,
      eips.eip7883,
      eips.eip7918,
      eips.eip7934,
      eips.eip7939,
      eips.eip7951,
    ],
    solc: ["osaka", "0.8.29"],
    deployed,
  },
  BPO1: { ...blobFork("BPO1", "Osaka", 10, 15, 8_346_193), deployed },
  BPO2: { ...blobFork("BPO2", "BPO1", 14, 21, 11_684_671), deployed },
  BPO3: blobFork("BPO3", "BPO2", 21, 32, 20_609_697),
  BPO4: blobFork("BPO4", "BPO3", 14, 21, 13_739_630),
  // As geth v1.17.11 has it. docs/forks.md lists where that differs from the EIPs' texts.
  Amsterdam: {
    parent: "BPO2",
    changes: [
      eips.eip2780,
      eips.eip7708,
      eips.eip7778,
      eips.eip7843,
      eips.eip7928,
      eips.eip7954,
      eips.eip7976,
      eips.eip7981,
      eips.eip7997,
      eips.eip8024,
      eips.eip8037,
      eips.eip8038,
      eips.eip8246,
      eips.eip8282,
      resolveChanges("Amsterdam", { switches: { storageCollides: false } }),
    ],
  },
} satisfies Record<string, BuiltinFork>;

export type BuiltinForkName = keyof typeof BUILTIN_FORKS;
/** EIPs that no fork has, to be added to one: `Amsterdam+EIP5920`. */
export const DRAFTS = Object.values(drafts);

export type BuiltinEipName = (typeof eips)[keyof typeof eips]["name"] | (typeof DRAFTS)[number]["name"];

/** The transition into each fork: from which fork, and at block 5 or at time 15,000. */
export const BUILTIN_TRANSITIONS = {
  BerlinToLondonAt5: ["Berlin", "London"],
  ParisToShanghaiAtTime15k: ["Paris", "Shanghai"],
  ShanghaiToCancunAtTime15k: ["Shanghai", "Cancun"],
  CancunToPragueAtTime15k: ["Cancun", "Prague"],
  PragueToOsakaAtTime15k: ["Prague", "Osaka"],
  OsakaToBPO1AtTime15k: ["Osaka", "BPO1"],
  BPO1ToBPO2AtTime15k: ["BPO1", "BPO2"],
  BPO2ToBPO3AtTime15k: ["BPO2", "BPO3"],
  BPO3ToBPO4AtTime15k: ["BPO3", "BPO4"],
  BPO2ToAmsterdamAtTime15k: ["BPO2", "Amsterdam"],
} satisfies Record<string, [BuiltinForkName, BuiltinForkName]>;

/** Other names under which fixtures and tools know a fork. */
export const FORK_ALIASES: Readonly<Record<string, BuiltinForkName>> = {
  EIP150: "TangerineWhistle",
  EIP158: "SpuriousDragon",
  Petersburg: "ConstantinopleFix",
  Merge: "Paris",
};
