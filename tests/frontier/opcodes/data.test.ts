import { Op } from "evmfill";
import {
  expectGas,
  expectWord,
  extraGasOf,
  keccak,
  MAX_WORD,
  PATTERN,
  probe,
  repeatByte,
  resultOf,
  toBytes,
  wrap,
} from "../../helpers/index.js";
import { Gas, yellowPaper } from "./spec.js";

const { stateTest } = yellowPaper;

const DATA = toBytes(PATTERN);

/** What a read of 32 bytes from each offset of `DATA` gives. */
const READS = [
  [0n, PATTERN],
  [1n, wrap(PATTERN << 8n)],
  [31n, 0x20n << 248n],
  [32n, 0n],
  [2n ** 32n, 0n],
  [2n ** 64n, 0n],
  [MAX_WORD, 0n],
] as const;

stateTest("calldataload")
  .description("CALLDATALOAD reads zeros past the end of the input.")
  .define(({ pre }) =>
    probe(
      pre,
      READS.map(([offset, word]) => expectWord(Op.CALLDATALOAD(offset), word)),
      { tx: { data: DATA } },
    ),
  );

stateTest("calldatasize")
  .description("CALLDATASIZE is the input's length in bytes, zeros included.")
  .parametrize("size", [0, 1, 32, 33, 1_000])
  .define(({ pre, size }) => probe(pre, expectWord(Op.CALLDATASIZE, size), { tx: { data: repeatByte(0, size) } }));

stateTest("copy_pads_with_zeros")
  .description("A copy overwrites memory with zeros where its source has ended.")
  .parametrize("source", ["calldata", "external_code"])
  .define(({ pre, source }) => {
    const address = pre.deployContract({ code: DATA });
    const copy = (offset: bigint) =>
      source === "calldata" ? Op.CALLDATACOPY({ offset, size: 32 }) : Op.EXTCODECOPY({ address, offset, size: 32 });
    const steps = READS.map(([offset, word]) => [Op.MSTORE(0, MAX_WORD), copy(offset), expectWord(Op.MLOAD(0), word)]);
    return probe(pre, steps, { tx: { data: DATA } });
  });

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
        expectWord(Op.SHA3(3, size), keccak(input)),
        expectGas(Op.SHA3(3, size), Gas.keccak + Gas.keccakWord * Math.ceil(size / 32)),
      ],
      { tx: { data: input } },
    );
  });
