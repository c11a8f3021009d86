import { computeCreateAddress, Op, TransactionException } from "evmfill";
import { AT_FORK, BEFORE_FORK, create, errorIf, expectWord, probe, submit, succeeds } from "../../helpers/index.js";
import { CPSB, NEW_ACCOUNT_GAS } from "../eip8037_state_gas/spec.js";
import { eip7954, MAX_CODE_SIZE, MAX_INITCODE_SIZE, PREVIOUS_MAX_CODE_SIZE } from "./spec.js";

const tests = eip7954.validFrom("Amsterdam");

// Code of the new maximum is deployed, and one byte more is not.
tests
  .stateTest("code_size")
  .parametrize("size", [MAX_CODE_SIZE, MAX_CODE_SIZE + 1])
  .define(({ pre, size }) => {
    const deployed = Op.EXTCODESIZE(create(Op.RETURN(0, size)));
    return probe(pre, expectWord(deployed, size > MAX_CODE_SIZE ? 0 : size), {
      tx: { stateGasReservoir: NEW_ACCOUNT_GAS + size * CPSB },
    });
  });

// Init code over the new maximum halts its creator.
tests
  .stateTest("initcode_size_in_opcode")
  .withAllCreateOpcodes()
  .define(({ pre, createOpcode }) =>
    probe(pre, [
      expectWord(succeeds(pre, createOpcode({ size: MAX_INITCODE_SIZE })), true, "at the limit"),
      expectWord(succeeds(pre, createOpcode({ size: MAX_INITCODE_SIZE + 1 })), false, "over it"),
    ]),
  );

// And it makes a transaction invalid.
tests
  .stateTest("initcode_size_in_transaction")
  .parametrize("size", [MAX_INITCODE_SIZE, MAX_INITCODE_SIZE + 1])
  .define(({ pre, size }) =>
    submit(pre, {
      to: null,
      data: new Uint8Array(size),
      error: errorIf(size > MAX_INITCODE_SIZE, TransactionException.INITCODE_SIZE_EXCEEDED),
    }),
  );

// Code just over the old limit can be deployed from the fork on.
eip7954
  .blockchainTest("activates")
  .validAtTransitionTo("Amsterdam")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const size = PREVIOUS_MAX_CODE_SIZE + 1;
    const deployment = { sender, to: null, data: Op.RETURN(0, size) };
    const created = (nonce: number) => computeCreateAddress({ address: sender, nonce });
    return {
      blocks: [
        { timestamp: BEFORE_FORK, txs: [deployment] },
        { timestamp: AT_FORK, txs: [{ ...deployment, stateGasReservoir: size * CPSB }] },
      ],
      post: { [created(0)]: null, [created(1)]: { code: new Uint8Array(size) } },
    };
  });
