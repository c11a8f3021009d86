import { acrossFork, expectExactGas, expectGas, expectWord, Macros, Op, probe } from "evmfill";
import { MAX_WORD, memoryGas, PUSH_GAS, range, succeeds } from "../../helpers/index.js";
import { copyGas, eip5656 } from "./spec.js";

const { stateTest, blockchainTest } = eip5656.validFrom("Cancun");

stateTest("copies")
  .description("MCOPY copies as if through a buffer, however the ranges overlap.")
  .parametrize(
    ["destOffset", "offset", "size"],
    [
      [0, 32, 32],
      [0, 0, 32],
      [0, 1, 8],
      [1, 0, 8],
      [31, 0, 65],
      [0, 31, 65],
      [95, 0, 1],
      [5, 9, 0],
    ],
  )
  .define(({ pre, destOffset, offset, size }) => {
    const before = Uint8Array.from(range(1, 96));
    const after = before.slice().copyWithin(destOffset, offset, offset + size);
    return probe(pre, [
      Macros.MSTORE(before),
      expectGas(Op.MCOPY(destOffset, offset, size), copyGas(size)),
      [0, 32, 64].map((at) => expectWord(Op.MLOAD(at), after.slice(at, at + 32))),
    ]);
  });

stateTest("grows_memory")
  .description("Memory grows to the further of the two ranges, and is paid for once.")
  .parametrize(
    ["destOffset", "offset", "size"],
    [
      [0, 0, 1],
      [1_000, 0, 33],
      [0, 1_000, 33],
      [40_000, 39_999, 64],
    ],
  )
  .define(({ pre, destOffset, offset, size }) => {
    const end = Math.max(destOffset, offset) + size;
    const code = Op.MCOPY(destOffset, offset, size);
    return probe(pre, [
      expectExactGas(pre.deployContract({ code }), 3 * PUSH_GAS + copyGas(size) + memoryGas(end)),
      code,
      expectWord(Op.MSIZE, 32 * Math.ceil(end / 32)),
    ]);
  });

stateTest("nothing_to_copy")
  .description("A copy of no bytes grows no memory, whatever its offsets.")
  .define(({ pre }) => probe(pre, [expectGas(Op.MCOPY(MAX_WORD, MAX_WORD, 0), copyGas(0)), expectWord(Op.MSIZE, 0)]));

stateTest("huge_range")
  .description("A range that no gas could pay for halts.")
  .parametrize("huge", [2n ** 32n, 2n ** 64n - 1n, 2n ** 64n, MAX_WORD], {
    ids: ["bit_32", "64_ones", "bit_64", "max"],
  })
  .parametrize("operand", ["destOffset", "offset", "size"])
  .define(({ pre, huge, operand }) =>
    probe(pre, expectWord(succeeds(pre, Op.MCOPY({ destOffset: 1, offset: 1, size: 1, [operand]: huge })), false)),
  );

blockchainTest("activates")
  .description("MCOPY halts up to the fork, and runs from it.")
  .validAtTransitionTo("Cancun")
  .define(({ pre }) => acrossFork(pre, succeeds(pre, Op.MCOPY(0, 0, 1)), { before: 0, after: 1 }));
