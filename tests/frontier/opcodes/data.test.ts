import { expectGas, expectWord, keccak256, Op, probe } from "evmfill";
import { extraGasOf, MAX_WORD, PATTERN, repeatByte, resultOf, toBytes, wrap } from "../../helpers/index.js";
import { named } from "../../helpers/precompile-call.js";
import { Gas, yellowPaper } from "./spec.js";

const { stateTest } = yellowPaper;

const DATA = toBytes(PATTERN);

/** What a read of 32 bytes from each offset of `DATA` gives. */
const READS = named<readonly [bigint, bigint]>({
  whole: [0n, PATTERN],
  one_byte_over: [1n, wrap(PATTERN << 8n)],
  last_byte: [31n, 0x20n << 248n],
  at_the_end: [32n, 0n],
  bit_32: [2n ** 32n, 0n],
  end_wraps_64_bits: [2n ** 64n - 1n, 0n],
  bit_64: [2n ** 64n, 0n],
  end_wraps_256_bits: [MAX_WORD, 0n],
});

stateTest("calldataload")
  .description("CALLDATALOAD reads zeros past the end of the input.")
  .parametrize(["offset", "word"], READS)
  .define(({ pre, offset, word }) => probe(pre, expectWord(Op.CALLDATALOAD(offset), word), { tx: { data: DATA } }));

stateTest("calldatasize")
  .description("CALLDATASIZE is the input's length in bytes, zeros included.")
  .parametrize("size", [0, 1, 32, 33, 1_000])
  .define(({ pre, size }) => probe(pre, expectWord(Op.CALLDATASIZE, size), { tx: { data: repeatByte(0, size) } }));

stateTest("copy_pads_with_zeros")
  .description("A copy overwrites memory with zeros where its source has ended.")
  .parametrize("source", ["calldata", "external_code"])
  .parametrize(["offset", "word"], READS)
  .define(({ pre, source, offset, word }) => {
    const copy =
      source === "calldata"
        ? Op.CALLDATACOPY({ offset, size: 32 })
        : Op.EXTCODECOPY({ address: pre.deployContract({ code: DATA }), offset, size: 32 });
    return probe(pre, [Op.MSTORE(0, MAX_WORD), copy, expectWord(Op.MLOAD(0), word)], { tx: { data: DATA } });
  });

stateTest("codecopy_wide_offset")
  .description("CODECOPY gives zeros for an offset whose low bits, or whose end, would point into the code.")
  .parametrize(["offset", "word"], READS, { selector: ([offset]) => offset > 32n })
  .define(({ pre, offset, word }) =>
    probe(pre, [Op.MSTORE(0, MAX_WORD), Op.CODECOPY({ offset, size: 32 }), expectWord(Op.MLOAD(0), word)]),
  );

stateTest("codecopy")
  .description("CODESIZE and CODECOPY see the running code, and zeros after it.")
  .define(({ pre }) => {
    const lastWord = Op.CODECOPY({ offset: Op.SUB(Op.CODESIZE, 31), size: 32 });
    const code = [Op.MSTORE(0, MAX_WORD), lastWord, Op.RETURN(0, 32), DATA];
    return probe(pre, expectWord(resultOf(pre.deployContract({ code })), wrap(PATTERN << 8n)));
  });

stateTest("copy_gas")
  .description("A copy costs 3 gas for each word or part of one.")
  .parametrize("opcode", [Op.CALLDATACOPY, Op.CODECOPY, Op.EXTCODECOPY])
  .define(({ pre, opcode }) => {
    const copy = (size: number) =>
      opcode === Op.EXTCODECOPY ? Op.EXTCODECOPY({ address: Op.ADDRESS, size }) : opcode({ size });
    const steps = [1, 32, 33, 1_000].map((size) =>
      expectWord(extraGasOf(copy(size), copy(0)), Gas.copyWord * Math.ceil(size / 32)),
    );
    return probe(pre, [Op.MSTORE(1_000, 0), steps]);
  });

stateTest("sha3")
  .description("SHA3 is Keccak-256, on both sides of its block size, and costs 6 gas a word.")
  .parametrize("size", [0, 1, 32, 33, 135, 136, 137, 272, 1_000])
  .define(({ pre, size }) => {
    const input = Uint8Array.from({ length: size }, (_, index) => index + 1);
    return probe(
      pre,
      [
        Op.CALLDATACOPY({ destOffset: 3, size }),
        expectWord(Op.SHA3(3, size), keccak256(input)),
        expectGas(Op.SHA3(3, size), Gas.keccak + Gas.keccakWord * Math.ceil(size / 32)),
      ],
      { tx: { data: input } },
    );
  });
