import { Op, param, stateTest } from "evmfill";

stateTest("callee_result")
  .validFrom("Byzantium")
  .withAllCallOpcodes({ selector: (opcode) => opcode !== Op.CALLCODE })
  .parametrize(
    ["code", "succeeds"],
    [[Op.STOP, true], param([Op.REVERT(0, 0), false], { id: "revert", marks: { tags: ["revert"] } })],
  )
  .define(({ pre, callOpcode, code, succeeds }) => {
    const address = pre.deployContract({ code });
    const to = pre.deployContract({ code: Op.SSTORE(0, callOpcode({ address })), storage: { 0: 0xba5e } });
    return { tx: { sender: pre.fundEoa(), to }, post: { [to]: { storage: { 0: succeeds } } } };
  });
