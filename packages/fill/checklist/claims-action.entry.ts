/** Gives the checklist items that each case claims for some EIPs, and runs nothing. */
import type { CaseAction } from "../runner/action.js";
import { eipOfPath } from "./notes.js";

export interface CaseClaims {
  readonly eip: number;
  readonly test: string;
  readonly items: readonly string[];
}

export default function claimsAction(eips: readonly number[]): CaseAction<CaseClaims[]> {
  return {
    // A case that is skipped, or expected to fail, covers nothing and is no failure here.
    ignoresMarks: true,
    async run({ file, test, testCase: { marks } }) {
      if (marks.skip !== undefined || marks.xfail !== undefined) return undefined;
      const own = test.eip ?? eipOfPath(file.id);
      const found = eips.flatMap((eip) => {
        const items = (marks.checklist ?? []).filter((claim) => (claim.eip ?? own) === eip).map(({ item }) => item);
        return items.length > 0 ? [{ eip, test: `${file.id}::${test.name}`, items }] : [];
      });
      return found.length > 0 ? found : undefined;
    },
  };
}
