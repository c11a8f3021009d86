import { type Bytecode, bytecode, Op, push, type StackArgument } from "evmfill";
import { type CallOptions, call } from "./calls.js";
import { expectWord, type Step } from "./probe.js";

/** The gas of PUSH1 to PUSH32. */
export const PUSH_GAS = 3;
/** The gas of POP and of GAS. */
const BASE_GAS = 2;
const WARM_ACCESS_GAS = 100;

/** The total gas for a memory of this many bytes. */
export function memoryGas(size: number): number {
  const words = Math.ceil(size / 32);
  return 3 * words + Math.floor(words ** 2 / 512);
}

/** Uses a known, large amount of gas, so that a refund stays below its cap. */
export const BALLAST = { code: Op.POP(Op.MLOAD(6_399 * 32)), gas: PUSH_GAS + 3 + memoryGas(6_400 * 32) + BASE_GAS };

/** Leaves the gas that one opcode uses: `gasOf(Op.SLOAD(1))`. The pushes of its arguments are not counted. */
export function gasOf(instruction: Bytecode): Bytecode {
  const results = instruction.pushedStackItems;
  const overhead = bytecode(instruction.bytes.slice(0, -1)).gasCost("Cancun") + BASE_GAS * (results + 1);
  return bytecode(push(overhead), Op.GAS, instruction, Op.POP.repeat(results), Op.GAS, Op.SWAP1, Op.SUB, Op.SUB);
}

/** Leaves how much more gas `dearer` uses than `cheaper`, which runs after it. */
export function extraGasOf(dearer: Bytecode, cheaper: Bytecode): Bytecode {
  return bytecode(gasOf(dearer), gasOf(cheaper), Op.SWAP1, Op.SUB);
}

export function expectGas(instruction: Bytecode, gas: number, hint?: string): Step {
  return expectWord(gasOf(instruction), gas, hint);
}

/** Expects a call to `address` to fail with one gas less than `gas`, and then to succeed with exactly that. */
export function expectExactGas(
  address: StackArgument,
  gas: number,
  options: Omit<CallOptions, "gas" | "value"> = {},
): Step {
  return [
    expectWord(call(address, { ...options, gas: gas - 1 }), false, "one gas short"),
    expectWord(call(address, { ...options, gas }), true, "exact gas"),
  ];
}

/** Expects an address to be warm or not (EIP-2929), whatever a cold access costs. It is warm afterwards. */
export function expectWarm(address: StackArgument, isWarm: boolean, hint = "is warm"): Step {
  return expectWord(Op.EQ(gasOf(Op.BALANCE(address)), WARM_ACCESS_GAS), isWarm, hint);
}
