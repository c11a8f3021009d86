import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { Sandbox } from "../../cli/testdata/sandbox.js";
import { applyGasLimits } from "./apply-limits.js";

const sample = (name: string) => readFileSync(new URL(`../static/testdata/${name}`, import.meta.url), "utf8");
const [SEVERAL_LIMITS, TAGGED] = [sample("storeFiller.yml"), sample("taggedFiller.json")];
/** It has three cases, and its limit appears in a comment and as the block's limit too. */
const withLimit = (limit: string) =>
  `# é 80000000\n${SEVERAL_LIMITS}`.replace("[80000000, 20000]", `[${limit}]`).replace("100000000", "80000000");
const ONE_LIMIT = withLimit("80000000");

function apply(files: Record<string, string | Uint8Array>, limits: (number | null)[], dryRun = false) {
  const sandbox = new Sandbox();
  for (const [name, content] of Object.entries(files)) writeFileSync(sandbox.path(name), content);
  const entries = Object.keys(files).flatMap((name) =>
    limits.map((limit, index) => [`${name}::store[${index}]`, limit]),
  );
  sandbox.write("limits.json", JSON.stringify(Object.fromEntries(entries)));
  const options = { input: sandbox.path("limits.json"), root: sandbox.root, maxGasLimit: 2n ** 24n, dryRun };
  return { sandbox, run: () => applyGasLimits(options), read: () => readFileSync(sandbox.path("a.yml")) };
}

it.each([
  ["80000000", "200000"],
  ["'80_000_000'", "'200000'"],
  ['!!int "0x04C4B400"', '!!int "0x030d40"'],
  ["F0000000", "0x30d40"],
])("changes %s to %s, and nothing else", (before, after) => {
  const { run, read } = apply({ "a.yml": withLimit(before) }, [50_000, 100_000, 21_000]);
  expect(run()).toMatchObject([{ name: "a.yml", status: "changed" }]);
  expect(read().toString()).toBe(withLimit(after));
});

it.each<[string, (text: string) => Buffer]>([
  ["a byte-order mark and CRLF", (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`)],
  ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
  ["Latin-1", (text) => Buffer.from(text, "latin1")],
])("keeps %s", (_, encode) => {
  const { run, read } = apply({ "a.yml": encode(ONE_LIMIT) }, [1, 2, 3]);
  run();
  expect(read()).toEqual(encode(withLimit("100000")));
});

it.each<[string, string, (number | null)[]]>([
  ["it has 2 gas limits", SEVERAL_LIMITS, [1, 2, 3, 4, 5, 6]],
  ["1 of its cases have no limit (null)", ONE_LIMIT, [1, null, 3]],
  ["the input has limits for only 2 of its 3 cases", ONE_LIMIT, [1, 2]],
  ["it needs 16,700,000, which rounds up to above the maximum", ONE_LIMIT, [1, 2, 16_700_000]],
  ["a YAML alias shares its gas limit", withLimit("*gas").replace("GasLimit: ", "GasLimit: &gas "), [1, 2, 3]],
  ["within the maximum", withLimit("16777216"), [1, 2, 3]],
])("leaves a file alone because %s", (detail, text, limits) => {
  const { run, read } = apply({ "a.yml": text }, limits);
  expect(run()).toMatchObject([{ detail }]);
  expect(read().toString()).toBe(text);
});

it("writes nothing in a dry run, or when a later file is broken", () => {
  const dry = apply({ "a.yml": ONE_LIMIT }, [1, 2, 3], true);
  expect(dry.run()).toMatchObject([{ status: "changed", detail: "80,000,000 -> 100,000" }]);
  const broken = apply({ "a.yml": ONE_LIMIT, "b.yml": "store: [" }, [1, 2, 3]);
  expect(broken.run).toThrow(/^b\.yml:1:9: not valid YAML/);
  expect([dry.read().toString(), broken.read().toString()]).toEqual([ONE_LIMIT, ONE_LIMIT]);
  expect(readdirSync(broken.sandbox.root)).toEqual(["a.yml", "b.yml", "limits.json"]);
});

it("makes a filler that is above Osaka's cap fill there", async () => {
  const sandbox = new Sandbox({ "tests/taggedFiller.json": TAGGED });
  expect((await sandbox.run("fill --fork Osaka")).stderr).toContain("GAS_LIMIT_EXCEEDS_MAXIMUM");
  expect((await sandbox.run("fill --fork Prague --optimize-gas")).status).toBe(0);
  const applied = await sandbox.run("evmfill apply-gas-limits --input optimize-gas-output.json");
  expect(applied.stdout).toBe(
    "tests/taggedFiller.json: changed: 20,000,000 -> 200,000\n1 changed, 0 skipped, 0 unchanged\n",
  );
  expect((await sandbox.run("fill --fork Osaka")).lastLine).toBe("3 passed, 0 failed, 0 skipped");
});
