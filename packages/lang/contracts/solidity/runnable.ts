/** Refuses code that was built elsewhere, and cannot run as it is on a test's fork. */
import { allForks, type Fork } from "../../../forks/index.js";
import { InputError } from "../../../support/index.js";
import { bytesToBigInt, bytesToHex } from "../../../types/index.js";
import { readInstructions } from "../../dsl/instructions.js";
import type { CompiledContract } from "../compiled-contract.js";

const ENDS = new Set(["STOP", "JUMP", "RETURN", "REVERT", "INVALID", "SELFDESTRUCT"]);
const JUMPDEST = 0x5b;
/** Solidity starts by setting its free memory pointer. This finds the contracts that a contract creates. */
const PROLOGUE = /(?:60..|61....)604052/g;

/** The opcodes that control can reach. Code also holds data, so a jump target counts only if some code pushes it. */
function reachableOpcodes(code: Uint8Array): Map<number, string> {
  const opcodes = new Map<number, string>();
  const starts = new Set([0]);
  for (const start of starts) {
    for (const { pc, byte, opcode, immediate } of readInstructions(code.subarray(start))) {
      if (!opcode) break;
      if (byte === JUMPDEST && pc > 0) starts.add(start + pc);
      else if (opcode.name !== "INVALID") opcodes.set(byte, opcode.name);
      const target = immediate.length > 0 && immediate.length <= 3 ? Number(bytesToBigInt(immediate)) : -1;
      if (code[target] === JUMPDEST) starts.add(target);
      if (ENDS.has(opcode.name) || (byte === JUMPDEST && pc > 0)) break;
    }
  }
  return opcodes;
}

export function requireRunnable({ name, initCode, runtimeCode, solidity }: CompiledContract, fork: Fork): void {
  if (!solidity) return;
  if (solidity.needsLinking) {
    throw new InputError(`${name} calls an external library; link it when you build, or make its functions internal`);
  }
  const embedded = [...bytesToHex(initCode).slice(2).matchAll(PROLOGUE)].filter(({ index }) => index % 2 === 0);
  for (const code of [initCode, runtimeCode, ...embedded.map(({ index }) => initCode.subarray(index / 2))]) {
    for (const [byte, opcode] of reachableOpcodes(code)) {
      if (fork.rules.opcodes.has(byte)) continue;
      const first = allForks().find((later) => later.rules.opcodes.has(byte));
      throw new InputError(
        `${name} uses ${opcode}, which ${fork} lacks. Build it for the EVM version "${fork.solcName()}"` +
          `${first ? `, or make the test valid from ${first}` : ""}.`,
      );
    }
  }
}
