import { Command } from "commander";
import type { Difference } from "../../fixtures/index.js";
import { paint, printable } from "../../support/index.js";
import { INPUT_KINDS, localInput } from "../input-options.js";
import { withExamples } from "../run-program.js";

const MAX_FIELDS = 10;
const MAX_VALUE_LENGTH = 80;
const COLOURS = { added: "green", removed: "red", changed: "yellow" } as const;

function show(value: unknown): string {
  if (value === undefined) return "(absent)";
  const text = typeof value === "string" && value !== "" ? value : JSON.stringify(value);
  return text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH)}... (${text.length} characters)` : text;
}

function print({ kind, id, fields }: Difference, limit: number): void {
  const lines = fields
    .slice(0, limit)
    .map(({ field, before, after }) => `  ${field}: ${show(before)} -> ${show(after)}`);
  if (fields.length > limit) lines.push(`  and ${fields.length - limit} more fields (see --all-fields)`);
  console.log(`${paint(COLOURS[kind], kind)} ${printable([id, ...lines].join("\n"))}`);
}

export function diffCommand(): Command {
  const command = new Command("diff")
    .description("Say which fixtures were added, removed or changed, and in which fields. Exits with 1 if any was.")
    .argument("<before>", INPUT_KINDS)
    .argument("<after>", "the same")
    .option("--all-fields", `list every changed field, not the first ${MAX_FIELDS} of a fixture`)
    .action(async (before: string, after: string, flags: { allFields?: boolean }) => {
      const { diffFixtures } = await import("../../fixtures/diff.js");
      const limit = flags.allFields ? Infinity : MAX_FIELDS;
      const inputs = [await localInput(before), await localInput(after)] as const;
      const { added, removed, changed, unchanged } = await diffFixtures(...inputs, (found) => print(found, limit));
      console.log(`${added} added, ${removed} removed, ${changed} changed, ${unchanged} unchanged`);
      if (added + removed + changed > 0) process.exitCode = 1;
    });
  return withExamples(
    command,
    "evmfill diff last-release fixtures-out",
    "evmfill diff v1.tar.gz v2.tar.gz --all-fields",
  );
}
