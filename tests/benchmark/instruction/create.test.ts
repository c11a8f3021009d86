import { bytecode, type Code, Macros, Op, type Opcode, testGroup } from "evmfill";
import { committing, looping, stateGas, TRANSACTION_SEED } from "../workloads.js";

const { benchmarkTest } = testGroup().validFrom("Byzantium");

/** Creates from the start of memory. CREATE2 gets a new salt each time. */
function create(opcode: Opcode, size: number): Code {
  return Op.POP(
    opcode === Op.CREATE ? Op.CREATE(0, 0, size) : Op.CREATE2(0, 0, size, Op.ADD(Op.GAS, TRANSACTION_SEED)),
  );
}

benchmarkTest("deploy")
  .description("Deploys contracts of so many bytes until the gas runs out.")
  .withAllCreateOpcodes()
  .parametrize("size", [0, 256])
  .define(({ createOpcode, size }) => {
    const initcode = Op.RETURN(0, size);
    return looping(createOpcode, {
      setup: Macros.MSTORE(initcode),
      attackBlock: create(createOpcode, initcode.length),
    });
  });

benchmarkTest("kept")
  .description("Creates empty contracts and keeps them, so the client must hash them all into the state.")
  .define((context) =>
    committing(context, Op.CREATE, {
      body: create(Op.CREATE, 0),
      reserve: 35_000 + stateGas(context.fork, "newAccountBytes"),
    }),
  );

benchmarkTest("initcode_analysis")
  .description("Init code of the largest size jumps to its end. It differs each time, so no analysis can be reused.")
  .withAllCreateOpcodes()
  .define(({ fork, createOpcode }) => {
    const size = fork.maxInitcodeSize();
    return looping(createOpcode, {
      setup: [Macros.MSTORE(bytecode(Op.JUMP(size - 1))), Op.MSTORE8(size - 1, Op.JUMPDEST.byte)],
      attackBlock: [Op.MSTORE(32, Op.GAS), create(createOpcode, size)],
    });
  });

benchmarkTest("selfdestruct_in_initcode")
  .description("Creates contracts that destroy themselves at once.")
  .define(() => {
    const initcode = Op.SELFDESTRUCT(Op.CALLER);
    return looping(Op.SELFDESTRUCT, {
      setup: Macros.MSTORE(initcode),
      attackBlock: create(Op.CREATE, initcode.length),
    });
  });

benchmarkTest("selfdestruct_existing")
  .description("Calls one contract that destroys itself each time.")
  .define(({ pre }) => {
    const address = pre.deployContract({ code: Op.SELFDESTRUCT(Op.CALLER), balance: 1 });
    return looping(Op.SELFDESTRUCT, { attackBlock: Op.POP(Op.CALL({ address })) });
  });
