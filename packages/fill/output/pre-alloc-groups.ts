/** The group files of `blockchain_test_engine_x`: each holds the genesis that its fixtures share. */
import { join } from "node:path";
import { GROUP_FOLDER } from "../../consume/index.js";
import {
  type AccountJson,
  type Address,
  ascending,
  canonicalJson,
  FORMAT_FOLDERS,
  type Hex,
  InputError,
  type PreAllocGroupJson,
} from "../../types/index.js";
import { writeJsonFile } from "./buffered-file.js";

export const GROUPS_PATH = `${FORMAT_FOLDERS.blockchain_test_engine_x}/${GROUP_FOLDER}`;

export function groupFile(folder: string, preHash: Hex): string {
  return join(folder, GROUPS_PATH, `${preHash}.json`);
}

/** One fixture's share of its group. */
export interface GroupMember {
  readonly id: string;
  readonly preHash: Hex;
  readonly group: Omit<PreAllocGroupJson, "testIds">;
}

interface Group {
  readonly genesis: Omit<PreAllocGroupJson, "testIds" | "pre">;
  readonly testIds: string[];
  readonly accounts: Map<Address, { readonly account: AccountJson; readonly owner: string }>;
}

export class PreAllocGroups {
  readonly #groups = new Map<Hex, Group>();

  add({ id, preHash, group: { pre, ...genesis } }: GroupMember): void {
    const group: Group = this.#groups.get(preHash) ?? { genesis, testIds: [], accounts: new Map() };
    this.#groups.set(preHash, group);
    group.testIds.push(id);
    for (const [address, account] of Object.entries(pre) as [Address, AccountJson][]) {
      const earlier = group.accounts.get(address);
      if (earlier && canonicalJson(earlier.account) !== canonicalJson(account)) {
        throw new InputError(`${earlier.owner} and ${id} share a genesis, but put different accounts at ${address}`);
      }
      if (!earlier || id < earlier.owner) group.accounts.set(address, { account, owner: id });
    }
  }

  write(folder: string): void {
    for (const [preHash, { genesis, testIds, accounts }] of this.#groups) {
      const sorted = [...accounts].sort(([a], [b]) => ascending(a, b));
      const pre = Object.fromEntries(sorted.map(([address, { account }]) => [address, account]));
      writeJsonFile(groupFile(folder, preHash), { testIds: testIds.sort(), ...genesis, pre });
    }
  }
}
