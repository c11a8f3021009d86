/** Works out how each item of an EIP's checklist stands. */
import { allForks, type Eip, getEip } from "../../forks/index.js";
import { loadConfig } from "../../project/index.js";
import { InputError, packagePath, UsageError } from "../../support/index.js";
import { planRun, type RunRequest } from "../runner/plan.js";
import { type RunListener, runCases } from "../runner/run-cases.js";
import type { CaseClaims } from "./claims-action.entry.js";
import { checklistItems, isBelow, sectionOf } from "./items.js";
import { type Note, notesOf } from "./notes.js";
import { sectionsOf } from "./sections.js";

export interface ItemResult {
  readonly id: string;
  readonly text: string;
  readonly status: "covered" | "missing" | Note["status"];
  /** The tests that claim it. */
  readonly tests: readonly string[];
  readonly reason?: string;
}

function eipNumbered(number: number): Eip {
  try {
    return getEip(`EIP${number}`);
  } catch (error) {
    throw error instanceof InputError ? new UsageError(`--eip: ${error.message}`) : error;
  }
}

/** The forks that bring the EIP in and their parents, which hold the tests of the time before it. */
function forksAround(eip: Eip): string {
  const adopters = allForks().filter((fork) => fork.newEips().includes(eip.number));
  if (adopters.length === 0)
    throw new UsageError(`no fork has ${eip.name}; name one, as in --fork Amsterdam+${eip.name}`);
  return adopters.flatMap((fork) => [fork.parent() ?? [], fork].flat()).join(",");
}

function judge(eip: Eip, claims: readonly CaseClaims[], notes: readonly Note[]): ItemResult[] {
  const sections = new Set([...sectionsOf(eip), ...claims.flatMap(({ items }) => items.map(sectionOf))]);
  return [...checklistItems()]
    .filter(([id]) => sections.has(sectionOf(id)))
    .map(([id, text]) => {
      const note = notes
        .filter(({ prefix }) => isBelow(id, prefix))
        .sort((a, b) => b.prefix.length - a.prefix.length)[0];
      // Some items have others below them, and a claim on one must not override a note on those.
      const covers = (prefix: string) => isBelow(id, prefix) && prefix.length >= (note?.prefix.length ?? 0);
      const tests = [...new Set(claims.filter(({ items }) => items.some(covers)).map(({ test }) => test))].sort();
      if (tests.length > 0) return { id, text, status: "covered", tests };
      return { id, text, status: note?.status ?? "missing", tests, reason: note?.reason };
    });
}

/** Loads the tests once for all the EIPs, and fills nothing. */
export async function checklistsOf(
  numbers: readonly number[],
  request: RunRequest,
  listener: RunListener,
): Promise<Map<number, ItemResult[]>> {
  await loadConfig();
  const eips = numbers.map(eipNumbered);
  const namesForks = request.fork !== undefined || request.from !== undefined || request.until !== undefined;
  const plan = await planRun(namesForks ? request : { ...request, fork: eips.map(forksAround).join(",") });
  const notes = eips.map(({ number }) => notesOf(number, plan.files, plan.project.root));
  const claims: CaseClaims[] = [];
  const { failed } = await runCases<CaseClaims[]>({
    ...plan,
    ...listener,
    selection: { ...plan.selection, includeBenchmarks: true },
    action: { entry: packagePath("dist/claims-action.js"), options: numbers },
    counting: "cases",
    onResult: (found) => claims.push(...found),
  });
  if (failed > 0) throw new InputError("some tests could not be loaded, so the checklist would be incomplete");
  const claimsFor = (eip: Eip) => claims.filter((claim) => claim.eip === eip.number);
  return new Map(eips.map((eip, index) => [eip.number, judge(eip, claimsFor(eip), notes[index] ?? [])]));
}
