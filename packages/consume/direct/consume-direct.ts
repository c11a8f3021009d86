import { withFixtureFiles } from "../../fixtures/index.js";
import { filesOfFormats, type Selection } from "../cases/cases.js";
import type { RunOptions } from "../run/options.js";
import type { RunReport } from "../run/results.js";
import { runOnBinaries } from "./run-on-binaries.js";
import { runOnVm } from "./run-on-vm.js";

/** Runs fixtures on each of `bins`, or with none on the built-in VM. */
export function consumeDirect(bins: readonly string[], options: RunOptions): Promise<RunReport> {
  const selection: Selection = { ...options.selection, formats: ["state_test", "blockchain_test", "transaction_test"] };
  return withFixtureFiles(options.input, (files) =>
    bins.length > 0
      ? runOnBinaries(bins, files, selection, options)
      : runOnVm(filesOfFormats(files, selection.formats), selection, options),
  );
}
