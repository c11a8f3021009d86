/** Calls that follow each other, which a client that caches results could confuse. */
import { type Address, expectWord, type Hex, keccak256, Macros, Op, probe, type Step } from "evmfill";
import { MODEXP, modexpInput } from "../../byzantium/eip198_modexp/spec.js";
import { call } from "../../helpers/index.js";
import { FAILS, join, named, numbers, sizeOf, words } from "../../helpers/precompile-call.js";
import { yellowPaper } from "../opcodes/spec.js";
import { IDENTITY } from "./spec.js";

type Exchange = readonly [input: Hex, output: Hex | typeof FAILS];

function expectOutput(address: Address, [input, output]: Exchange, argsSize = sizeOf(input)): Step {
  return [
    Macros.MSTORE(input),
    expectWord(call(address, { gas: 300_000, argsSize }), output !== FAILS),
    Op.RETURNDATACOPY(0, 0, Op.RETURNDATASIZE),
    expectWord(Op.SHA3(0, Op.RETURNDATASIZE), keccak256(output ?? "0x")),
  ];
}

const BN254_ADD = numbers(20, 6);
const BN254_PAIRING = numbers(20, 8);
const INFINITY_PAIR: Exchange = [numbers(192, 0), words(1)];
const OFF_CURVE: Exchange = [words(1, 1), FAILS];
const POWER: Exchange = [modexpInput("0x03", "0x0005", "0x0064"), "0x002b"];

yellowPaper
  .stateTest("each_call_has_its_own_result")
  .description("A precompile's result follows its whole input, and not that of the call before.")
  .validFrom("Byzantium")
  .parametrize(
    ["address", "first", "second"],
    named<readonly [Address, Exchange, Exchange]>({
      identity: [IDENTITY, ["0x01", "0x01"], ["0x0100", "0x0100"]],
      same_failure: [BN254_ADD, OFF_CURVE, OFF_CURVE],
      other_modulus: [MODEXP, POWER, [modexpInput("0x03", "0x0005", "0x0065"), "0x0029"]],
      modulus_cut_short: [MODEXP, POWER, [join(words(1, 2, 2), "0x03", "0x0005", "0x01"), "0x00f3"]],
      empty_base: [MODEXP, [modexpInput("0x", "0x00", "0x07"), "0x01"], [modexpInput("0x", "0x01", "0x07"), "0x00"]],
    }),
  )
  .define(({ pre, address, first, second }) =>
    probe(
      pre,
      [first, second, first].map((exchange) => expectOutput(address, exchange)),
    ),
  );

yellowPaper
  .stateTest("memory_after_the_input")
  .description("A precompile does not read on into the caller's memory, though that would complete its input.")
  .validFrom("Byzantium")
  .parametrize(
    ["address", "whole", "size", "output"],
    named<readonly [Address, Exchange, number, Exchange[1]]>({
      modexp: [MODEXP, POWER, sizeOf(POWER[0]) - 1, "0x0000"],
      pairing_of_one_byte: [BN254_PAIRING, INFINITY_PAIR, 1, FAILS],
      pairing_one_byte_short: [BN254_PAIRING, INFINITY_PAIR, sizeOf(INFINITY_PAIR[0]) - 1, FAILS],
    }),
  )
  .define(({ pre, address, whole, size, output }) =>
    probe(pre, [expectOutput(address, whole), expectOutput(address, [whole[0], output], size)]),
  );
