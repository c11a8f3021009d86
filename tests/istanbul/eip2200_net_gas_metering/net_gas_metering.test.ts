import { expectExactGas, expectWord, Op, probe } from "evmfill";
import { extraGasOf, meteredWrites, PUSH_GAS, storageWritesId, succeeds } from "../../helpers/index.js";
import { eip2200, SENTRY_GAS, TEST_CASES } from "./spec.js";

const { stateTest } = eip2200.validFrom("Istanbul");

stateTest("test_cases")
  .description("Gas and refunds are those of the EIP's table.")
  .validBefore("EIP2929")
  .parametrize("writes", TEST_CASES, { ids: storageWritesId })
  .define(({ pre, writes }) => meteredWrites(pre, writes));

stateTest("sentry")
  .description("SSTORE halts unless more than 2,300 gas is left, however little it would cost.")
  .define(({ pre, fork }) => {
    const warmUp = Op.SLOAD(0);
    const contract = pre.deployContract({ code: [warmUp, Op.SSTORE(0, 0)] });
    return probe(pre, expectExactGas(contract, warmUp.gasCost(fork) + 2 * PUSH_GAS + SENTRY_GAS + 1));
  });

stateTest("stipend_cannot_write")
  .description("The stipend of a transfer is not enough for a write.")
  .define(({ pre }) =>
    probe(pre, expectWord(succeeds(pre, Op.SSTORE(0, 0), { gas: 0, value: 1 }), false), { balance: 1 }),
  );

eip2200
  .blockchainTest("original_is_per_transaction")
  .description("A slot that an earlier transaction wrote is clean again, and pays for a first write.")
  .validFrom("Istanbul")
  .define(({ pre }) => {
    const isFirstDearer = Op.GT(extraGasOf(Op.SSTORE(0, Op.CALLDATASIZE), Op.SSTORE(0, 9)), 0);
    const to = pre.deployContract({
      code: [Op.POP(Op.SLOAD(0)), Op.SSTORE(Op.CALLDATASIZE, isFirstDearer)],
      storage: { 0: 7 },
    });
    const sender = pre.fundEoa();
    return {
      blocks: [
        {
          txs: [
            { sender, to, data: "0x00" },
            { sender, to, data: "0x0000" },
          ],
        },
      ],
      post: { [to]: { storage: { 0: 9, 1: 1, 2: 1 } } },
    };
  });
