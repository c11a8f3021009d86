/** Runs fixtures on our VM. The one argument is the mode of the compiled tier. */
import { builtinCases } from "../packages/consume/index.js";
import { tuneV8 } from "../packages/support/index.js";
import { type CompiledTierMode, setCompiledTier } from "../packages/vm/index.js";
import { serve } from "./serve.js";

setCompiledTier(process.argv[2] as CompiledTierMode);
// As `fill` does for benchmarks.
tuneV8({ hasShortCases: false });

await serve((fixture) => {
  for (const { run } of builtinCases(fixture)) {
    const { pass, error } = run({ ignoreReasons: true });
    if (!pass) throw new Error(error);
  }
});
