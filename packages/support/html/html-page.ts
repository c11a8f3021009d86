/** The shell of a report that is one file and loads nothing. */
import { createHash } from "node:crypto";
import { assetPath } from "../assets.js";
import { readTextFile } from "../files/text-file.js";
import { Markup, markup } from "./markup.js";

interface Page {
  title: string;
  body: Markup;
  /** Our own code, never input. It runs as a module. */
  script?: string;
  /** For the script, as the JSON text of the element `#data`. */
  data?: unknown;
}

/** A script or style sheet, by its path from the package's root. */
export function pageAsset(path: string): string {
  // A browser hashes a script with its line ends normalised.
  return readTextFile(assetPath(path)).replaceAll("\r\n", "\n");
}

export function htmlTable(header: readonly string[], rows: readonly (readonly (Markup | string | number)[])[]): Markup {
  const align = (column: number) => (rows.every((row) => /^[\d.]+$/.test(String(row[column]))) ? "number" : "");
  const classes = header.map((_, column) => align(column));
  const heads = header.map((title, column) => markup`<th class="${classes[column] ?? ""}">${title}</th>`);
  const lines = rows.map(
    (row) => markup`<tr>${row.map((cell, column) => markup`<td class="${classes[column] ?? ""}">${cell}</td>`)}</tr>\n`,
  );
  return markup`<table><thead><tr>${heads}</tr></thead><tbody>\n${lines}</tbody></table>`;
}

/** Its style has the classes `passed`, `failed`, `skipped` and `muted`. The policy lets only `script` run. */
export function htmlPage({ title, body, script = "", data = null }: Page): string {
  const scriptHash = createHash("sha256").update(script).digest("base64");
  const policy = `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${scriptHash}'`;
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${new Markup(pageAsset("packages/support/assets/page.css"))}</style>
</head>
<body>
<h1>${title}</h1>
${body}
<script type="application/json" id="data">${new Markup(JSON.stringify(data).replaceAll("<", "\\u003c"))}</script>
<script type="module">${new Markup(script)}</script>
</body>
</html>
`.text;
}
