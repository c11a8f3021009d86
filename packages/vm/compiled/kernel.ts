/** All the WebAssembly that does not depend on a program or a fork. It is one module, which the bundler makes. */
import { OPCODES, type OpcodeName } from "../../forks/index.js";
import { lazy, wasm } from "../../support/index.js";
import { keccakAbsorb } from "../../types/index.js";
import { divide } from "./arithmetic/division.js";
import { exponentiate, multiply, multiplyWide } from "./arithmetic/multiplication.js";
import { BlockBuilder, expandMemory } from "./block-builder.js";
import { askForCode, copyExternalCode } from "./external-code.js";
import { callsFunction, interpreter, writeEntries } from "./interpreter.js";
import { lowerings } from "./lowerings.js";
import { copyPadded, copyReturnData, fetchReturnData, findInputWord } from "./memory-lowerings.js";
import { ask, askReference } from "./read-lowerings.js";
import { BLOCK_SIGNATURE } from "./registers.js";

/** A block of one instruction, whose fixed gas the interpreter takes. */
function opcodeFunction(name: OpcodeName): wasm.WasmFunction {
  return wasm.func(BLOCK_SIGNATURE.params, BLOCK_SIGNATURE.results, (newLocal, start, stackTop) => {
    const builder = new BlockBuilder(newLocal, start, stackTop);
    lowerings()[name]?.(builder, new Uint8Array(0));
    builder.offset = 1;
    return builder.finish(0);
  });
}

/** By byte, for the opcodes that the interpreter does not hold itself. */
export const opcodeFunctions = lazy(() => {
  const names = (Object.keys(lowerings()) as OpcodeName[]).filter(callsFunction);
  return new Map(names.map((name) => [OPCODES[name].byte, opcodeFunction(name)]));
});

/** Compiled blocks call these too. One that is missing here would be compiled a second time for them. */
const ROUTINES = [
  ...[multiply, multiplyWide, divide, exponentiate],
  ...[expandMemory, copyPadded, copyReturnData, copyExternalCode, findInputWord, ask],
];

export function kernel(): wasm.Library {
  return {
    imports: [askReference, askForCode, fetchReturnData, keccakAbsorb],
    exports: [interpreter, writeEntries, ...opcodeFunctions().values(), ...ROUTINES],
  };
}
