import { TransactionException } from "evmfill";
import { AT_FORK, BALLAST, BEFORE_FORK, errorIf, repeatByte, submit } from "../../helpers/index.js";
import { CALL_COST } from "../eip2780_intrinsic_gas/spec.js";
import { eip7976, FLOOR_PER_BYTE, PREVIOUS_FLOOR_PER_BYTE } from "./spec.js";

const tests = eip7976.validFrom("Amsterdam");
const SIZE = 100;
const FLOOR = CALL_COST + SIZE * FLOOR_PER_BYTE;

// Zero bytes and others have the same floor, which the gas limit must cover and the sender pays.
tests
  .stateTest("floor")
  .parametrize("byte", [0, 1])
  .parametrize("shortfall", [0, 1])
  .define(({ pre, byte, shortfall }) =>
    submit(pre, {
      data: repeatByte(byte, SIZE),
      gasLimit: FLOOR - shortfall,
      error: errorIf(shortfall > 0, TransactionException.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST),
      expectedReceipt: shortfall ? undefined : { gasUsed: FLOOR },
    }),
  );

// A transaction that executes enough pays the standard price for its data.
tests
  .stateTest("execution_above_floor")
  .parametrize(
    ["byte", "price"],
    [
      [0, 4],
      [1, 16],
    ],
  )
  .define(({ pre, byte, price }) =>
    submit(pre, {
      to: pre.deployContract({ code: BALLAST.code }),
      data: repeatByte(byte, SIZE),
      expectedReceipt: { gasUsed: CALL_COST + SIZE * price + BALLAST.gas },
    }),
  );

// The floor rises at the fork.
eip7976
  .blockchainTest("activates")
  .validAtTransitionTo("Amsterdam")
  .define(({ pre }) => {
    const tx = { sender: pre.fundEoa(), data: new Uint8Array(SIZE) };
    return {
      blocks: [
        {
          timestamp: BEFORE_FORK,
          txs: [{ ...tx, expectedReceipt: { gasUsed: 21_000 + SIZE * PREVIOUS_FLOOR_PER_BYTE } }],
        },
        { timestamp: AT_FORK, txs: [{ ...tx, expectedReceipt: { gasUsed: FLOOR } }] },
      ],
    };
  });
