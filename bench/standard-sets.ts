import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { InputError, packagePath, temporaryFolder } from "../packages/support/index.js";
import type { CaseSet } from "./cases.js";
import { inputPath } from "./corpus.js";

function fillInstructionBenchmarks(millionsOfGas: number): string {
  const output = join(temporaryFolder().path, "fixtures");
  const selection = ["--fork", "Osaka", "-m", "benchmark and blockchain_test", "tests/benchmark/instruction"];
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ["bin/fill.js", ...selection, "--gas-benchmark-values", `${millionsOfGas}`, "--output", output],
    { cwd: packagePath(), encoding: "utf8" },
  );
  if (status !== 0) throw new InputError(`cannot fill tests/benchmark/instruction:\n${stdout}${stderr}`);
  return output;
}

/** The sets behind the headline figures of docs/performance.md. */
export function standardSets(millionsOfGas: number): CaseSet[] {
  const corpus = inputPath("corpus:benchmark");
  return [
    {
      name: "instructions",
      folders: [join(corpus, "blockchain_tests/instruction"), fillInstructionBenchmarks(millionsOfGas)],
    },
    { name: "real programs", folders: [join(corpus, "state_tests")] },
  ];
}
