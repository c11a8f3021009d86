/** `--collect-only`: gives the ids of a case's fixtures, and runs nothing. */
import type { CaseAction } from "./action.js";
import { fixtureId } from "./selection.js";

export default function listAction(): CaseAction<string[]> {
  return { run: async (selected) => selected.formats.map((format) => fixtureId(selected, format)), ignoresMarks: true };
}
