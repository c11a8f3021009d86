/** The HTML report of a run. */

import { htmlPage, htmlTable, type Markup, markup, pageAsset, printable, tallyLine } from "../../support/index.js";
import type { CaseResult, RunReport } from "../run/results.js";
import { detailsOf, isUnexpectedPass, shortId, slowestFirst, tallyTable, uncomparedReasons } from "./summaries.js";

const SERIES_COLOURS = 4;

/** Rates span several powers of ten, so the bars are on a logarithmic scale. */
function benchmarkChart({ results, clients }: RunReport): Markup | string {
  const measured = slowestFirst(results);
  const [least, most] = [measured[0], measured.at(-1)].map((result) => result?.benchmark.mgasPerSecond);
  if (least === undefined || most === undefined) return "";
  const [low, high] = [Math.ceil(Math.log10(least)) - 1, Math.ceil(Math.log10(most))];
  const rows = measured.map(({ id, client = "", benchmark: { mgasPerSecond } }) => {
    const width = ((100 * (Math.log10(mgasPerSecond) - low)) / (high - low)).toFixed(1);
    const series = clients.findIndex(({ name }) => name === client) % SERIES_COLOURS;
    const bar = markup`<div class="track"><div class="bar series-${series}" style="width: ${width}%"></div></div>`;
    return [markup`<span title="${id}">${shortId(id)}</span>`, client, mgasPerSecond.toFixed(1), bar];
  });
  const scale = `${10 ** low} to ${10 ** high} Mgas/s, logarithmic`;
  return markup`<section id="benchmarks"><h2>Benchmarks, slowest first</h2>
<div class="scrolling">${htmlTable(["Benchmark", "Client", "Mgas/s", scale], rows)}</div></section>`;
}

function outcomeOf(result: CaseResult): string {
  if (isUnexpectedPass(result)) return "unexpected pass";
  if (result.reasonNotCompared) return "reason not compared";
  return result.expectedFailure === undefined ? result.status : "expected failure";
}

const FACETS = ["outcome", "client", "fork", "format"] as const;

export function htmlReport(report: RunReport): string {
  const rank = (result: CaseResult) => (result.status === "failed" ? 0 : isUnexpectedPass(result) ? 1 : 2);
  const cases = report.results
    .toSorted((a, b) => rank(a) - rank(b))
    .map((result) => {
      const { id, file, status, client = "", fork = "", format = "" } = result;
      return {
        id,
        file,
        status,
        outcome: outcomeOf(result),
        client,
        fork,
        format,
        details: printable(detailsOf(result)),
      };
    });
  const filters = FACETS.map((facet) => {
    const values = [...new Set(cases.map((entry) => entry[facet]))].filter(Boolean).sort();
    const options = values.map((value) => markup`<option value="${value}">${value}</option>`);
    return markup`<label>${facet} <select name="${facet}"><option value="">all</option>${options}</select></label>\n`;
  });
  const clients = report.clients.map(({ name, version }) => (version ? `${name} (${version})` : name)).join(", ");
  const { header, rows } = tallyTable(report.results);
  const body = markup`<p id="totals" class="${report.totals.failed > 0 ? "failed" : "passed"}">${tallyLine(report.totals)}</p>
<p class="muted">${report.input} on ${clients}, in ${report.seconds.toFixed(1)} s</p>
${uncomparedReasons(report.results).map((line) => markup`<p>${line}</p>`)}
<section id="summary" class="scrolling">${htmlTable(header, rows)}</section>
${benchmarkChart(report)}
<h2>Cases</h2>
<form id="filters">${filters}<label>search <input type="search" name="search"></label></form>
<p id="count" class="muted" aria-live="polite"></p>
<div id="cases"></div>
<button id="more" type="button">Show more</button>`;
  return htmlPage({
    title: `consume ${report.command}`,
    body,
    script: pageAsset("packages/consume/assets/cases.js"),
    data: cases,
  });
}
