import { once } from "node:events";
import { expect, test } from "vitest";
import { edited, OTHER_HASH, samples, Workspace } from "../testdata/workspace.js";

const { load, rejected } = samples("state");
const chains = samples("blockchain");

test("good fixtures pass in any encoding, while each broken file or fixture fails by name", () => {
  const text = JSON.stringify({ load }, null, 2);
  const run = new Workspace({
    "in/bom-crlf.json": `\ufeff${text.replace("load", "bom").replaceAll("\n", "\r\n")}`,
    "in/upper.json": text.replace("load", "upper").replace(/"0x[0-9a-f]*"/g, (hex) => hex.toUpperCase()),
    "in/utf16.json": Buffer.from(`\ufeff${text.replace("load", "utf16")}`, "utf16le"),
    "in/chains.json": chains,
    "in/engine.json": samples("engine"),
    "in/cut.json": text.slice(0, 300),
    "in/empty.json": "{}",
    "in/twice.json": `{"same": ${JSON.stringify(load)}, "same": {}}`,
    "in/mixed.json": { odd: { env: {} }, "no index": edited(load, '"data":0', '"data":7'), after: rejected },
  }).consume("direct --input in");
  expect(run.outcomes()).toEqual({
    ...Object.fromEntries(["bom", "upper", "utf16", "load", "rejected", "same", "after"].map((id) => [id, "passed"])),
    "in/cut.json": "failed: in/cut.json: not valid JSON: the file ends in the middle of entry 1",
    "in/empty.json": "failed: in/empty.json: holds no fixtures",
    "in/twice.json": 'failed: in/twice.json: the id "same" occurs twice',
    odd: "failed: in/mixed.json: odd: not a state, blockchain, engine or transaction fixture",
    "no index": expect.stringContaining("post.Shanghai[0].indexes.data: expected an index of transaction.data, got 7"),
  });
  expect([run.status, run.lastLine]).toEqual([1, "7 passed, 5 failed, 0 skipped"]);
});

test("each entry of a fixture's post is a case, and the printed command runs a failed one alone", () => {
  const [post] = load.post.Shanghai ?? [];
  const space = new Workspace({
    "it's.json": { load: { ...load, post: { Shanghai: [post], Cancun: [{ ...post, hash: OTHER_HASH }] } } },
  });
  const [failure, pass] = space.consume("direct --input it's.json").report().results;
  expect(pass).toMatchObject({ id: "load[Shanghai-d0g0v0]", status: "passed" });
  expect(failure?.reproduce).toBe(`npx consume direct --input 'it'\\''s.json' --id 'load[Cancun-d0g0v0]'`);
  expect(space.consume("direct --input it's.json --id load[Cancun-d0g0v0]").lastLine).toBe(
    "0 passed, 1 failed, 0 skipped",
  );
  expect(space.consume("direct --input it's.json --fork Shanghai")).toMatchObject({
    status: 0,
    lastLine: "1 passed, 0 failed, 0 skipped",
  });
});

test("a case that runs out of time fails alone", () => {
  const code = Object.values(load.pre).find((account) => account.code !== "0x")?.code ?? "";
  const endless = edited(edited(load, code, "0x5b5f56"), /"0x0186a0"|"0x07270e00"/g, '"0x7fffffffffffff"');
  const forever = edited(endless, /"txbytes":"\w+",/g, "");
  const run = new Workspace({ "a.json": { load, forever, rejected } }).consume("direct --input a.json --timeout 3");
  expect(run.outcomes()).toEqual({
    load: "passed",
    forever: "failed: the built-in VM timed out after 3 s",
    rejected: "passed",
  });
});

test("a reader that leaves early is no error", async () => {
  const child = new Workspace().start("--help");
  child.stdout.destroy();
  expect(await once(child, "exit")).toEqual([0, null]);
});

test.each([
  ["-k nothing", 1, "nothing ran: in a.json, no state, blockchain or transaction fixtures matched"],
  ["--fork Prage", 2, 'Did you mean "Prague"?'],
  ["--regex (", 2, "Invalid regular expression"],
  ["-n 0", 2, "Expected a whole number from 1 to 256"],
  ["--reasons absent.yaml", 1, "absent.yaml: no such file or folder"],
  ["--html tmp", 1, "--html: tmp is a folder"],
])("%s is an error", (flags, status, message) => {
  const run = new Workspace({ "a.json": { load } }).consume(`direct --input a.json ${flags}`);
  expect(run).toMatchObject({ status, stderr: expect.stringContaining(message) });
});
