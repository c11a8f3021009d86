// Writes docs/api.md, or the file given, from the declarations of what "evmfill" exports.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { parseAst } from "vitest/node";

const PAGE = "docs/api.md";
const TITLES = {
  authoring: "Tests and specs",
  code: "Code",
  config: "The config file",
  contracts: "Contracts",
  patterns: "Helpers",
  protocol: "Forks, EIPs and the protocol",
};

const folder = mkdtempSync(join(tmpdir(), "evmfill-declarations-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json", "--outDir", folder]);

const modules = new Map();

/** What a declaration file declares, what it takes by name from others, and the files that it exports whole. */
function moduleAt(path) {
  if (modules.has(path)) return modules.get(path);
  const text = readFileSync(path, "utf8");
  const module = { path, declared: new Map(), taken: new Map(), whole: [] };
  let previousEnd = 0;
  for (const statement of parseAst(text, { lang: "dts" }).body) {
    const comment = /\/\*\*(?:(?!\*\/).)*\*\/\s*$/s.exec(text.slice(previousEnd, statement.start))?.[0] ?? "";
    previousEnd = statement.end;
    const source = statement.source?.value;
    const from = source?.startsWith(".") ? join(dirname(path), source.replace(/\.js$/, ".d.ts")) : undefined;
    if (from && statement.type === "ExportAllDeclaration" && !statement.exported) module.whole.push(from);
    for (const { imported, local, exported } of (from && statement.specifiers) || []) {
      module.taken.set((exported ?? local).name, [from, (imported ?? local).name]);
    }
    const declaration = statement.declaration ?? statement;
    const name = (declaration.id ?? declaration.declarations?.[0].id)?.name;
    const body = text.slice(statement.start, statement.end).replace(/^(export )?(declare )?/, "");
    if (name) module.declared.set(name, [...(module.declared.get(name) ?? []), comment + body]);
  }
  modules.set(path, module);
  return module;
}

function find(path, name) {
  const module = moduleAt(path);
  if (module.declared.has(name)) return { module, name, key: `${path}#${name}` };
  if (module.taken.has(name)) return find(...module.taken.get(name));
  return module.whole.map((inner) => find(inner, name)).find(Boolean);
}

function textOf({ module, name }) {
  return module.declared
    .get(name)
    .join("\n")
    .replace(/^\s*(private|protected|#private)\b.*;\n/gm, "")
    .replace(/import\("[^"]*"\)\./g, "")
    .replace(/^( {4})+/gm, (spaces) => spaces.slice(spaces.length / 2));
}

const byName = (a, b) => (a.name.toLowerCase() < b.name.toLowerCase() ? -1 : 1);
const entriesText = (entries) =>
  entries.sort(byName).map((entry) => `### \`${entry.name}\`\n\n\`\`\`ts\n${textOf(entry)}\n\`\`\``);

const sections = moduleAt(join(folder, "fill/index.d.ts")).whole.map((path) => ({
  title: TITLES[basename(path, ".d.ts")] ?? basename(path, ".d.ts"),
  entries: [...moduleAt(path).taken.keys(), ...moduleAt(path).declared.keys()].map((name) => find(path, name)),
}));

// The types that signatures name, such as that of the markers, though they cannot be imported.
const exported = sections.flatMap(({ entries }) => entries);
const seen = new Set(exported.map(({ key }) => key));
const mentioned = exported.flatMap((entry) =>
  (
    textOf(entry)
      .replace(/\/\*\*.*?\*\//gs, "")
      .match(/\b[A-Z]\w+/g) ?? []
  )
    .map((name) => find(entry.module.path, name))
    .filter((found) => found && !seen.has(found.key) && seen.add(found.key)),
);

const page = [
  "# API reference",
  "Everything that `evmfill` exports. `npm run reference` writes this page from the declarations.",
  ...sections.flatMap(({ title, entries }) => [`## ${title}`, ...entriesText(entries)]),
  "## Types that signatures name",
  "These are not exported.",
  ...entriesText(mentioned),
];
const format = ["node_modules/@biomejs/biome/bin/biome", "format", "--stdin-file-path", PAGE];
writeFileSync(process.argv[2] ?? PAGE, execFileSync(process.execPath, format, { input: page.join("\n\n") }));
