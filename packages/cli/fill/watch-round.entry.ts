/** One fill of `--watch`, in a process of its own, since the forks that a config file defines cannot be undefined. */
import { once } from "node:events";
import { InputError } from "../../support/index.js";
import { fillAndReport } from "./fill-command.js";
import type { FillFlags } from "./fill-flags.js";
import type { RoundOutcome } from "./watch.js";

const [flags] = (await once(process, "message")) as [FillFlags];
process.once("disconnect", () => process.exit());
const outcome = await fillAndReport(flags).catch((error: unknown): RoundOutcome => {
  if (!(error instanceof InputError)) throw error;
  return { error: error.message, name: error.name };
});
process.send?.(outcome, () => process.disconnect());
