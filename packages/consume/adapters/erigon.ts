import type { Adapter } from "./adapter.js";
import { sharedRunner } from "./shared-interface.js";

/** Erigon's `evm`. Builds without `--jsonout` always print JSON, and older ones lack some of the commands. */
export function erigon(help: string, blockTestHelp: string): Adapter {
  const json = blockTestHelp.includes("--jsonout") ? ["--jsonout"] : [];
  const runner = <Kind>(command: string) => (help.includes(command) ? sharedRunner<Kind>(command, ...json) : undefined);
  return {
    state_test: runner("statetest"),
    blockchain_test: runner("blocktest"),
    blockchain_test_engine: runner("enginetest"),
  };
}
