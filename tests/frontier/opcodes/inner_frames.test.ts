import { type Bytecode, Conditional, expectWord, Op, probe, push } from "evmfill";
import { create, deployFactory, PATTERN, resultOf, returning, succeeds, toBytes } from "../../helpers/index.js";
import { STACK_LIMIT, yellowPaper } from "./spec.js";

const { stateTest } = yellowPaper;

/** What belongs to the block or to the transaction, and not to a frame. */
const SHARED = [
  "ORIGIN",
  "GASPRICE",
  "COINBASE",
  "TIMESTAMP",
  "NUMBER",
  "PREVRANDAO",
  "GASLIMIT",
  "CHAINID",
  "BASEFEE",
  "BLOBBASEFEE",
  "SLOTNUM",
] as const;

const sharedValues = yellowPaper.parametrizeByFork("opcode", (fork) =>
  SHARED.filter((name) => fork.validOpcodes().includes(name)).map((name) => Op[name]),
);

const env = { prevRandao: PATTERN, slotNumber: 7 };

sharedValues
  .stateTest("in_a_call")
  .description("A value of the block or of the transaction is the same in every kind of call.")
  .withAllCallOpcodes()
  .define(({ pre, opcode, callOpcode }) => {
    const inner = resultOf(pre.deployContract({ code: returning(opcode) }), { opcode: callOpcode });
    return probe(pre, expectWord(Op.EQ(inner, opcode), true), { env });
  });

sharedValues
  .stateTest("in_initcode")
  .description("A value of the block or of the transaction is the same in init code.")
  .withAllCreateOpcodes()
  .define(({ pre, opcode, createOpcode }) => {
    // The value becomes the new contract's code, where a first byte of zero keeps it valid.
    const { factory, created } = deployFactory(pre, [Op.MSTORE(1, opcode), Op.RETURN(0, 33)], { opcode: createOpcode });
    return probe(
      pre,
      [
        expectWord(resultOf(factory), created),
        Op.EXTCODECOPY({ address: created, offset: 1, size: 32 }),
        expectWord(Op.EQ(Op.MLOAD(0), opcode), true),
      ],
      { env },
    );
  });

stateTest("stack_is_per_frame")
  .description("A callee starts with an empty stack, and leaves its caller's alone.")
  .withAllCallOpcodes()
  .define(({ pre, callOpcode: opcode }) =>
    probe(pre, [
      push(7),
      expectWord(succeeds(pre, Op.POP, { opcode }), false),
      expectWord(succeeds(pre, Op.PC.repeat(STACK_LIMIT), { opcode }), true),
      expectWord([], 7),
    ]),
  );

stateTest("destinations_are_per_code")
  .description("A destination that is valid in one piece of init code is not valid in the next.")
  .validFrom("TangerineWhistle") // Before it, the failure takes all of the creator's gas.
  .withAllCreateOpcodes()
  .define(({ pre, createOpcode: opcode }) => {
    const jumpingOver = (filler: Bytecode) => Op.ISZERO(create([Op.JUMP(4), filler, Op.JUMPDEST], { opcode }));
    return probe(pre, [expectWord(jumpingOver(Op.STOP), false), expectWord(jumpingOver(Op.PUSH1), true)]);
  });

stateTest("destinations_are_per_contract")
  .description("A destination that is valid in one contract is not valid in the next, even if account 0 exists.")
  .preAllocMutable()
  .define(({ pre }) => {
    pre.fundAddress(toBytes(0, 20), 1);
    const jumpingOver = (filler: Bytecode) => succeeds(pre, [Op.JUMP(4), filler, Op.JUMPDEST]);
    return probe(pre, [expectWord(jumpingOver(Op.STOP), true), expectWord(jumpingOver(Op.PUSH1), false)]);
  });

stateTest("many_full_stacks")
  .description("Each of many nested frames may fill its own stack.")
  .define(({ pre }) => {
    const depth = 12;
    // Each frame calls the next from a nearly full stack, fills the rest, and returns how many frames ran.
    const deeper = Op.CALL({
      gas: Op.SUB(Op.GAS, 10_000),
      address: Op.ADDRESS,
      argsSize: Op.SUB(Op.CALLDATASIZE, 1),
      retSize: 32,
    });
    const code = [
      Op.PC.repeat(STACK_LIMIT - 8),
      Conditional({ condition: Op.CALLDATASIZE, ifTrue: Op.POP(deeper) }),
      [Op.PC.repeat(8), Op.POP.repeat(8), returning(Op.ADD(Op.MLOAD(0), 1))],
    ];
    const result = resultOf(pre.deployContract({ code }), { argsSize: depth - 1 });
    return probe(pre, expectWord(result, depth));
  });
