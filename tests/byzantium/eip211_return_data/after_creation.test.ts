import { type Code, expectWord, Op, probe } from "evmfill";
import { create, PATTERN, resultOf, returning, succeeds } from "../../helpers/index.js";
import { named } from "../../helpers/precompile-call.js";
import { eip211 } from "./spec.js";

const { stateTest } = eip211.validFrom("Byzantium").withAllCreateOpcodes();

/** Above the limit on code of every fork. */
const TOO_LARGE = 2 ** 17;

stateTest("is_emptied")
  .description("Unless it reverts, a creation empties the buffer, whatever its init code returned or was given back.")
  .parametrize(
    ["initcode", "value", "isMade"],
    named<readonly [Code, number, boolean]>({
      deploys: [Op.RETURN(0, 32), 0, true],
      stops_after_a_call: [Op.STATICCALL({ gas: 100, address: 4, argsSize: 32 }), 0, true],
      halts: [Op.INVALID, 0, false],
      code_too_large: [Op.RETURN(0, TOO_LARGE), 0, false],
      code_unpaid: [Op.RETURN(0, 24_000), 0, false],
      no_funds: [Op.REVERT(0, 32), 1, false],
    }),
  )
  .define(({ pre, createOpcode: opcode, initcode, value, isMade }) => {
    const code = [
      succeeds(pre, returning(1)),
      Op.MSTORE(0x100, Op.ISZERO(create(initcode, { opcode, value }))),
      Op.MSTORE(0x120, Op.RETURNDATASIZE),
      Op.RETURN(0x100, 64),
    ];
    return probe(
      pre,
      [
        expectWord(succeeds(pre, code, { retSize: 64 }), true),
        expectWord(Op.MLOAD(0), !isMade, "failed"),
        expectWord(Op.MLOAD(32), 0, "size"),
      ],
      { tx: { gasLimit: 4_000_000 } },
    );
  });

stateTest("holds_revert_data")
  .description("The data of init code that reverts replaces the buffer, and is not written to memory.")
  .define(({ pre, createOpcode: opcode }) =>
    probe(pre, [
      succeeds(pre, Op.RETURN(0, 64)),
      expectWord(create([Op.MSTORE(0, Op.NOT(Op.CALLVALUE)), Op.REVERT(0, 33)], { opcode }), 0),
      expectWord(Op.RETURNDATASIZE, 33),
      expectWord(Op.EQ(Op.MLOAD(0), Op.NOT(0)), false),
      Op.RETURNDATACOPY({ offset: 1, size: 32 }),
      expectWord(Op.MLOAD(0), -256),
    ]),
  );

stateTest("initcode_starts_with_none")
  .description("Init code does not inherit its creator's buffer.")
  .define(({ pre, createOpcode: opcode }) =>
    probe(pre, [
      succeeds(pre, returning(PATTERN)),
      create(Op.REVERT(0, Op.ADD(Op.RETURNDATASIZE, 1)), { opcode }),
      expectWord(Op.RETURNDATASIZE, 1),
    ]),
  );

eip211
  .stateTest("collision")
  .description("A CREATE2 whose address is taken empties the buffer.")
  .validFrom("Constantinople")
  .define(({ pre }) => {
    const creation = create([], { opcode: Op.CREATE2 });
    const code = [creation, succeeds(pre, returning(1)), Op.POP(creation), returning(Op.RETURNDATASIZE)];
    return probe(pre, expectWord(resultOf(pre.deployContract({ code })), 0));
  });
