import { readFileSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { Sandbox } from "../../cli/testdata/sandbox.js";
import { buildFile } from "./build.js";

const ARTEFACT = JSON.stringify({ contractName: "A", abi: [], bytecode: "0x00", deployedBytecode: "0x" });

it("does not replace its input", async () => {
  const project = new Sandbox({ "A/A_abi.json": ARTEFACT });
  const input = project.path("A/A_abi.json");
  await expect(buildFile(input, { output: project.root, overwrite: true })).rejects.toThrow("would replace the input");
  expect(project.contents(".")).toEqual({ "A/A_abi.json": ARTEFACT });
});

it("names a file that it cannot write", async () => {
  const project = new Sandbox({ "A.json": ARTEFACT, A: "" });
  const built = buildFile(project.path("A.json"), { output: project.root, overwrite: true });
  await expect(built).rejects.toThrow(/^cannot write .*A\.bin/);
});

it("refuses a Solidity string in a legacy code page, also in an import, and takes such a comment", async () => {
  const project = new Sandbox({ "Main.sol": 'import "./A.sol"; contract Main is A {}' });
  const build = (name: string) => buildFile(project.path(name), { output: project.path("out"), overwrite: true });
  const source = (text: string) =>
    `// "café"\ncontract A { /* l'été d'or */ string public s = unicode"//\\"${text}"; }`;
  writeFileSync(project.path("A.sol"), source("café"), "latin1");
  for (const name of ["A.sol", "Main.sol"]) {
    await expect(build(name)).rejects.toThrow("A.sol:2: this string is not valid UTF-8");
  }
  writeFileSync(project.path("A.sol"), source("cafe"), "latin1");
  await build("A.sol");
  project.write("A.sol", source("café"));
  await build("A.sol");
  expect(readFileSync(project.path("out/A/A.bin"), "utf8")).toContain("636166c3a9");
});
