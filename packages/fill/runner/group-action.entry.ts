/** The first of `blockchain_test_engine_x`'s two passes: gives each case's share of its group's genesis. */
import type { GroupMember } from "../../fixtures/index.js";
import type { ResolveOptions } from "../test-case.js";
import type { CaseAction } from "./action.js";
import { fixtureId } from "./selection.js";

export default function groupAction(options: ResolveOptions): CaseAction<GroupMember> {
  return {
    run: async (selected) => ({
      id: fixtureId(selected, "blockchain_test_engine_x"),
      ...(await selected.testCase.preAllocGroup(options)),
    }),
  };
}
