import { benchmarkTest, Op } from "evmfill";
import { committing, INCREMENT, looping, stateGas, TRANSACTION_SEED } from "../workloads.js";

benchmarkTest("sload_warm")
  .description("One slot holds its own key, so each load gives the key of the next.")
  .define(() => looping(Op.SLOAD, { setup: Op.PUSH1(1), attackBlock: Op.SLOAD, contractStorage: { 1: 1 } }));

benchmarkTest("sload_cold_absent")
  .description("Reads a new empty slot each time.")
  .define(() => looping(Op.SLOAD, { setup: TRANSACTION_SEED, attackBlock: [INCREMENT, Op.POP(Op.SLOAD(Op.DUP1))] }));

benchmarkTest("cold_existing")
  .description("Reads or changes as many existing slots as one transaction can pay for.")
  .validFrom("EIP2929")
  .parametrize("opcode", [Op.SLOAD, Op.SSTORE])
  .define(({ fork, opcode, gasBenchmarkValue }) => {
    const length = Math.min(gasBenchmarkValue, fork.transactionGasLimitCap() ?? Infinity) / fork.gasCosts().coldSload;
    const contractStorage = Object.fromEntries(Array.from({ length }, (_, key) => [key + 1, 1]));
    const access = opcode === Op.SLOAD ? Op.POP(Op.SLOAD(Op.DUP1)) : Op.SSTORE(Op.DUP2, 2);
    return looping(opcode, { setup: Op.PUSH1(0), attackBlock: [INCREMENT, access], contractStorage });
  });

benchmarkTest("sstore_warm")
  .description("Writes one slot over and over, with the value that it has or with a new one.")
  .parametrize("value", ["same", "changing"])
  .define(({ value }) =>
    looping(Op.SSTORE, { attackBlock: Op.SSTORE(0, value === "same" ? 1 : Op.GAS), contractStorage: { 0: 1 } }),
  );

benchmarkTest("sstore_new_slots")
  .description("Fills new slots and keeps them, so the client must hash them all into the state.")
  .define((context) =>
    committing(context, Op.SSTORE, {
      setup: TRANSACTION_SEED,
      body: [INCREMENT, Op.SSTORE(Op.DUP1, Op.DUP1)],
      reserve: 25_000 + stateGas(context.fork, "newSlotBytes"),
    }),
  );
