import { lll, stateTest, yul } from "evmfill";

stateTest("other_languages")
  .validFrom("Byzantium")
  .define(({ pre, fork }) => {
    const callee = pre.deployContract({ code: yul("{ sstore(0, add(1, 2)) }", { fork }) });
    const caller = pre.deployContract({ code: lll`{ [[0]] (CALL (GAS) ${callee} 0 0 0 0 0) }` });
    return {
      tx: { sender: pre.fundEoa(), to: caller },
      post: { [callee]: { storage: { 0: 3 } }, [caller]: { storage: { 0: 1 } } },
    };
  });
