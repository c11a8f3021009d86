import { beforeAll, describe, expect, test } from "vitest";
import { type Running, Sandbox, storing } from "../../../cli/testdata/sandbox.js";

const FILL = "fill --fork Berlin -m state_test";

/** A test that expects `value` to be 7, and says whether vitest ran it. */
function seven(name: string, imports: string, value: string): string {
  return `${imports}
    console.log("${name}:", "__vitest_worker__" in globalThis ? "vitest" : "plain");
    stateTest("${name}").define(${storing(value, 7)});`;
}

const library = (name: string, manifest: object, code: string) => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({ name, main: "main.js", ...manifest }),
  [`node_modules/${name}/main.js`]: code,
});

const CASES = [
  ["js_for_ts", "plain", 'import { Value } from "./lib/enum.js";', "Value.Seven"],
  ["no_extension", "plain", 'import { Value } from "./lib/enum";', "Value.Seven"],
  ["circle", "plain", 'import { even } from "./lib/even.js";', "even(14) ? 7 : 0"],
  ["waits", "plain", "const late = await new Promise((done) => setTimeout(done, 1, 7));", "late"],
  [
    "own_folder",
    "plain",
    'import { readFileSync } from "node:fs";',
    'Number(readFileSync(new URL("lib/seven.txt", import.meta.url)))',
  ],
  ["package", "plain", 'import { value } from "modern";', "value"],
  ["fresh_a", "plain", 'import { next } from "./lib/counter.js"; const first = next();', "first"],
  ["fresh_b", "plain", 'import { next } from "./lib/counter.js"; const first = next();', "first"],
  ["hooks", "vitest", 'import { beforeAll } from "vitest"; let set = 0; beforeAll(() => { set = 7; });', "set"],
  ["through_helper", "vitest", 'import { checked } from "./lib/checked.js";', "checked(7)"],
  ["through_package", "vitest", 'import { value } from "uses-it";', "value"],
  ["common_js", "vitest", 'import { value } from "older";', "value"],
  ["json", "vitest", 'import data from "./lib/seven.json";', "data.value"],
  ["raw", "vitest", 'import text from "./lib/seven.txt?raw";', "Number(text)"],
  ["folder", "vitest", 'import { value } from "./lib";', "value"],
  ["dynamic", "vitest", 'const { Value } = await import("./lib/enum.js");', "Value.Seven"],
  ["required", "vitest", "", 'require("./lib/seven.json").value'],
  ["glob", "vitest", "", '6 + Object.keys(import.meta.glob("./lib/*.json")).length'],
  ["missing_export", "vitest", 'import { absent } from "./lib/enum.js";', "absent ?? 7"],
] as const;

const FILES = {
  "tests/lib/enum.ts": "export enum Value { Six = 6, Seven }",
  "tests/lib/even.ts": 'import { odd } from "./odd.js"; export const even = (n: number) => n === 0 || odd(n - 1);',
  "tests/lib/odd.ts": 'import { even } from "./even.js"; export const odd = (n: number) => n > 0 && even(n - 1);',
  "tests/lib/counter.ts": "let count = 7; export const next = () => count++;",
  "tests/lib/checked.ts": 'import { expect } from "vitest"; export const checked = (n) => (expect(n).toBe(7), n);',
  "tests/lib/index.ts": "export const value = 7;",
  "tests/lib/seven.json": '{ "value": 7 }',
  "tests/lib/seven.txt": "7",
  ...library("modern", { type: "module" }, "export const value = 7;"),
  ...library("uses-it", { type: "module", peerDependencies: { vitest: "*" } }, "export const value = 7;"),
  ...library("older", {}, 'Object.assign(module.exports, { ["val" + "ue"]: 7 });'),
  ...Object.fromEntries(
    CASES.map(([name, , imports, value]) => [`tests/${name}.test.ts`, seven(name, imports, value)]),
  ),
};

const loadersOf = ({ stderr }: Running, name: string) => stderr.match(new RegExp(`(?<=^${name}: )\\w+`, "gm"));

describe("a file goes to vitest only if it needs it", () => {
  const project = new Sandbox(FILES);
  let run: Running;
  beforeAll(async () => {
    run = await project.run(`${FILL} -n 1`);
  });

  test.each(CASES)("%s is loaded once: %s", (name, loader) => {
    expect(loadersOf(run, name)).toEqual([loader]);
  });

  test("all pass, and Node announces nothing", () => {
    expect(run.lastLine).toBe(`${CASES.length} passed, 0 failed, 0 skipped`);
    expect(run.stderr).not.toMatch(/Warning/);
  });

  test("with a config file that needs vitest, all files go there, and give the same bytes", async () => {
    const other = new Sandbox({ ...FILES, "evmfill.config.ts": 'import "./tests/lib/seven.json";' });
    const filled = await other.run(`${FILL} -n 2`);
    expect(new Set(CASES.flatMap(([name]) => loadersOf(filled, name)))).toEqual(new Set(["vitest"]));
    expect(other.contents("fixtures-out")).toEqual(project.contents("fixtures-out"));
  });
});

describe.each([
  ["without vitest", ""],
  ["under vitest", 'import "vitest";'],
])("%s", (_, preamble) => {
  const project = new Sandbox({
    "tests/helper.ts": 'interface Gone {\n  a: 1;\n}\n\nexport function fail(): never {\n  throw new Error("deep");\n}',
    "tests/a.test.ts": `${preamble}import { fail } from "./helper.js";
      stateTest("throws").define(() => fail());
      stateTest("forgets").define(${storing(1, 1, 'Promise.reject(new Error("nobody listens"));')});
      stateTest("nests").define(${storing(1, 1, `stateTest("inner").define(${storing(1)});`)});
      setInterval(() => {}, 1000);`,
    "held/held.test.ts": `${preamble}stateTest("held").define(() => new Promise(() => {}));`,
  });

  test("a fault names its line in the source, and a timer that is left does not hold the run", async () => {
    const { stderr, lastLine } = await project.run(FILL);
    expect(stderr).toMatch(/deep\n +at tests\/helper\.ts:6:9\n +at tests\/a\.test\.ts:3:/);
    expect(stderr).toMatch(/Unhandled Rejection: nobody listens\n +at tests\/a\.test\.ts:4:/);
    expect(stderr).toMatch(/nests\[fork_Berlin\]\n.*inside another test/);
    expect(lastLine).toBe("1 passed, 3 failed, 0 skipped");
  });

  test("a test that waits for nothing runs out of time", async () => {
    expect((await project.run(`${FILL} held --timeout 4`)).stderr).toMatch(
      /held\[fork_Berlin\]\n.*timed out after 4 s/,
    );
  });

  test("a fault in the config file names its line", async () => {
    const config = `import { defineConfig } from "evmfill";${preamble && 'import "node:os";'}\ntype Gone = 1;\n\nexport default defineConfig({ chainID: 1 });`;
    const { stderr } = await new Sandbox({ "evmfill.config.ts": config }).run(FILL);
    expect(stderr).toMatch(/^error: evmfill\.config\.ts: .*chainID.*\n +at evmfill\.config\.ts:4:/s);
  });
});
