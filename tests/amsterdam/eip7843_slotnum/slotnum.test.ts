import {
  AT_FORK,
  acrossFork,
  BEFORE_FORK,
  BlockException,
  Conditional,
  computeCreateAddress,
  EngineAPIError,
  expectExactGas,
  expectGas,
  expectWord,
  keccak256,
  Op,
  probe,
} from "evmfill";
import { call, create, resultOf, returning, succeeds } from "../../helpers/index.js";
import { enter, WRITABLE_FRAMES } from "../frames.js";
import { eip7843, GAS } from "./spec.js";

const { stateTest, blockchainTest } = eip7843.validFrom("Amsterdam");
const env = { slotNumber: 77 };

stateTest("value")
  .description("SLOTNUM gives the header's value, over the whole range of 64 bits.")
  .parametrize("slotNumber", [0n, 1n, 0x80n, 2n ** 32n, 2n ** 53n + 1n, 2n ** 63n, 2n ** 64n - 1n])
  .define(({ pre, slotNumber }) => probe(pre, expectWord(Op.SLOTNUM, slotNumber), { env: { slotNumber } }));

stateTest("in_each_frame")
  .description("SLOTNUM gives the same value however its frame was entered.")
  .checklist([
    "opcode/test/execution_context/call",
    "opcode/test/execution_context/callcode",
    "opcode/test/execution_context/delegatecall",
    "opcode/test/execution_context/initcode/behavior",
    "opcode/test/execution_context/set_code",
  ])
  .parametrize("frame", WRITABLE_FRAMES)
  .define(({ pre, frame }) => {
    const { tx, post, self } = enter(pre, frame, Op.SSTORE(1, Op.SLOTNUM));
    return { env, tx, post: { ...post, [self]: { storage: { 1: env.slotNumber } } } };
  });

stateTest("in_static_frame")
  .description("SLOTNUM is allowed in a static frame, and below one.")
  .checklist("opcode/test/execution_context/staticcall")
  .define(({ pre }) => {
    const reader = pre.deployContract({ code: returning(Op.SLOTNUM) });
    const steps = [reader, pre.deployContract({ code: returning(resultOf(reader)) })].map((address) =>
      expectWord(resultOf(address, { opcode: Op.STATICCALL }), env.slotNumber),
    );
    return probe(pre, steps, { env });
  });

stateTest("in_init_code_run_again")
  .description("Init code that has reverted at an address gives the same value when it runs there again.")
  .checklist("opcode/test/execution_context/initcode/reentry")
  .define(({ pre }) => {
    const initcode = [
      Op.SSTORE(1, Op.SLOTNUM),
      Conditional({ condition: Op.ISZERO(Op.CALLVALUE), ifTrue: Op.REVERT(0, 0) }),
    ];
    const attempts = [0, 1].map((value) => create(initcode, { opcode: Op.CREATE2, value }));
    const { tx, self } = enter(pre, "transaction", attempts, { balance: 1 });
    const created = computeCreateAddress({ address: self, initcode, opcode: Op.CREATE2 });
    return { env, tx, post: { [self]: { nonce: 3 }, [created]: { storage: { 1: env.slotNumber } } } };
  });

stateTest("gas")
  .description("SLOTNUM costs two gas, and fails with one.")
  .checklist([
    "opcode/test/gas_usage/normal",
    "opcode/test/gas_usage/extra_gas",
    "opcode/test/gas_usage/out_of_gas_execution",
  ])
  .define(({ pre }) =>
    probe(pre, [expectGas(Op.SLOTNUM, GAS), expectExactGas(pre.deployContract({ code: Op.SLOTNUM }), GAS)]),
  );

stateTest("stack_limit")
  .description("SLOTNUM needs room for one item, also as the last instruction of its code.")
  .checklist("opcode/test/stack_overflow")
  .parametrize("height", [1023, 1024])
  .define(({ pre, height }) =>
    probe(pre, expectWord(succeeds(pre, [Op.PUSH0.repeat(height), Op.SLOTNUM]), height < 1024)),
  );

stateTest("return_data_stays")
  .description("SLOTNUM leaves the return data of its own frame alone, and gives its caller none.")
  .checklist("opcode/test/return_data")
  .define(({ pre }) =>
    probe(pre, [
      Op.POP(call(4, { argsSize: 5 })),
      Op.POP(Op.SLOTNUM),
      expectWord(Op.RETURNDATASIZE, 5),
      expectWord(succeeds(pre, Op.SLOTNUM), true),
      expectWord(Op.RETURNDATASIZE, 0),
    ]),
  );

blockchainTest("each_block_has_its_own")
  .description(
    "Each block's transactions see its own slot, which the execution layer does not compare with the parent's.",
  )
  .checklist("opcode/test/execution_context/block_context")
  .checklist("block_header_field/test/value_behavior/accept")
  .parametrize(
    "slots",
    [
      [5, 6, 7],
      [5, 6, 9],
      [5, 5, 5],
      [9, 6, 0],
    ],
    { ids: ["consecutive", "missed", "repeated", "falling"] },
  )
  .define(({ pre, slots }) => {
    const sender = pre.fundEoa();
    const to = pre.deployContract({ code: Op.SSTORE(Op.NUMBER, Op.ADD(Op.SLOAD(Op.NUMBER), Op.ADD(Op.SLOTNUM, 1))) });
    const txs = [
      { sender, to },
      { sender, to },
    ];
    return {
      blocks: slots.map((slotNumber) => ({ slotNumber, txs, headerVerify: { slotNumber } })),
      post: { [to]: { storage: Object.fromEntries(slots.map((slot, at) => [at + 1, 2 * (slot + 1)])) } },
    };
  });

blockchainTest("genesis")
  .description("A genesis block may have any slot.")
  .checklist("block_header_field/test/genesis")
  .define(({ pre }) => {
    const to = pre.deployContract({ code: Op.SSTORE(1, Op.SLOTNUM) });
    return {
      genesisEnvironment: { slotNumber: 1_000 },
      blocks: [{ slotNumber: 1_001, txs: [{ sender: pre.fundEoa(), to }] }],
      post: { [to]: { storage: { 1: 1_001 } } },
    };
  });

blockchainTest("header_differs_from_execution")
  .description("A block is invalid if its results come from another slot than that in its header.")
  .checklist("block_header_field/test/value_behavior/reject")
  .define(({ pre }) => {
    const to = pre.deployContract({ code: Op.SSTORE(1, Op.SLOTNUM) });
    const block = { slotNumber: 5, txs: [{ sender: pre.fundEoa(), to }] };
    const exception = [
      BlockException.INVALID_STATE_ROOT,
      BlockException.INVALID_BAL_HASH,
      BlockException.INVALID_BLOCK_ACCESS_LIST,
    ];
    return {
      blocks: [{ ...block, rlpModifier: { slotNumber: 6 }, exception }, block],
      post: { [to]: { storage: { 1: 5 } } },
    };
  });

blockchainTest("too_wide")
  .description("A slot of more than 64 bits is invalid.")
  .blockchainTestOnly()
  .define(() => ({
    blocks: [
      {
        rlpModifier: { slotNumber: 2n ** 64n },
        exception: [BlockException.RLP_INVALID_FIELD_OVERFLOW_64, BlockException.RLP_STRUCTURES_ENCODING],
      },
    ],
  }));

const transition = eip7843.validAtTransitionTo("Amsterdam");

transition
  .blockchainTest("activates")
  .description("The opcode is invalid until the fork.")
  .checklist("opcode/test/fork_transition/invalid")
  .define(({ pre }) => acrossFork(pre, succeeds(pre, Op.SLOTNUM), { before: 0, after: 1 }));

transition
  .blockchainTest("first_value")
  .description("The fork's first block has the slot that it is given, although its parent has none.")
  .checklist("opcode/test/fork_transition/at")
  .checklist("block_header_field/test/fork_transition/initial")
  .define(({ pre }) => {
    const to = pre.deployContract({ code: Op.SSTORE(1, Op.SLOTNUM) });
    return {
      blocks: [
        { timestamp: BEFORE_FORK, headerVerify: { slotNumber: null } },
        { timestamp: AT_FORK, ...env, txs: [{ sender: pre.fundEoa(), to }] },
      ],
      post: { [to]: { storage: { 1: env.slotNumber } } },
    };
  });

transition
  .blockchainTest("header_has_field_too_early")
  .description("A header with a slot is invalid before the fork.")
  .checklist("block_header_field/test/fork_transition/before")
  .define(() => ({
    blocks: [
      {
        timestamp: BEFORE_FORK,
        // The slot can only follow the access list's hash.
        rlpModifier: { blockAccessListHash: keccak256("0xc0"), slotNumber: 1 },
        exception: BlockException.INCORRECT_BLOCK_FORMAT,
      },
      { timestamp: BEFORE_FORK },
    ],
  }));

transition
  .blockchainTest("header_lacks_field")
  .description("A header without a slot is invalid from the fork on.")
  .checklist("block_header_field/test/fork_transition/after")
  .define(() => ({
    blocks: [
      { timestamp: BEFORE_FORK },
      {
        timestamp: AT_FORK,
        rlpModifier: { slotNumber: null },
        exception: BlockException.INCORRECT_BLOCK_FORMAT,
        engineApiErrorCode: EngineAPIError.InvalidParams,
      },
    ],
  }));

transition
  .blockchainTest("payload_has_field_too_early")
  .description("A payload with a slot is refused before the fork, even without an access list.")
  .blockchainTestEngineOnly()
  .define(() => ({
    blocks: [
      {
        timestamp: BEFORE_FORK,
        rlpModifier: { slotNumber: 1 },
        exception: [BlockException.INCORRECT_BLOCK_FORMAT, BlockException.RLP_STRUCTURES_ENCODING],
        engineApiErrorCode: EngineAPIError.InvalidParams,
      },
      { timestamp: BEFORE_FORK },
    ],
  }));
