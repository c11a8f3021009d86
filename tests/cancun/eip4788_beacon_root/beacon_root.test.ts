import {
  type Address,
  acrossFork,
  type Bytecode,
  bytecode,
  deployProbe,
  expectWarm,
  expectWord,
  Op,
  type StackArgument,
} from "evmfill";
import { type CallOptions, MAX_WORD, NO_RESULT, PATTERN, resultOf } from "../../helpers/index.js";
import { named } from "../../helpers/precompile-call.js";
import { BEACON_ROOTS_ADDRESS, eip4788, HISTORY_BUFFER_LENGTH, SYSTEM_ADDRESS, SYSTEM_CALL_GAS } from "./spec.js";

const { blockchainTest } = eip4788.validFrom("Cancun");

function rootAt(timestamp: StackArgument, options: CallOptions = {}): Bytecode {
  return bytecode(Op.MSTORE(0, timestamp), resultOf(BEACON_ROOTS_ADDRESS, { argsSize: 32, ...options }));
}

blockchainTest("ring_buffer")
  .description("Each block stores its timestamp and its root, for no gas, over the entry of 8,191 seconds before.")
  .define(() => ({
    blocks: [
      { timestamp: 10, parentBeaconBlockRoot: 1, headerVerify: { gasUsed: 0 } },
      { timestamp: 11, parentBeaconBlockRoot: 2 },
      { timestamp: 10 + HISTORY_BUFFER_LENGTH, parentBeaconBlockRoot: MAX_WORD },
    ],
    post: {
      [BEACON_ROOTS_ADDRESS]: {
        storage: {
          10: 10 + HISTORY_BUFFER_LENGTH,
          11: 11,
          [10 + HISTORY_BUFFER_LENGTH]: MAX_WORD,
          [11 + HISTORY_BUFFER_LENGTH]: 2,
        },
      },
      [SYSTEM_ADDRESS]: null,
    },
  }));

blockchainTest("read_in_the_same_block")
  .description("The root is there before the first transaction, for a call that runs in the contract's storage.")
  .withAllCallOpcodes()
  .define(({ pre, callOpcode: opcode }) => {
    const usesItsStorage = opcode === Op.CALL || opcode === Op.STATICCALL;
    const { address: to, post } = deployProbe(
      pre,
      expectWord(rootAt(Op.TIMESTAMP, { opcode }), usesItsStorage ? PATTERN : NO_RESULT),
    );
    return { blocks: [{ parentBeaconBlockRoot: PATTERN, txs: [{ sender: pre.fundEoa(), to }] }], post };
  });

blockchainTest("bad_queries")
  .description("The contract reverts for a timestamp that it does not hold, and for input that is not one word.")
  .parametrize(
    "query",
    named({
      zero: rootAt(0),
      no_block: rootAt(11),
      same_slot: rootAt(12 + HISTORY_BUFFER_LENGTH),
      no_input: rootAt(12, { argsSize: 0 }),
      short_input: rootAt(12, { argsSize: 31 }),
      long_input: rootAt(12, { argsSize: 33 }),
    }),
  )
  .define(({ pre, query }) => {
    const { address: to, post } = deployProbe(pre, [expectWord(query, NO_RESULT), expectWord(rootAt(12), 1)]);
    return { blocks: [{ timestamp: 12, parentBeaconBlockRoot: 1 }, { txs: [{ sender: pre.fundEoa(), to }] }], post };
  });

blockchainTest("system_call_warms_nothing")
  .description("The system contracts and the system address are cold for the first transaction.")
  .define(({ pre, fork }) => {
    const { address: to, post } = deployProbe(
      pre,
      [SYSTEM_ADDRESS, ...fork.systemContracts()].map((address) => expectWarm(address as Address, false, address)),
    );
    return { blocks: [{ txs: [{ sender: pre.fundEoa(), to }] }], post };
  });

blockchainTest("system_call_context")
  .description("The call comes from the system address with the root, no value and 30 million gas.")
  .preAllocMutable()
  .define(({ pre }) => {
    const fields = [Op.GAS, Op.CALLER, Op.ORIGIN, Op.CALLVALUE, Op.CALLDATASIZE, Op.CALLDATALOAD(0)];
    pre.set(BEACON_ROOTS_ADDRESS, { nonce: 1, code: fields.map((field, slot) => Op.SSTORE(slot, field)) });
    const storage = { 0: SYSTEM_CALL_GAS - 2, 1: SYSTEM_ADDRESS, 2: SYSTEM_ADDRESS, 3: 0, 4: 32, 5: PATTERN } as const;
    return { blocks: [{ parentBeaconBlockRoot: PATTERN }], post: { [BEACON_ROOTS_ADDRESS]: { storage } } };
  });

blockchainTest("no_contract")
  .description("Without code at the address the block is valid, and no account appears.")
  .preAllocMutable()
  .define(({ pre }) => {
    pre.set(BEACON_ROOTS_ADDRESS, null);
    return { blocks: [{ parentBeaconBlockRoot: 1 }], post: { [BEACON_ROOTS_ADDRESS]: null } };
  });

blockchainTest("activates")
  .description("Nothing is stored before the fork, though the contract is there.")
  .validAtTransitionTo("Cancun")
  .define(({ pre }) => acrossFork(pre, rootAt(Op.TIMESTAMP), { before: NO_RESULT, after: 0 }));
