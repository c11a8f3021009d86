import { withFixtureFiles } from "../../fixtures/index.js";
import { filesOfFormats, type Selection } from "../cases/cases.js";
import type { RunOptions } from "../run/options.js";
import type { RunReport } from "../run/results.js";
import { runOnBinaries } from "./run-on-binaries.js";
import { runOnVm } from "./run-on-vm.js";

/** Runs fixtures on each of `bins`, or with none on the built-in VM. */
export function consumeDirect(bins: readonly string[], options: RunOptions): Promise<RunReport> {
  const selection: Selection = { ...options.selection, formats: ["state_test", "blockchain_test", "transaction_test"] };
  // Some binaries run engine fixtures too.
  const formats = bins.length > 0 ? [...selection.formats, "blockchain_test_engine" as const] : selection.formats;
  return withFixtureFiles(
    options.input,
    (files) =>
      bins.length > 0
        ? runOnBinaries(bins, files, selection, options)
        : runOnVm(filesOfFormats(files, formats), selection, options),
    { ...selection, formats },
  );
}
