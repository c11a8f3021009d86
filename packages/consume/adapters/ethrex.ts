import type { Adapter } from "./adapter.js";
import { sharedRunner } from "./shared-interface.js";
import { binaryBeside } from "./sibling.js";

/** ethrex's `blocktest` and `enginetest`. Given one, we look for the other beside it. */
export function ethrex(given: string, ownName: string): Adapter {
  const runner = <Kind>(name: string) => {
    const binary = ownName === `ethrex-${name}` ? given : binaryBeside(given, name);
    return binary === undefined ? undefined : { ...sharedRunner<Kind>("--json"), binary };
  };
  return { blockchain_test: runner("blocktest"), blockchain_test_engine: runner("enginetest") };
}
