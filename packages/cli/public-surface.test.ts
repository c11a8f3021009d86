/** A line of these lists is a promise. Add to them with `vitest -u`; never take a line away. */
import { readdirSync, readFileSync } from "node:fs";
import type { Command } from "commander";
import { expect, it } from "vitest";
import * as evmfill from "../fill/index.js";
import { packagePath } from "../support/index.js";
import { consumeProgram } from "./consume/consume-program.js";
import { evmfillProgram } from "./evmfill/evmfill-program.js";
import { fillProgram } from "./fill/fill-program.js";

const listed = (lines: string[]) => `${[...new Set(lines)].sort().join("\n")}\n`;

function exportedTypes(): string[] {
  const folder = packagePath("packages/fill/exports");
  const sources = readdirSync(folder)
    .filter((name) => /^\w+\.ts$/.test(name))
    .map((name) => readFileSync(`${folder}/${name}`, "utf8"));
  const clauses = sources.flatMap((source) => [...source.matchAll(/^export (?:type )?\{([^}]*)\}/gm)]);
  return clauses
    .flatMap(([, names = ""]) => names.match(/\w+(?=\s*(,|$))/g) ?? [])
    .filter((name) => !(name in evmfill));
}

it("exports these names", async () => {
  const { Op, Macros, Bal, EngineAPIError, TransactionException, BlockException } = evmfill;
  const namespaces = Object.entries({ Op, Macros, Bal, EngineAPIError, TransactionException, BlockException });
  const members = namespaces.flatMap(([name, value]) => Object.keys(value).map((member) => `${name}.${member}`));
  const names = [...Object.keys(evmfill), ...members, ...exportedTypes().map((name) => `type ${name}`)];
  await expect(listed(names)).toMatchFileSnapshot("testdata/public-exports.txt");
});

function flagsOf(command: Command, parents = ""): string[] {
  const name = `${parents}${command.name()}`;
  const flags = command.options.flatMap(({ short, long }) => [short, long]).filter(Boolean);
  return [
    name,
    ...flags.map((flag) => `${name} ${flag}`),
    ...command.commands.flatMap((child) => flagsOf(child, `${name} `)),
  ];
}

const programs = () => [fillProgram(), consumeProgram(), evmfillProgram()];

it("has these commands and flags", async () => {
  await expect(listed(programs().flatMap((program) => flagsOf(program)))).toMatchFileSnapshot(
    "testdata/public-flags.txt",
  );
});

it("shows examples in the help of every command", () => {
  const withDescendants = (command: Command): Command[] => [command, ...command.commands.flatMap(withDescendants)];
  for (const command of programs().flatMap(withDescendants)) {
    let help = "";
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    expect(help, command.name()).toContain("\nExamples:\n");
  }
});
