import { spawnSync } from "node:child_process";
import { existsSync, lstatSync, mkdirSync, readdirSync, readlinkSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { Sandbox } from "../runner/testdata/sandbox.js";
import { writeJsonFile } from "./buffered-file.js";
import { destinationOf } from "./destination.js";
import { StagedOutput } from "./staged-output.js";

const INDEX = JSON.stringify({ test_cases: [{ json_path: "state_tests/old.json" }] });
const FIXTURES = { "out/.meta/index.json": INDEX, "out/state_tests/old.json": "{}" };

function stage(project: Sandbox, output: string, clean: boolean): StagedOutput {
  const staged = new StagedOutput(destinationOf(project.path(output), clean, project.root));
  writeJsonFile(join(staged.folder, "state_tests/new.json"), {});
  return staged;
}

test.each([
  [FIXTURES, "out", false, "is not empty. Add --clean"],
  [{ "out/state_tests/mine.json": "" }, "out", true, "it has no .meta/index.json"],
  [{ out: "" }, "out", true, "is a file, not a folder"],
  [{ "out.tar.gz": "" }, "out.tar.gz", false, "exists. Add --clean"],
  [{ "out.tar.gz": "my backup" }, "out.tar.gz", true, "was not written by a fill"],
])("%j as %s is refused, and kept", (files, output, clean, message) => {
  const project = new Sandbox(files);
  expect(() => stage(project, output, clean)).toThrow(message);
  expect(project.contents(".")).toEqual(files);
});

test("--clean replaces fixtures, also behind a link", async () => {
  const project = new Sandbox(FIXTURES);
  symlinkSync(project.path("out"), project.path("link"), "junction");
  const staged = stage(project, "link", true);
  await staged.publish().finally(() => staged.dispose());
  expect(Object.keys(project.contents("out"))).toEqual([".meta/index.json", "state_tests/new.json"]);
  expect(lstatSync(project.path("link")).isSymbolicLink()).toBe(true);
});

test.each(["out", "fixtures-out"])("in %s, only what a fill wrote is removed", async (folder) => {
  const mine = ["notes.txt", ".meta/report.html", "state_tests/mine.json", "state_tests/deep/er/notes.md"];
  const files = {
    ".meta/index.json": INDEX,
    "state_tests/old.json": "{}",
    ...Object.fromEntries(mine.map((name) => [name, name])),
  };
  const project = new Sandbox(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text])),
  );
  symlinkSync("nowhere", project.path(`${folder}/link`));
  mkdirSync(project.path(`${folder}/empty`));
  const staged = stage(project, folder, folder === "out");
  expect(await staged.publish().finally(() => staged.dispose())).toEqual([...mine, "link"].sort());
  const after = project.contents(folder);
  expect(Object.keys(after)).toEqual([...mine, ".meta/index.json", "state_tests/new.json"].sort());
  for (const name of mine) expect(after[name]).toBe(name);
  expect(readlinkSync(project.path(`${folder}/link`))).toBe("nowhere");
  expect(readdirSync(project.path(`${folder}/empty`))).toEqual([]);
});

test("a user's file where a fixture would go stops the fill", async () => {
  const files = { "fixtures-out/state_tests/new.json": "mine" };
  const project = new Sandbox(files);
  const staged = stage(project, "fixtures-out", false);
  await expect(staged.publish().finally(() => staged.dispose())).rejects.toThrow("new.json is in the way");
  expect(project.contents(".")).toEqual(files);
});

test("--clean replaces an archive that a fill wrote", async () => {
  const project = new Sandbox();
  for (const clean of [false, true]) {
    const staged = stage(project, "out.tar.gz", clean);
    await expect(staged.publish().finally(() => staged.dispose())).resolves.toEqual([]);
    rmSync(project.path("out"), { recursive: true });
  }
});

test("files that arrive during the fill are not lost", async () => {
  const project = new Sandbox();
  const staged = stage(project, "out", true);
  project.write("out/notes.txt", "mine");
  await expect(staged.publish().finally(() => staged.dispose())).rejects.toThrow("not fixture output");
  expect(project.contents(".")).toEqual({ "out/notes.txt": "mine" });
});

test("an output that a killed fill had moved aside comes back", () => {
  const project = new Sandbox(FIXTURES);
  const killed = stage(project, "out", true);
  renameSync(project.path("out"), join(killed.scratch, "previous"));
  const deadPid = spawnSync(process.execPath, ["--version"]).pid;
  renameSync(killed.scratch, project.path(basename(killed.scratch).replace(`-${process.pid}-`, `-${deadPid}-`)));
  killed.dispose();

  stage(project, "out", true).dispose();
  expect(existsSync(project.path("out/state_tests/old.json"))).toBe(true);
  expect(readdirSync(project.root)).toEqual(["out"]);
});
