import { type Bytecode, bytecode, gasOf, Op } from "evmfill";

/** The gas of PUSH1 to PUSH32. */
export const PUSH_GAS = 3;
/** The gas of POP and of GAS. */
const BASE_GAS = 2;

/** The total gas for a memory of this many bytes. */
export function memoryGas(size: number): number {
  const words = Math.ceil(size / 32);
  return 3 * words + Math.floor(words ** 2 / 512);
}

/** Uses a known, large amount of gas, so that a refund stays below its cap. */
export const BALLAST = { code: Op.POP(Op.MLOAD(6_399 * 32)), gas: PUSH_GAS + 3 + memoryGas(6_400 * 32) + BASE_GAS };

/** Leaves how much more gas `dearer` uses than `cheaper`, which runs after it. */
export function extraGasOf(dearer: Bytecode, cheaper: Bytecode): Bytecode {
  return bytecode(gasOf(dearer), gasOf(cheaper), Op.SWAP1, Op.SUB);
}
