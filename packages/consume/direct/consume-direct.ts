import { withFixtureFiles } from "../../fixtures/index.js";
import { filesOfFormats, type Selection } from "../cases/cases.js";
import type { RunOptions } from "../run/options.js";
import type { RunReport } from "../run/results.js";
import { runOnBinaries } from "./run-on-binaries.js";
import { runOnVm } from "./run-on-vm.js";

/** Runs state, blockchain and transaction fixtures on each of `bins`, or with none on the built-in VM. */
export function consumeDirect(bins: readonly string[], options: RunOptions): Promise<RunReport> {
  const selection: Selection = { ...options.selection, formats: ["state_test", "blockchain_test", "transaction_test"] };
  return withFixtureFiles(options.input, (all) => {
    const files = filesOfFormats(all, selection.formats);
    return bins.length > 0 ? runOnBinaries(bins, files, selection, options) : runOnVm(files, selection, options);
  });
}
