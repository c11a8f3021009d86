import { deploySource, stateTest } from "evmfill";

stateTest("counter_underflow")
  .validFrom("Constantinople")
  .define(async ({ pre, fork }) => {
    const counter = await deploySource({ pre, fork }, "./counter_v2.sw");
    return {
      tx: { sender: pre.fundEoa(), ...counter.call("decrease", 1), ...counter.panics("CounterError::Underflow") },
      post: { [counter.address]: { storage: {} } },
    };
  });
