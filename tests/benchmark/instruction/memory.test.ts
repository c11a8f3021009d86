import { extCall, Op, testGroup } from "evmfill";
import { looping, noise, oddNumber } from "../workloads.js";

const { benchmarkTest } = testGroup().validFrom("Byzantium");

const COPY_SIZES = [0, 32, 1024, 16_384];

benchmarkTest("mload")
  .description("Each load gives the offset of the next, so none can be left out. The second offset is unaligned.")
  .parametrize("offset", [0, 33])
  .define(({ offset }) =>
    looping(Op.MLOAD, { setup: [Op.MSTORE(offset, offset), Op.PUSH1(offset)], attackBlock: Op.MLOAD }),
  );

benchmarkTest("mstore")
  .description("Stores a full-width word, aligned and not.")
  .parametrize("opcode", [Op.MSTORE, Op.MSTORE8])
  .parametrize("offset", [0, 33])
  .define(({ opcode, offset }) =>
    looping(opcode, { setup: [Op.PUSH32(oddNumber(256)), Op.PUSH1(offset)], attackBlock: [Op.DUP2, Op.DUP2, opcode] }),
  );

benchmarkTest("msize")
  .description("Fills the stack with the size of a memory that is in use.")
  .define(() => ({
    targetOpcode: Op.MSIZE,
    codeGenerator: extCall({ setup: Op.MSTORE8(1000, 1), attackBlock: Op.MSIZE }),
  }));

benchmarkTest("expansion")
  .description("Call after call gets a fresh memory, which the client must clear.")
  .parametrize("size", [1024, 32_768, 262_144])
  .define(({ pre, size }) => {
    const address = pre.deployContract({ code: Op.MSTORE8(size - 1, 1) });
    return looping(Op.MSTORE8, { attackBlock: Op.POP(Op.STATICCALL({ address })) });
  });

benchmarkTest("mcopy")
  .description("The source and the target overlap.")
  .validFrom("EIP5656")
  .parametrize("size", COPY_SIZES)
  .define(({ size }) => looping(Op.MCOPY, { setup: Op.CODECOPY(0, 0, size), attackBlock: Op.MCOPY(1, 0, size) }));

benchmarkTest("codecopy")
  .description("Copies the contract's own code.")
  .parametrize("size", COPY_SIZES)
  .define(({ size }) => looping(Op.CODECOPY, { attackBlock: Op.CODECOPY(1, 1, size) }));

benchmarkTest("calldatacopy")
  .description("Copies a kilobyte of calldata at most. The rest is padding.")
  .parametrize("size", COPY_SIZES)
  .define(({ size }) =>
    looping(Op.CALLDATACOPY, { attackBlock: Op.CALLDATACOPY(1, 0, size), txKwargs: { data: noise(1024) } }),
  );

benchmarkTest("returndatacopy")
  .description("Copies all that one call returned.")
  .parametrize("size", COPY_SIZES)
  .define(({ pre, size }) => {
    const address = pre.deployContract({ code: Op.RETURN(0, size) });
    return looping(Op.RETURNDATACOPY, {
      setup: Op.POP(Op.CALL({ address })),
      attackBlock: Op.RETURNDATACOPY(1, 0, size),
    });
  });
