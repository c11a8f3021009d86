import { expectGas, expectWord, Op, param, probe } from "evmfill";
import { call, create, MAX_WORD, memoryGas, PATTERN, resultOf, returning, succeeds } from "../../helpers/index.js";
import { eip211 } from "./spec.js";

const { stateTest } = eip211.validFrom("Byzantium");

stateTest("holds_all_output")
  .description("The buffer starts empty, and holds all of a call's output whatever room the call gave it.")
  .withAllCallOpcodes()
  .define(({ pre, callOpcode: opcode }) =>
    probe(pre, [
      expectWord(Op.RETURNDATASIZE, 0),
      succeeds(pre, [Op.MSTORE(1, PATTERN), Op.RETURN(0, 33)], { opcode }),
      expectWord(Op.RETURNDATASIZE, 33),
      Op.RETURNDATACOPY({ offset: 1, size: 32 }),
      expectWord(Op.MLOAD(0), PATTERN),
    ]),
  );

stateTest("is_emptied")
  .description("Every later call or creation empties the buffer, even one that never starts.")
  .parametrize("next", [
    param(call(Op.ORIGIN), { id: "call_without_code" }),
    param(call(Op.ADDRESS, { gas: 0 }), { id: "call_that_halts" }),
    param(call(Op.ORIGIN, { value: 1 }), { id: "call_without_funds" }),
    param(create(Op.RETURN(0, 1)), { id: "creation" }),
    param(create([], { value: 1 }), { id: "creation_without_funds" }),
  ])
  .define(({ pre, next }) =>
    probe(pre, [
      succeeds(pre, returning(1)),
      expectWord(Op.RETURNDATASIZE, 32),
      next,
      expectWord(Op.RETURNDATASIZE, 0),
    ]),
  );

stateTest("copy_bounds")
  .description("A copy that reaches past the end of the buffer halts, even a copy of no bytes.")
  .parametrize(
    ["offset", "size"],
    [
      [0n, 32n],
      [32n, 0n],
      [0n, 33n],
      [1n, 32n],
      [33n, 0n],
      [2n ** 64n, 0n],
      param([2n ** 64n - 1n, 2n], { id: "wraps_64_bits" }),
      param([2n ** 64n, 32n], { id: "low_bits_fit" }),
      param([MAX_WORD, 2n], { id: "wraps_around" }),
    ],
  )
  .define(({ pre, offset, size }) =>
    probe(
      pre,
      expectWord(
        succeeds(pre, [succeeds(pre, returning(1)), Op.RETURNDATACOPY({ offset, size })]),
        offset + size <= 32n,
      ),
    ),
  );

stateTest("copy_gas")
  .description("RETURNDATACOPY costs 3 gas, 3 for each word, and its memory.")
  .define(({ pre }) =>
    probe(pre, [
      succeeds(pre, Op.RETURN(0, 64)),
      expectGas(Op.RETURNDATACOPY({ size: 33 }), 3 + 2 * 3 + memoryGas(33)),
      expectGas(Op.RETURNDATACOPY({ size: 32 }), 3 + 3),
    ]),
  );

stateTest("apart_from_memory")
  .description(
    "The buffer is a copy: a write to the memory that a precompile was given, or gave back, leaves it alone.",
  )
  .withAllCallOpcodes()
  .define(({ pre, callOpcode: opcode }) =>
    probe(pre, [
      Op.MSTORE(0, PATTERN),
      // The identity's output overlaps its input.
      call(4, { opcode, argsSize: 32, retOffset: 1, retSize: 32 }),
      Op.MSTORE(0, 0),
      Op.RETURNDATACOPY({ destOffset: 64, size: 32 }),
      expectWord(Op.MLOAD(64), PATTERN),
    ]),
  );

stateTest("callee_starts_with_none")
  .description("A callee does not inherit its caller's buffer, and its own does not reach the caller.")
  .withAllCallOpcodes()
  .define(({ pre, callOpcode: opcode }) =>
    probe(pre, [
      succeeds(pre, Op.RETURN(0, 5)),
      expectWord(resultOf(pre.deployContract({ code: returning(Op.RETURNDATASIZE) }), { opcode }), 0),
      succeeds(pre, succeeds(pre, returning(1)), { opcode }),
      expectWord(Op.RETURNDATASIZE, 0),
    ]),
  );
