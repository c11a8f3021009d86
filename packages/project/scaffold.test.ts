import { expect, test } from "vitest";
import { Sandbox } from "../cli/testdata/sandbox.js";
import { parseConfig } from "./config.js";
import { projectRoot } from "./project.js";
import { scaffold } from "./scaffold.js";

test("init keeps what the project has, and changes nothing the second time", () => {
  const own = { "evmfill.config.js": "// mine", "vite.config.ts": "// mine", "tsconfig.json": "{}" };
  const project = new Sandbox({ ...own, ".gitignore": "/node_modules" });
  expect(scaffold(project.root).map(({ outcome }) => outcome)).toEqual(["kept", "created", "kept", "kept", "updated"]);
  const files = project.contents(".");
  expect(files).toMatchObject({ ...own, ".gitignore": expect.stringMatching(/^\/node_modules\nfixtures-out\/\n/) });
  scaffold(project.root);
  expect(project.contents(".")).toEqual(files);
});

test("the root is the folder of the config file, from wherever a command starts", () => {
  const project = new Sandbox({ "evmfill.config.ts": "", "tests/a/b.test.ts": "" });
  expect(projectRoot(project.path("tests/a"))).toBe(project.root);
});

test("a config's mistakes name the key", () => {
  expect(() => parseConfig({ chainID: 1 })).toThrow('unknown key "chainID". Did you mean "chainId"?');
  expect(() => parseConfig({ timeout: "1m" })).toThrow("timeout: expected a positive number of seconds");
});
