import { acrossFork, expectWord, type Fork, Op, probe, TransactionException, validUntilFork } from "evmfill";
import { upfrontGas } from "../../amsterdam/eip2780_intrinsic_gas/spec.js";
import { MAX_INITCODE_SIZE as RAISED_LIMIT } from "../../amsterdam/eip7954_contract_size/spec.js";
import {
  deployFactory,
  errorIf,
  extraGasOf,
  NO_RESULT,
  range,
  repeatByte,
  resultOf,
  submit,
  succeeds,
} from "../../helpers/index.js";
import { eip3860, initcodeCost, MAX_INITCODE_SIZE } from "./spec.js";

const { stateTest, blockchainTest } = eip3860.validFrom("Shanghai");

const limitOn = (fork: Fork) => (fork.isEipEnabled("EIP7954") ? RAISED_LIMIT : MAX_INITCODE_SIZE);
const limit = eip3860.validFrom("Shanghai").parametrizeByFork("size", (fork) => [limitOn(fork), limitOn(fork) + 1]);

limit
  .stateTest("transaction_limit")
  .description("A creating transaction with more than 49,152 bytes, or 131,072 under EIP-7954, is invalid.")
  .withAllContractCreatingTxTypes()
  .define(({ pre, fork, txType, size }) =>
    submit(pre, {
      type: txType,
      to: null,
      data: repeatByte(0, size),
      error: errorIf(size > limitOn(fork), TransactionException.INITCODE_SIZE_EXCEEDED),
    }),
  );

limit
  .stateTest("instruction_limit")
  .description("Init code that is too long halts the creator, and not just the creation.")
  .withAllCreateOpcodes()
  .define(({ pre, fork, createOpcode, size }) => {
    const { factory, created } = deployFactory(pre, [], { opcode: createOpcode, size });
    const fits = size <= limitOn(fork);
    return probe(pre, expectWord(resultOf(factory), fits ? created : NO_RESULT), {
      post: { [factory]: { nonce: fits ? 2 : 1 } },
    });
  });

stateTest("calls_have_no_limit")
  .description("The limit is not one on the data of other transactions.")
  .define(({ pre, fork }) => submit(pre, { data: repeatByte(0, fork.maxInitcodeSize() + 1) }));

stateTest("transaction_gas")
  .description("A creating transaction needs 2 gas more for each word of its data.")
  .parametrize("size", [1, 32, 33, 1_000])
  .parametrize("shortfall", [0, 1])
  .define(({ pre, fork, size, shortfall }) => {
    const tx = { to: null, data: repeatByte(0, size) };
    const error = errorIf(shortfall > 0, TransactionException.INTRINSIC_GAS_TOO_LOW);
    if (!fork.isEipEnabled("EIP2780"))
      return submit(pre, { ...tx, gasLimit: 53_000 + 4 * size + initcodeCost(size) - shortfall, error });
    // EIP-7976's floor would hide the words, so an access list lifts the intrinsic gas above it.
    const listed = { ...tx, accessList: [{ address: 0, storageKeys: range(1, 30) }] };
    return submit(pre, { ...listed, gasLimit: upfrontGas(listed).intrinsic - shortfall, error });
  });

stateTest("instruction_gas")
  .description("CREATE costs 2 gas for each word of init code, also when it cannot be funded.")
  .parametrize("value", [0, 1])
  .define(({ pre, value }) =>
    probe(pre, [
      Op.MSTORE(MAX_INITCODE_SIZE, 0),
      [1, 32, 33, MAX_INITCODE_SIZE].map((size) =>
        expectWord(extraGasOf(Op.CREATE({ value, size }), Op.CREATE({ value })), initcodeCost(size)),
      ),
    ]),
  );

blockchainTest("instruction_limit_activates")
  .description("CREATE takes long init code up to the fork, and not from it.")
  .validAtTransitionTo("Shanghai")
  .define(({ pre }) =>
    acrossFork(pre, succeeds(pre, Op.CREATE({ size: MAX_INITCODE_SIZE + 1 })), { before: 1, after: 0 }),
  );

blockchainTest("transaction_limit_activates")
  .description("A transaction with long init code is valid up to the fork, and not from it.")
  .validAtTransitionTo("Shanghai")
  .define(({ pre }) =>
    validUntilFork(
      { sender: pre.fundEoa(), to: null, data: repeatByte(0, MAX_INITCODE_SIZE + 1) },
      TransactionException.INITCODE_SIZE_EXCEEDED,
    ),
  );
