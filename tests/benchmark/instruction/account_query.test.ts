import { benchmarkTest, Op } from "evmfill";
import { numbers } from "../../helpers/precompile-call.js";
import { INCREMENT, looping, noise, oddNumber, TRANSACTION_SEED } from "../workloads.js";

const QUERIES = [Op.BALANCE, Op.EXTCODESIZE, Op.EXTCODEHASH];

benchmarkTest("warm")
  .description("Asks about one contract of the largest size, over and over.")
  .validFrom("EIP1052")
  .parametrize("opcode", QUERIES)
  .define(({ pre, fork, opcode }) => {
    const address = pre.deployContract({ code: [Op.STOP, noise(fork.maxCodeSize() - 1)], balance: 1 });
    return looping(opcode, { setup: Op.PUSH20(address), attackBlock: Op.POP(opcode(Op.DUP1)) });
  });

benchmarkTest("cold_absent")
  .description("Asks about a new address each time, and finds no account.")
  .validFrom("EIP1052")
  .parametrize("opcode", QUERIES)
  .define(({ opcode }) =>
    looping(opcode, { setup: TRANSACTION_SEED, attackBlock: [INCREMENT, Op.POP(opcode(Op.DUP1))] }),
  );

benchmarkTest("cold_existing")
  .description("Asks about as many existing accounts as one transaction can pay for.")
  .validFrom("EIP2929")
  .parametrize("opcode", QUERIES)
  .define(({ pre, fork, opcode, gasBenchmarkValue }) => {
    const first = oddNumber(159);
    const count =
      Math.min(gasBenchmarkValue, fork.transactionGasLimitCap() ?? Infinity) / fork.gasCosts().coldAccountAccess;
    for (let index = 0; index < count; index++) pre.fundAddress(numbers(20, first + BigInt(index)), 1);
    return looping(opcode, { setup: Op.PUSH20(first), attackBlock: [Op.POP(opcode(Op.DUP1)), INCREMENT] });
  });

benchmarkTest("extcodecopy")
  .description("Copies from one contract of the largest size.")
  .parametrize("size", [0, 32, 16_384])
  .define(({ pre, fork, size }) => {
    const address = pre.deployContract({ code: [Op.STOP, noise(fork.maxCodeSize() - 1)] });
    return looping(Op.EXTCODECOPY, { attackBlock: Op.EXTCODECOPY(address, 0, 1, size) });
  });
