/** The passes that come before a fill of `blockchain_test_engine_x`, on a worker. */
import type { GroupShare } from "../../fixtures/index.js";
import type { Address } from "../../types/index.js";
import { reachedAddresses } from "../building/pre-alloc-group.js";
import type { ResolveOptions } from "../test-case.js";
import type { CaseAction } from "./action.js";
import { fixtureId } from "./selection.js";

export interface GroupActionOptions extends ResolveOptions {
  /** The fixtures to execute, for the addresses that they reach. Without it, every case gives its share. */
  readonly watched?: ReadonlySet<string>;
}

export interface GroupActionResult {
  readonly id: string;
  readonly share?: GroupShare;
  readonly reached?: readonly Address[];
}

export default function groupAction({ watched, ...options }: GroupActionOptions): CaseAction<GroupActionResult> {
  return {
    async run(selected) {
      const { testCase } = selected;
      const id = fixtureId(selected, "blockchain_test_engine_x");
      if (watched)
        return watched.has(id) ? { id, reached: reachedAddresses(await testCase.resolve(options)) } : undefined;
      const share = await testCase.preAllocGroup(options);
      // `preAllocGroup("separate")` gives the title, which a case of another file may have too.
      return { id, share: share.groupSalt === testCase.title ? { ...share, groupSalt: id } : share };
    },
  };
}
