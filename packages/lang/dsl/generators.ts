import type { Fork, ForkName } from "../../forks/index.js";
import { InputError } from "../../support/index.js";
import { parseQuantity, type Quantity } from "../../types/index.js";
import { type Bytecode, bytecode, type Code, codeToBytes, data, parseCode } from "./bytecode.js";
import { Op } from "./op.js";
import { checkOptions } from "./options.js";
import { push, type StackArgument } from "./push.js";

interface InitcodeOptions {
  readonly deployCode?: Code;
  /** Pads the init code to this length. */
  readonly initcodeLength?: number;
  /** Runs before the code is deployed. */
  readonly initcodePrefix?: Code;
  readonly paddingByte?: number;
}

export interface Initcode extends Bytecode {
  readonly deployCode: Bytecode;
  /** The gas to run the init code. With `deploymentGas`, it makes `gasCost`. */
  executionGas(fork: Fork | ForkName): number;
  /** The gas to store the code that it returns. */
  deploymentGas(fork: Fork | ForkName): number;
}

/** Init code that deploys `deployCode`. */
export function Initcode(options: InitcodeOptions = {}): Initcode {
  checkOptions(options, ["deployCode", "initcodeLength", "initcodePrefix", "paddingByte"], "Initcode");
  const prefix = parseCode(options.initcodePrefix ?? [], "Initcode: initcodePrefix");
  const deployCode = bytecode(codeToBytes(options.deployCode ?? [], "Initcode: deployCode"));
  const size = deployCode.length;
  const deposit = Op.RETURN({ codeDepositSize: size });
  const copier = (offset: number) =>
    bytecode(
      [prefix, size < 2 ** 16 ? Op.PUSH2(size) : push(size), push(0), Op.DUP2, push(offset), Op.DUP3],
      [Op.CODECOPY({ dataSize: size, newMemorySize: size }), deposit],
    );
  // The offset is pushed by the code that it measures, and a wider push moves it.
  let offset = 0;
  while (copier(offset).length !== offset) offset = copier(offset).length;

  const needed = offset + size;
  const length = Number(parseQuantity(options.initcodeLength ?? needed, "Initcode: initcodeLength"));
  if (length < needed)
    throw new InputError(`Initcode: initcodeLength is ${length}, but the code takes ${needed} bytes`);
  const paddingByte = Number(parseQuantity(options.paddingByte ?? 0, "Initcode: paddingByte", 8));
  const code = copier(offset).concat(data([deployCode, bytecode(Uint8Array.of(paddingByte)).repeat(length - needed)]));
  return Object.assign(code, {
    deployCode,
    executionGas: (fork: Fork | ForkName) => code.gasCost(fork) - deposit.gasCost(fork),
    deploymentGas: (fork: Fork | ForkName) => deposit.gasCost(fork),
  });
}

interface CodeGasMeasureOptions {
  readonly code: Code;
  /** Gas to leave out, such as that of pushing arguments. */
  readonly overheadCost?: Quantity;
  /** How many items `code` leaves on the stack. */
  readonly extraStackItems?: number;
  readonly sstoreKey?: StackArgument;
  /** Whether to end with STOP; true by default. */
  readonly stop?: boolean;
}

/** The gas of the GAS opcode that ends the measurement. */
const GAS_OPCODE_COST = 2n;

/** Stores the gas that `code` uses, less `overheadCost`. */
export function CodeGasMeasure(options: CodeGasMeasureOptions): Bytecode {
  checkOptions(options, ["code", "overheadCost", "extraStackItems", "sstoreKey", "stop"], "CodeGasMeasure");
  const overhead = parseQuantity(options.overheadCost ?? 0, "CodeGasMeasure: overheadCost") + GAS_OPCODE_COST;
  const leftOver = Number(parseQuantity(options.extraStackItems ?? 0, "CodeGasMeasure: extraStackItems"));
  return bytecode(
    [Op.GAS, parseCode(options.code, "CodeGasMeasure: code"), Op.GAS],
    bytecode(Op.SWAP1, Op.POP).repeat(leftOver),
    [Op.SWAP1, Op.SUB, push(overhead), Op.SWAP1, Op.SSTORE(options.sstoreKey ?? 0, Op.SUB)],
    options.stop === false ? [] : Op.STOP,
  );
}
