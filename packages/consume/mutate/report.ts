import { htmlPage, htmlTable, markup, printable } from "../../support/index.js";
import type { MutantResult, MutationReport } from "./measure.js";

const MOST_UNUSABLE_SHOWN = 10;

export function withStatus({ mutants }: MutationReport, status: MutantResult["status"]): MutantResult[] {
  return mutants.filter((mutant) => mutant.status === status);
}

function byOrigin(mutants: readonly MutantResult[]): [string, MutantResult[]][] {
  const origins = [...new Set(mutants.map(({ origin }) => origin))].sort((a, b) =>
    a.localeCompare(b, "en", { numeric: true }),
  );
  return origins.map((origin) => [origin, mutants.filter((mutant) => mutant.origin === origin)]);
}

function tally(report: MutationReport): string {
  return `${withStatus(report, "killed").length} killed, ${withStatus(report, "survived").length} survived`;
}

export function reportText(report: MutationReport): string {
  const lines = report.unusable.slice(0, MOST_UNUSABLE_SHOWN).map((cause) => `Left out: ${printable(cause)}`);
  if (report.unusable.length > MOST_UNUSABLE_SHOWN)
    lines.push(`Left out: ${report.unusable.length - MOST_UNUSABLE_SHOWN} more`);
  const unobservable = withStatus(report, "unobservable");
  if (unobservable.length > 0) lines.push(`Not observable on ${report.fork}, and not counted:`);
  for (const reason of new Set(unobservable.map((mutant) => mutant.reason))) {
    lines.push(
      `  ${reason}`,
      ...unobservable.filter((mutant) => mutant.reason === reason).map(({ id }) => `    ${id}`),
    );
  }
  for (const [origin, survivors] of byOrigin(withStatus(report, "survived"))) {
    lines.push("", `Survivors of ${origin}:`);
    for (const { id, fault, advice } of survivors)
      lines.push(`  ${id}: no test catches a client that ${fault}.`, `    ${advice}`);
  }
  return [
    ...lines,
    "",
    `${report.mutants.length} mutants of ${report.fork}, against ${report.cases} cases`,
    tally(report),
  ].join("\n");
}

export function reportHtml(report: MutationReport): string {
  const section = (
    title: string,
    status: MutantResult["status"],
    lastColumn: string,
    last: (mutant: MutantResult) => string | undefined,
  ) => {
    const rows = byOrigin(withStatus(report, status)).flatMap(([origin, mutants]) =>
      mutants.map((mutant) => [origin, mutant.id, mutant.fault, last(mutant) ?? ""]),
    );
    const table =
      rows.length === 0
        ? markup`<p class="muted">None.</p>`
        : htmlTable(["Origin", "Mutant", "The wrong client", lastColumn], rows);
    return markup`<h2>${title} (${rows.length})</h2>${table}`;
  };
  const body = markup`<p>${tally(report)}, against ${report.cases} cases.</p>
${report.unusable.map((cause) => markup`<p class="failed">Left out: ${cause}</p>`)}
${section("Survivors", "survived", "Test to write", ({ advice }) => advice)}
${section("Not observable", "unobservable", "Reason", ({ reason }) => reason)}
${section("Killed", "killed", "Killed by", ({ killedBy }) => killedBy)}`;
  return htmlPage({ title: `Mutants of ${report.fork}`, body });
}
