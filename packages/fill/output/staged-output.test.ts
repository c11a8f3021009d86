import { spawnSync } from "node:child_process";
import { existsSync, lstatSync, readdirSync, renameSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { Sandbox } from "../runner/testdata/sandbox.js";
import { writeJsonFile } from "./buffered-file.js";
import { destinationOf } from "./destination.js";
import { StagedOutput } from "./staged-output.js";

const FIXTURES = { "out/.meta/index.json": "{}", "out/state_tests/old.json": "{}" };

function stage(project: Sandbox, output: string, clean: boolean): StagedOutput {
  const staged = new StagedOutput(destinationOf(project.path(output), clean, project.root));
  writeJsonFile(join(staged.folder, "state_tests/new.json"), {});
  return staged;
}

test.each([
  [FIXTURES, "out", false, "is not empty. Add --clean"],
  [{ ...FIXTURES, "out/notes.txt": "" }, "out", true, 'is not fixture output (it holds "notes.txt")'],
  [{ "out/state_tests/mine.json": "" }, "out", true, "it has no .meta/index.json"],
  [{ out: "" }, "out", true, "is a file, not a folder"],
  [{ "out.tar.gz": "" }, "out.tar.gz", false, "exists. Add --clean"],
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
