import type { Adapter } from "./adapter.js";
import { sharedRunner } from "./shared-interface.js";

/** reth's `ef-test-runner`. Its state tests are revm's, which `revme` runs. */
export const reth: Adapter = {
  blockchain_test: sharedRunner("blocktest"),
  blockchain_test_engine: sharedRunner("enginetest"),
};
