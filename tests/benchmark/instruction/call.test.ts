import { label, Op, testGroup, While } from "evmfill";
import { INCREMENT, looping, TRANSACTION_SEED } from "../workloads.js";

const { benchmarkTest } = testGroup().validFrom("Byzantium");

benchmarkTest("warm")
  .description("Calls a contract that stops at once, so all the time goes into making frames.")
  .withAllCallOpcodes()
  .define(({ pre, callOpcode }) =>
    looping(callOpcode, { attackBlock: Op.POP(callOpcode({ address: pre.deployContract({ code: Op.STOP }) })) }),
  );

benchmarkTest("cold_absent")
  .description("Calls a new address each time, and finds no account.")
  .define(() =>
    looping(Op.CALL, { setup: TRANSACTION_SEED, attackBlock: [INCREMENT, Op.POP(Op.CALL({ address: Op.DUP6 }))] }),
  );

benchmarkTest("with_value")
  .description("Sends one wei to an existing account.")
  .define(({ pre }) =>
    looping(Op.CALL, {
      attackBlock: Op.POP(Op.CALL({ address: pre.fundEoa(1).address, value: 1 })),
      contractBalance: 10n ** 18n,
    }),
  );

benchmarkTest("delegated")
  .description("Calls an account whose code is another's.")
  .validFrom("EIP7702")
  .define(({ pre }) => {
    const { address } = pre.fundEoa({ delegation: pre.deployContract({ code: Op.STOP }) });
    return looping(Op.CALL, { attackBlock: Op.POP(Op.CALL({ address })) });
  });

benchmarkTest("jumpdest_analysis")
  .description(
    "Calls a contract of the largest size that jumps to its end, so the client must know all its jump targets.",
  )
  .define(({ pre, fork }) => {
    const end = label("end");
    const address = pre.deployContract({
      code: [Op.JUMP(end), Op.PUSH1(0x5b).repeat((fork.maxCodeSize() - 6) / 2), end.jumpdest],
    });
    return looping(Op.CALL, { attackBlock: Op.POP(Op.CALL({ address })) });
  });

benchmarkTest("recursion")
  .description("A contract calls itself as deep as the gas goes, over and over.")
  .define(({ pre }) => {
    const address = pre.deployContract({ code: Op.CALL({ address: Op.ADDRESS }) });
    return {
      targetOpcode: Op.CALL,
      tx: { to: pre.deployContract({ code: While({ body: Op.POP(Op.CALL({ address })) }) }) },
    };
  });

benchmarkTest("return_data")
  .description("Calls a contract that returns or reverts with data, which is copied back.")
  .parametrize("opcode", [Op.RETURN, Op.REVERT])
  .parametrize("size", [32, 16_384])
  .define(({ pre, opcode, size }) => {
    const address = pre.deployContract({ code: opcode(0, size) });
    return looping(opcode, { attackBlock: Op.POP(Op.STATICCALL({ address, retSize: size })) });
  });

benchmarkTest("invalid")
  .description("Calls a contract that halts at once, and gives it no gas to lose.")
  .define(({ pre }) => ({
    ...looping(Op.INVALID, {
      attackBlock: Op.POP(Op.CALL({ gas: 0, address: pre.deployContract({ code: Op.INVALID }) })),
    }),
    allowHalts: true,
  }));
