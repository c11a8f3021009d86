/**
 * Checks the links and paths of README.md and docs/, and fills and type-checks their code:
 * each `ts` block that starts with `import` and defines tests.
 * A block whose first line is a comment with a path, such as `// evmfill.config.ts`, is that file of its page's project.
 */
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../packages/support/index.js";
import { run, scratch, typeErrorsOf } from "./support.js";

const CONFIG = "evmfill.config.ts";
const DEFINES_TESTS = /\.define\(/;

const textOf = (page: string) => readFileSync(packagePath(page), "utf8");
const withoutBlocks = (text: string) => text.replace(/^```.*?^```$/gms, "");

/** The anchors of a page's headings, as GitHub makes them. */
function anchorsOf(page: string): string[] {
  const headings = [...withoutBlocks(textOf(page)).matchAll(/^#+ (.*)$/gm)];
  return headings.map(([, title = ""]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

/** The relative links, and the paths into the source, that lead nowhere. */
function deadReferences(page: string, text: string): string[] {
  const prose = withoutBlocks(text).replace(/`[^`]*`/g, "");
  const links = [...prose.matchAll(/\]\((?!\w+:)([^)\s]+)/g)].map(([, link = ""]) => link);
  const leadsSomewhere = (link: string) => {
    const [file, anchor] = link.split("#");
    const target = file ? join(dirname(page), file) : page;
    return existsSync(packagePath(target)) && (anchor === undefined || anchorsOf(target).includes(anchor));
  };
  const paths = text.match(/(?<![\w/.-])(packages|checks|bench|scripts)\/[\w./-]*\w/g) ?? [];
  return [...links.filter((link) => !leadsSomewhere(link)), ...paths.filter((path) => !existsSync(packagePath(path)))];
}

function filesOf(page: string): [path: string, code: string][] {
  const text = textOf(page);
  return [...text.matchAll(/^```ts\n(.*?)^```$/gms)].flatMap(({ 1: code = "", index }) => {
    const line = text.slice(0, index).split("\n").length;
    const named = /^\/\/ ([\w./-]+\.ts)\n/.exec(code)?.[1];
    if (named === undefined && !(code.startsWith("import") && DEFINES_TESTS.test(code))) return [];
    return [[named ?? `tests/${page}/line_${line}.test.ts`, code]];
  });
}

const pages = ["README.md", ...readdirSync(packagePath("docs")).map((name) => `docs/${name}`)]
  .filter((page) => page.endsWith(".md"))
  .map((page) => ({ name: page, files: filesOf(page) }));
const hasConfig = ({ files }: (typeof pages)[number]) => files.some(([path]) => path === CONFIG);
const projects = [
  ...pages.filter(hasConfig),
  { name: "the pages without a config", files: pages.filter((page) => !hasConfig(page)).flatMap(({ files }) => files) },
].filter(({ files }) => files.some(([, code]) => DEFINES_TESTS.test(code)));

/** Gives the test files that yielded no fixture. */
function fill(root: string, files: string[], ...flags: string[]): string[] {
  const { stdout, stderr } = run("fill", [...files, "--gas-benchmark-values", "1", ...flags], { cwd: root });
  expect(stdout, stderr).toMatch(/ passed, 0 failed, \d+ skipped\n$/);
  if (!stdout.includes("Wrote")) return files;
  const index = readFileSync(join(root, "fixtures-out/.meta/index.json"), "utf8");
  return files.filter((file) => !index.includes(`"${file}::`));
}

test("every link, anchor and source path of the manual exists", () => {
  const dead = pages.flatMap(({ name }) => deadReferences(name, textOf(name)).map((target) => `${name}: ${target}`));
  expect(dead).toEqual([]);
});

test("a dead link, anchor or source path is found", () => {
  const text = "[a](gone.md) [`b`](forks.md#gone) [c](#gone) [d](forks.md#amsterdam) `packages/gone.ts` `packages/vm`";
  expect(deadReferences("docs/limits.md", text)).toEqual(["gone.md", "forks.md#gone", "#gone", "packages/gone.ts"]);
});

test("the README lists every page", () => {
  const readme = textOf("README.md");
  expect(pages.map(({ name }) => name).filter((name) => !readme.includes(`](${name})`))).toEqual(["README.md"]);
});

test("the API reference is current", () => {
  const fresh = join(scratch(), "api.md");
  expect(run(process.execPath, ["scripts/reference.mjs", fresh])).toMatchObject({ status: 0 });
  expect(textOf("docs/api.md"), "run `npm run reference`").toBe(readFileSync(fresh, "utf8"));
});

test("the tutorial and the README have code to fill", () => {
  const withCode = pages.filter(({ files }) => files.length > 0).map(({ name }) => name);
  expect(withCode).toEqual(expect.arrayContaining(["README.md", "docs/new-eips.md"]));
});

test.each(projects)("the code of $name", (project) => {
  const root = scratch();
  for (const [path, text] of project.files) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text, { flag: "wx" });
  }
  // The pages on contracts deploy the suite's sources.
  cpSync(packagePath("tests/contracts"), join(root, "tests/contracts"), {
    recursive: true,
    filter: (path) => !path.endsWith(".ts"),
  });
  const tests = project.files.map(([path]) => path).filter((path) => path.endsWith(".test.ts"));
  const notOnLatest = fill(root, tests, ...(hasConfig(project) ? [] : ["--fork", "Osaka"]));
  if (notOnLatest.length > 0) expect(fill(root, notOnLatest, "--until", "Amsterdam")).toEqual([]);
  expect(typeErrorsOf(root)).toBe("");
});
