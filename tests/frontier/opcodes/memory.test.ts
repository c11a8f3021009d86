import {
  type Bytecode,
  bytecode,
  expectExactGas,
  expectWord,
  type Fork,
  Op,
  probe,
  push,
  type Quantity,
} from "evmfill";
import {
  call,
  extraGasOf,
  MAX_WORD,
  memoryGas,
  PATTERN,
  PUSH_GAS,
  resultOf,
  returning,
  succeeds,
  wrap,
} from "../../helpers/index.js";
import { named } from "../../helpers/precompile-call.js";
import { yellowPaper } from "./spec.js";

const { stateTest } = yellowPaper;

/** Each way to touch a range of memory. */
const RANGE_USERS = {
  sha3: (offset, size) => Op.SHA3(offset, size),
  calldatacopy: (destOffset, size) => Op.CALLDATACOPY({ destOffset, size }),
  codecopy: (destOffset, size) => Op.CODECOPY({ destOffset, size }),
  extcodecopy: (destOffset, size) => Op.EXTCODECOPY({ address: Op.ADDRESS, destOffset, size }),
  log: (offset, size) => Op.LOG0(offset, size),
  create: (offset, size) => Op.CREATE({ offset, size }),
  call_input: (argsOffset, argsSize) => Op.CALL({ gas: 0, address: Op.ADDRESS, argsOffset, argsSize }),
  call_output: (retOffset, retSize) => Op.CALL({ gas: 0, address: Op.ADDRESS, retOffset, retSize }),
} satisfies Record<string, (offset: Quantity, size: Quantity) => Bytecode>;

const ranges = yellowPaper.parametrize("use", Object.values(RANGE_USERS), { ids: Object.keys(RANGE_USERS) });

stateTest("store_and_load")
  .description("A word is stored big-endian at any offset, and the memory around it is zero.")
  .parametrize("offset", [1, 31, 32, 1_000])
  .define(({ pre, offset }) =>
    probe(pre, [
      Op.MSTORE(offset, PATTERN),
      expectWord(Op.MLOAD(offset), PATTERN),
      expectWord(Op.MLOAD(offset - 1), PATTERN >> 8n),
      expectWord(Op.MLOAD(offset + 1), wrap(PATTERN << 8n)),
    ]),
  );

stateTest("mstore8")
  .description("MSTORE8 writes the lowest byte of its value, and nothing else.")
  .define(({ pre }) =>
    probe(pre, [
      Op.MSTORE(0, MAX_WORD),
      Op.MSTORE8(30, PATTERN),
      expectWord(Op.MLOAD(0), MAX_WORD - 0xff00n + 0x2000n),
    ]),
  );

stateTest("msize")
  .description("MSIZE is the highest byte touched, by a read or a write, rounded up to a word.")
  .define(({ pre }) =>
    probe(pre, [
      expectWord(Op.MSIZE, 0),
      [Op.MSTORE8(31, 0), expectWord(Op.MSIZE, 32)],
      [Op.MSTORE8(32, 0), expectWord(Op.MSIZE, 64)],
      [Op.POP(Op.MLOAD(33)), expectWord(Op.MSIZE, 96)],
      [Op.MSTORE(0, 1), expectWord(Op.MSIZE, 96)],
      [Op.MSTORE(2 ** 16, 1), expectWord(Op.MSIZE, 2 ** 16 + 32)],
    ]),
  );

stateTest("expansion_exact_gas")
  .description("Memory costs 3 gas a word, plus the square of the words over 512.")
  .parametrize("size", [1, 32, 33, 22 * 32, 23 * 32, 2 ** 15, 2 ** 20])
  .define(({ pre, size }) =>
    probe(pre, [
      expectExactGas(pre.deployContract({ code: Op.MSTORE8(size - 1, 0) }), 2 * PUSH_GAS + 3 + memoryGas(size)),
      expectExactGas(pre.deployContract({ code: Op.RETURN(0, size) }), 2 * PUSH_GAS + memoryGas(size)),
    ]),
  );

ranges
  .stateTest("expansion_is_paid_once")
  .description("An instruction pays for the memory that it adds, and no more.")
  .define(({ pre, use }) => {
    const growTo = (end: number) => extraGasOf(use(end - 1, 1), use(end - 1, 1));
    return probe(pre, [
      expectWord(growTo(33), memoryGas(33)),
      expectWord(growTo(40_000), memoryGas(40_000) - memoryGas(33)),
    ]);
  });

ranges
  .stateTest("empty_range")
  .description("A range of no bytes grows no memory, whatever its offset.")
  .define(({ pre, use }) => probe(pre, [use(1_000, 0), use(MAX_WORD, 0), expectWord(Op.MSIZE, 0)]));

ranges
  .stateTest("huge_range")
  .description("A range that no gas could pay for halts, also where its end wraps around.")
  .parametrize("part", ["offset", "size"])
  .parametrize(
    "values",
    named({ too_dear: [2n ** 32n, 2n ** 63n], end_wraps: [2n ** 64n - 1n, MAX_WORD], low_bits_fit: [2n ** 64n] }),
  )
  .define(({ pre, use, part, values }) =>
    probe(
      pre,
      values.map((value) =>
        expectWord(succeeds(pre, part === "offset" ? use(value, 1) : use(1, value), { gas: 100_000 }), false),
      ),
    ),
  );

stateTest("huge_offset")
  .description("A word or a byte at an offset that no gas could pay for halts.")
  .parametrize("offset", [2n ** 32n, 2n ** 63n, 2n ** 64n - 32n, 2n ** 64n, MAX_WORD], {
    ids: ["bit_32", "bit_63", "ends_at_bit_64", "bit_64", "max"],
  })
  .parametrize("opcode", [Op.MLOAD, Op.MSTORE, Op.MSTORE8, Op.RETURN])
  .define(({ pre, offset, opcode }) => probe(pre, expectWord(succeeds(pre, [push(1), push(offset), opcode]), false)));

stateTest("memory_is_per_frame")
  .description("Each frame starts with empty memory, and cannot change its caller's.")
  .withAllCallOpcodes()
  .define(({ pre, callOpcode }) => {
    const callee = pre.deployContract({ code: [Op.MLOAD(64), Op.MSTORE(64, 2), returning([])] });
    const seen = resultOf(callee, { opcode: callOpcode });
    return probe(pre, [Op.MSTORE(64, 1), expectWord(seen, 0), expectWord(seen, 0), expectWord(Op.MLOAD(64), 1)]);
  });

/** The instructions of later forks that take a range, and the calls beside CALL. */
function otherRangeUsers(fork: Fork) {
  type Use = (offset: Quantity, size: Quantity) => Bytecode;
  const calls = fork.callOpcodes().filter((name) => name !== "CALL");
  const users: [string, Use][] = calls.flatMap((name): [string, Use][] => [
    [`${name}_input`, (argsOffset, argsSize) => call(Op.ORIGIN, { opcode: Op[name], argsOffset, argsSize })],
    [`${name}_output`, (retOffset, retSize) => call(Op.ORIGIN, { opcode: Op[name], retOffset, retSize })],
  ]);
  if (fork.isEipEnabled("EIP1014")) users.push(["CREATE2", (offset, size) => Op.CREATE2({ offset, size })]);
  return named(Object.fromEntries(users));
}

stateTest("huge_range_elsewhere")
  .description("The other calls and CREATE2 halt on such a range too, and not on an empty one at the same offset.")
  .parametrizeByFork("use", otherRangeUsers)
  .define(({ pre, use }) =>
    probe(
      pre,
      [2n ** 63n, 2n ** 64n].map((value) => [
        [use(value, 1), use(1, value)].map((code) => expectWord(succeeds(pre, code, { gas: 300_000 }), false)),
        expectWord(succeeds(pre, use(value, 0)), true),
      ]),
    ),
  );

stateTest("access_without_growth")
  .description("An access to memory that is already there still costs 3 gas.")
  .parametrize("access", named({ MLOAD: Op.MLOAD(0), MSTORE: Op.MSTORE(0, 0), MSTORE8: Op.MSTORE8(0, 0) }))
  .define(({ pre, access }) => {
    const code = bytecode(Op.MSTORE(0, 0), access);
    // Each byte that is not a push's is one of the two accesses.
    const pushes = (code.length - 2) / 2;
    return probe(pre, expectExactGas(pre.deployContract({ code }), pushes * PUSH_GAS + 2 * 3 + memoryGas(32)));
  });
