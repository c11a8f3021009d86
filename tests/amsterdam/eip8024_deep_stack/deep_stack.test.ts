import {
  acrossFork,
  bytecode,
  type Code,
  Conditional,
  computeCreateAddress,
  expectExactGas,
  expectWord,
  type Hex,
  Initcode,
  keccak256,
  Op,
  type Pre,
  probe,
  push,
  type Step,
} from "evmfill";
import {
  call,
  create,
  MAX_WORD,
  PATTERN,
  PUSH_GAS,
  range,
  resultOf,
  returning,
  succeeds,
  toBytes,
} from "../../helpers/index.js";
import { enter, FRAMES } from "../frames.js";
import { DUPN, decodePair, decodeSingle, EXCHANGE, eip8024, GAS, isForbidden, SWAPN } from "./spec.js";

const { stateTest } = eip8024.validFrom("Amsterdam");

/** A stack, from its top down. */
type Stack = readonly bigint[];

interface Instruction {
  readonly name: string;
  readonly opcode: number;
  /** How many items it needs with this immediate. */
  reach(immediate: number): number;
  apply(stack: Stack, immediate: number): Stack;
}

const item = (stack: Stack, depth: number) => stack[depth] as bigint;
const swapped = (stack: Stack, a: number, b: number) => stack.with(a, item(stack, b)).with(b, item(stack, a));

const INSTRUCTIONS: Instruction[] = [
  {
    name: "DUPN",
    opcode: DUPN,
    reach: decodeSingle,
    apply: (stack, x) => [item(stack, decodeSingle(x) - 1), ...stack],
  },
  {
    name: "SWAPN",
    opcode: SWAPN,
    reach: (x) => decodeSingle(x) + 1,
    apply: (stack, x) => swapped(stack, 0, decodeSingle(x)),
  },
  {
    name: "EXCHANGE",
    opcode: EXCHANGE,
    reach: (x) => decodePair(x)[1] + 1,
    apply: (stack, x) => swapped(stack, ...decodePair(x)),
  },
];

const encoded = ({ opcode }: Instruction, immediate: number) => bytecode(toBytes(opcode, 1), toBytes(immediate, 1));
const numbered = (height: number): Stack => range(1, height).map(BigInt);
const pushing = (stack: Stack) => stack.toReversed().map((word) => push(word));

/** Pops that many items, and leaves one word that depends on each of them and on their order. */
const digesting = (height: number) => bytecode(Op.PUSH0, bytecode(push(3), Op.MUL, Op.ADD).repeat(height));
const digestOf = (stack: Stack) =>
  BigInt.asUintN(
    256,
    stack.reduce((sum, word) => 3n * sum + word, 0n),
  );

/** Expects `code` to turn one stack into the other. */
function expectStack(pre: Pre, before: Stack, code: Code, after: Stack, hint?: string): Step {
  const address = pre.deployContract({
    code: [pushing(before), code, digesting(after.length), Op.PUSH0, Op.MSTORE, Op.RETURN(0, 32)],
  });
  return expectWord(resultOf(address), digestOf(after), hint);
}

function expectEffect(pre: Pre, instruction: Instruction, immediate: number, stack: Stack): Step {
  const hint = `immediate ${immediate}`;
  return expectStack(pre, stack, encoded(instruction, immediate), instruction.apply(stack, immediate), hint);
}

/** A failure burns its gas, so a sweep must not give each call half of what is left. */
const runs = (pre: Pre, code: Code) => succeeds(pre, code, { gas: 10_000 });

/** Both ends of both ranges. For EXCHANGE, also its nearest and its farthest pair, and both sides of its diagonal. */
const EDGES = INSTRUCTIONS.flatMap((instruction) =>
  (instruction.opcode === EXCHANGE ? [0, 81, 128, 255, 0x8e, 0x8f, 0x9d, 0x9e, 0x50] : [0, 90, 128, 255]).map(
    (immediate) => [instruction, immediate] as const,
  ),
);

stateTest("reach")
  .description("An instruction works on a stack that is just deep enough, and fails on one that lacks an item.")
  .checklist([
    "opcode/test/stack_underflow",
    "opcode/test/stack_complex_operations/stack_heights/odd",
    "opcode/test/stack_complex_operations/stack_heights/even",
    "opcode/test/stack_complex_operations/data_portion_variables/bottom",
    "opcode/test/data_portion/all_zeros",
    "opcode/test/data_portion/max_value",
    "opcode/test/out_of_bounds/verify/max",
  ])
  .parametrize(["instruction", "immediate"], EDGES)
  .parametrize("shortfall", [0, 1])
  .define(({ pre, instruction, immediate, shortfall }) => {
    const stack = numbered(instruction.reach(immediate) - shortfall);
    return probe(
      pre,
      shortfall
        ? expectWord(succeeds(pre, [pushing(stack), encoded(instruction, immediate)]), false)
        : expectEffect(pre, instruction, immediate, stack),
    );
  });

stateTest("every_immediate")
  .description("Each allowed immediate moves the items that the EIP decodes from it, and no others.")
  .checklist([
    "opcode/test/stack_complex_operations/data_portion_variables/top",
    "opcode/test/stack_complex_operations/data_portion_variables/middle",
  ])
  .parametrize("instruction", INSTRUCTIONS)
  .parametrize("first", [0, 64, 128, 192])
  .define(({ pre, instruction, first }) => {
    const immediates = range(first, first + 63).filter((immediate) => !isForbidden(instruction.opcode, immediate));
    // One contract for all, to keep the fixture small: it builds the stack, and jumps to the instruction in its input.
    const stack = numbered(instruction.opcode === EXCHANGE ? 31 : 237);
    const start = bytecode(pushing(stack), Op.JUMP(Op.CALLDATALOAD(0)));
    const branch = (immediate: number) =>
      bytecode(Op.JUMPDEST, encoded(instruction, immediate), Op.JUMP(Op.CALLDATALOAD(32)));
    const offset = (position: number) => start.length + position * branch(0).length;
    const end = [Op.JUMPDEST, digesting(instruction.apply(stack, 0).length), Op.PUSH0, Op.MSTORE, Op.RETURN(0, 32)];
    const address = pre.deployContract({ code: [start, immediates.map(branch), end] });
    const steps = immediates.map((immediate, position) => [
      Op.MSTORE(0, offset(position)),
      expectWord(
        resultOf(address, { argsSize: 64 }),
        digestOf(instruction.apply(stack, immediate)),
        `immediate ${immediate}`,
      ),
    ]);
    return probe(pre, [Op.MSTORE(32, offset(immediates.length)), steps]);
  });

stateTest("forbidden_immediates")
  .description("An immediate that could hide a JUMPDEST or a PUSH halts the frame, however deep the stack is.")
  .checklist(["opcode/test/exceptional_abort", "opcode/test/out_of_bounds/verify/max_plus_one"])
  .parametrize(
    ["instruction", "first", "last"],
    INSTRUCTIONS.flatMap((instruction) =>
      [
        ...(instruction.opcode === EXCHANGE
          ? [
              [82, 82],
              [83, 90],
            ]
          : []),
        [91, 91],
        [92, 95],
        [96, 126],
        [127, 127],
      ].map(([first = 0, last = 0]) => [instruction, first, last] as const),
    ),
  )
  .define(({ pre, instruction, first, last }) =>
    probe(
      pre,
      range(first, last).map((immediate) =>
        expectWord(runs(pre, [Op.PUSH0.repeat(275), encoded(instruction, immediate)]), false, `immediate ${immediate}`),
      ),
    ),
  );

stateTest("at_the_end_of_code")
  .description("A missing immediate is zero, so the instruction needs as many items as that one does.")
  .parametrize("instruction", INSTRUCTIONS)
  .parametrize("frame", ["CALL", "creating_transaction", "CREATE"] as const)
  .parametrize("shortfall", [0, 1])
  .define(({ pre, instruction, frame, shortfall }) => {
    const code = [Op.PUSH0.repeat(instruction.reach(0) - shortfall), toBytes(instruction.opcode, 1)];
    const { tx, post, self } = enter(pre, frame, [Op.SSTORE(1, 1), code], { succeeds: !shortfall });
    return { tx, post: { ...post, ...(!shortfall && { [self]: { storage: { 1: 1 } } }) } };
  });

stateTest("init_code_ends_before_its_memory")
  .description("An immediate is not taken from the memory that follows the init code.")
  .parametrize("instruction", INSTRUCTIONS)
  .define(({ pre, instruction }) => {
    const initcode = bytecode(Op.PUSH0.repeat(instruction.reach(0)), encoded(instruction, 0x5b));
    return probe(pre, expectWord(Op.ISZERO(create(initcode, { size: initcode.length - 1 })), false));
  });

stateTest("immediate_is_skipped")
  .description(
    "An immediate is not run, even if it is the byte of an instruction that stops, halts or has an immediate.",
  )
  .parametrize("instruction", INSTRUCTIONS)
  .parametrize("immediate", [0x00, 0xfe, DUPN])
  .define(({ pre, instruction, immediate }) => {
    const stack = numbered(Math.max(instruction.reach(immediate), instruction.reach(0x80)));
    const twice = instruction.apply(instruction.apply(stack, immediate), 0x80);
    return probe(pre, expectStack(pre, stack, [encoded(instruction, immediate), encoded(instruction, 0x80)], twice));
  });

stateTest("program_counter")
  .description("An instruction is two bytes long.")
  .parametrize("instruction", INSTRUCTIONS)
  .define(({ pre, instruction }) => {
    const code = [Op.PUSH0.repeat(18), encoded(instruction, 0x80), returning(Op.PC)];
    return probe(pre, expectWord(resultOf(pre.deployContract({ code })), 20));
  });

/** What follows the opcode, the offset to jump to from the opcode's, and whether that is a destination. */
const JUMPS = [
  { name: "jumpdest_as_immediate", bytes: "0x5b", offset: 1, isValid: true },
  { name: "jumpdest_after_immediate", bytes: "0x805b", offset: 2, isValid: true },
  { name: "allowed_immediate", bytes: "0x005b", offset: 1, isValid: false },
  { name: "data_of_push_as_immediate", bytes: "0x605b", offset: 2, isValid: false },
  { name: "past_push_as_immediate", bytes: "0x60605b", offset: 3, isValid: true },
  { name: "last_data_of_push32_as_immediate", bytes: `0x7f${"5b".repeat(33)}`, offset: 33, isValid: false },
] as const;

stateTest("jump_destinations")
  .description("The analysis of jump destinations treats an immediate as an instruction, as it always has.")
  .checklist("opcode/test/data_portion/jump")
  .parametrize("instruction", INSTRUCTIONS)
  .parametrize("jump", JUMPS)
  .define(({ pre, instruction, jump }) => {
    const code = [Op.JUMP(3 + jump.offset), toBytes(instruction.opcode, 1), jump.bytes];
    return probe(pre, expectWord(succeeds(pre, code), jump.isValid));
  });

stateTest("inside_push_data")
  .description("The opcode as the last byte of a PUSH takes no immediate.")
  .parametrize("instruction", INSTRUCTIONS)
  .define(({ pre, instruction: { opcode } }) =>
    probe(pre, expectStack(pre, [], [Op.PUSH1(opcode), Op.PUSH1(7)], [7n, BigInt(opcode)])),
  );

stateTest("gas")
  .description("An instruction costs three gas, at its shortest and at its longest reach.")
  .checklist(["opcode/test/gas_usage/normal", "opcode/test/gas_usage/out_of_gas_execution"])
  .parametrize("instruction", INSTRUCTIONS)
  .parametrize("depth", ["shortest", "longest"] as const)
  .define(({ pre, instruction, depth }) => {
    const [shortest, longest] = instruction.opcode === EXCHANGE ? [0x8e, 0x8f] : [128, 90];
    const immediate = depth === "shortest" ? shortest : longest;
    const height = instruction.reach(immediate);
    const address = pre.deployContract({ code: [pushing(numbered(height)), encoded(instruction, immediate)] });
    return probe(pre, expectExactGas(address, height * PUSH_GAS + GAS));
  });

stateTest("full_stack")
  .description("Only DUPN needs room for another item, with an immediate or at the end of the code.")
  .checklist("opcode/test/stack_overflow")
  .parametrize("instruction", INSTRUCTIONS)
  .parametrize("height", [1023, 1024])
  .parametrize("hasImmediate", [true, false])
  .define(({ pre, instruction, height, hasImmediate }) => {
    const code = [Op.PUSH0.repeat(height), hasImmediate ? encoded(instruction, 0x80) : toBytes(instruction.opcode, 1)];
    return probe(pre, expectWord(succeeds(pre, code), height < 1024 || instruction.opcode !== DUPN));
  });

stateTest("empty_stack")
  .description("An instruction fails on an empty stack, whatever its caller's stack holds.")
  .checklist("opcode/test/stack_complex_operations/stack_heights/zero")
  .parametrize("instruction", INSTRUCTIONS)
  .define(({ pre, instruction }) =>
    probe(pre, [Op.PUSH0.repeat(40), expectWord(succeeds(pre, encoded(instruction, 0x80)), false)]),
  );

stateTest("callers_stack_is_out_of_reach")
  .description("A stack that lacks one item is not made up from the caller's.")
  .parametrize("instruction", INSTRUCTIONS)
  .define(({ pre, instruction }) => {
    const code = [Op.PUSH0.repeat(instruction.reach(0x80) - 1), encoded(instruction, 0x80)];
    return probe(pre, [Op.PUSH0.repeat(40), expectWord(succeeds(pre, code, { opcode: Op.DELEGATECALL }), false)]);
  });

stateTest("whole_words_in_a_deep_stack")
  .description("An instruction counts from the top of a deep stack, and moves all 256 bits.")
  .parametrize("instruction", INSTRUCTIONS)
  .define(({ pre, instruction }) => {
    const wide = numbered(30).map((position) => BigInt.asUintN(256, PATTERN * position));
    return probe(pre, expectEffect(pre, instruction, 0x80, [...wide, ...numbered(970)]));
  });

stateTest("copy_is_independent")
  .description("Changing the copy that DUPN has made leaves the original as it was.")
  .define(({ pre }) => {
    const stack = numbered(17);
    return probe(pre, expectStack(pre, stack, [Op.DUPN(17), Op.NOT], [MAX_WORD - 17n, ...stack]));
  });

/** All three on one stack. It halts unless they have worked. */
function selfChecking(): Code {
  const stack = numbered(18);
  const after = INSTRUCTIONS.reduce((last, { apply }) => apply(last, 0x80), stack);
  const code = [pushing(stack), INSTRUCTIONS.map((each) => encoded(each, 0x80)), digesting(after.length)];
  return [code, push(digestOf(after)), Op.XOR, Op.PUSH0, Op.PUSH0, Op.RETURNDATACOPY];
}

stateTest("in_each_frame")
  .description("The immediates come from the code that is running, however its frame was entered.")
  .checklist([
    "opcode/test/execution_context/call",
    "opcode/test/execution_context/callcode",
    "opcode/test/execution_context/delegatecall",
    "opcode/test/execution_context/initcode/behavior",
    "opcode/test/execution_context/set_code",
    "opcode/test/execution_context/staticcall",
    "opcode/test/gas_usage/extra_gas",
  ])
  .parametrize("frame", FRAMES)
  .define(({ pre, frame }) => {
    const { tx, post } = enter(pre, frame, selfChecking());
    return { tx, post: { ...post, [tx.sender.address]: { nonce: 1 } } };
  });

stateTest("in_init_code_run_again")
  .description("Init code that has reverted at an address works the same when it runs there again.")
  .checklist("opcode/test/execution_context/initcode/reentry")
  .define(({ pre }) => {
    const initcode = [selfChecking(), Conditional({ condition: Op.ISZERO(Op.CALLVALUE), ifTrue: Op.REVERT(0, 0) })];
    const attempts = [0, 1].map((value) => create(initcode, { opcode: Op.CREATE2, value }));
    const { tx, self } = enter(pre, "transaction", attempts, { balance: 1 });
    const created = computeCreateAddress({ address: self, initcode, opcode: Op.CREATE2 });
    return { tx, post: { [self]: { nonce: 3 }, [created]: { nonce: 1 } } };
  });

stateTest("return_data_stays")
  .description("The instructions leave the return data of their own frame alone, and give their caller none.")
  .checklist("opcode/test/return_data")
  .define(({ pre }) =>
    probe(pre, [
      Op.POP(call(4, { argsSize: 5 })),
      selfChecking(),
      expectWord(Op.RETURNDATASIZE, 5),
      expectWord(succeeds(pre, selfChecking()), true),
      expectWord(Op.RETURNDATASIZE, 0),
    ]),
  );

stateTest("forbidden_immediate_can_be_deployed")
  .description("Code is not checked for forbidden immediates when it is deployed.")
  .define(({ pre }) => {
    const deployCode = INSTRUCTIONS.map((each) => encoded(each, 0x5b));
    return probe(pre, expectWord(Op.EXTCODEHASH(create(Initcode({ deployCode }))), keccak256(deployCode)));
  });

const zeros = (count: number) => Array<bigint>(count).fill(0n);

/** The EIP's own bytes, and the stack that they leave. */
const VECTORS: { name: string; code: Hex; stack: Stack }[] = [
  { name: "dupn", code: "0x60016000808080808080808080808080808080e680", stack: [1n, ...zeros(16), 1n] },
  { name: "swapn", code: "0x600160008080808080808080808080808080806002e780", stack: [1n, ...zeros(16), 2n] },
  // The EIP has this one at the end of the code, where no test could see the stack.
  {
    name: "exchange_zero",
    code: "0x600260008080808080600160008080808080808080e800",
    stack: [...zeros(9), 2n, ...zeros(6), 1n],
  },
  { name: "exchange_nearest", code: "0x600060016002e88e", stack: [2n, 0n, 1n] },
  { name: "exchange_farthest", code: `0x6000${"80".repeat(27)}60016002e88f`, stack: [2n, ...zeros(28), 1n] },
  { name: "exchange_then_iszero", code: "0x60008080e88e15", stack: [1n, 0n, 0n] },
];

stateTest("vectors")
  .description("The EIP's examples leave the stacks that it states.")
  .parametrize("vector", VECTORS)
  .define(({ pre, vector }) => probe(pre, expectStack(pre, [], vector.code, vector.stack)));

const transition = eip8024.validAtTransitionTo("Amsterdam");

transition
  .blockchainTest("activates")
  .description("Each instruction is invalid until the fork.")
  .checklist("opcode/test/fork_transition")
  .parametrize("instruction", INSTRUCTIONS)
  .define(({ pre, instruction }) =>
    acrossFork(pre, succeeds(pre, [Op.PUSH0.repeat(18), encoded(instruction, 0x80)]), { before: 0, after: 1 }),
  );

transition
  .blockchainTest("destinations_stay")
  .description("A JUMPDEST that follows one of the opcodes is a destination on both sides of the fork.")
  .parametrize("instruction", INSTRUCTIONS)
  .define(({ pre, instruction }) =>
    acrossFork(pre, succeeds(pre, [Op.JUMP(4), encoded(instruction, 0x5b)]), { before: 1, after: 1 }),
  );
