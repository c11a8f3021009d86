import { expectWord, Op, probe } from "evmfill";
import { MODEXP, modexpInput } from "../../byzantium/eip198_modexp/spec.js";
import { call, extraGasOf } from "../../helpers/index.js";
import {
  callAcrossTransition,
  callPrecompile,
  FAILS,
  numbers,
  type PrecompileCall,
  sizeOf,
  words,
} from "../../helpers/precompile-call.js";
import { eip7823, MAX_OPERAND_SIZE } from "./spec.js";

const { stateTest, blockchainTest } = eip7823.parametrize("operand", ["base", "exponent", "modulus"]);

/** 3⁵ mod 100, with leading zeros that make one operand `size` bytes long. */
function callWith(operand: string, size: number): PrecompileCall {
  const sizes = { base: 1, exponent: 1, modulus: 1, [operand]: size };
  const input = modexpInput(numbers(sizes.base, 3), numbers(sizes.exponent, 5), numbers(sizes.modulus, 100));
  return { address: MODEXP, input, output: numbers(sizes.modulus, 43) };
}

stateTest("within_limit")
  .description("An operand may be as long as the limit.")
  .validFrom("EIP7823")
  .parametrize("size", [MAX_OPERAND_SIZE - 1, MAX_OPERAND_SIZE])
  .define((context) => callPrecompile(context, callWith(context.operand, context.size)));

stateTest("past_limit")
  .description("The limit is on the declared size, however small the number is.")
  .validFrom("EIP7823")
  .define((context) => callPrecompile(context, { ...callWith(context.operand, MAX_OPERAND_SIZE + 1), output: FAILS }));

stateTest("past_limit_with_no_data")
  .description("The limit comes before any shortcut for empty operands or missing input.")
  .validFrom("EIP7823")
  .define(({ operand, ...context }) => {
    const sizes = { base: 0, exponent: 0, modulus: 0, [operand]: MAX_OPERAND_SIZE + 1 };
    return callPrecompile(context, {
      address: MODEXP,
      input: words(sizes.base, sizes.exponent, sizes.modulus),
      output: FAILS,
    });
  });

stateTest("before_fork")
  .description("Before the fork there is no limit.")
  .validFrom("EIP198")
  .validBefore("EIP7823")
  .define((context) => callPrecompile(context, callWith(context.operand, MAX_OPERAND_SIZE + 1)));

blockchainTest("transition")
  .description("The same call succeeds in the last block before the fork, and fails in its first block.")
  .validAtTransitionTo("EIP7823")
  .define((context) => {
    const call = callWith(context.operand, MAX_OPERAND_SIZE + 1);
    return callAcrossTransition(context, [call], [{ ...call, output: FAILS }]);
  });

stateTest("past_limit_takes_all_gas")
  .description("A call with too long an operand loses all the gas that it was given, not only its price.")
  .validFrom("EIP7823")
  .define(({ pre, operand }) => {
    const gas = 1_000_000;
    const { address, input: data } = callWith(operand, MAX_OPERAND_SIZE + 1);
    const callWithGas = (amount: number) => call(address, { gas: amount, argsSize: sizeOf(data) });
    return probe(
      pre,
      [Op.CALLDATACOPY(0, 0, sizeOf(data)), expectWord(extraGasOf(callWithGas(gas), callWithGas(0)), gas)],
      { tx: { data } },
    );
  });

eip7823
  .stateTest("two_at_the_limit")
  .description("The limit is on each operand, not on their sum.")
  .validFrom("EIP7823")
  .define((context) => {
    const input = modexpInput(numbers(MAX_OPERAND_SIZE, 3), "0x05", numbers(MAX_OPERAND_SIZE, 100));
    return callPrecompile(context, { address: MODEXP, input, output: numbers(MAX_OPERAND_SIZE, 43) });
  });
