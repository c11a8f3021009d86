/** Runs fixtures on our VM. The one argument is the mode of the compiled tier. */
import { builtinCases } from "../packages/consume/index.js";
import { tuneV8 } from "../packages/support/index.js";
import { type CompiledTierMode, setCompiledTier } from "../packages/vm/index.js";
import { serve } from "./serve.js";

setCompiledTier(process.argv[2] as CompiledTierMode);
// As `fill` does for benchmarks.
tuneV8({ hasShortCases: false });

await serve((fixture) => {
  // A state test that was made from a block has a key that is not its sender's.
  const keyless = "transaction" in fixture && {
    ...fixture,
    transaction: { ...fixture.transaction, secretKey: undefined },
  };
  for (const { run } of builtinCases(keyless || fixture)) {
    const { pass, error } = run({ ignoreReasons: true });
    if (!pass) throw new Error(error);
  }
});
