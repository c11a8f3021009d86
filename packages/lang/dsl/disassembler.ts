import { bytesToHex, evenHex } from "../../types/index.js";
import { type Code, codeToBytes } from "./bytecode.js";
import { decodeStackOperands, hasStackOperands, type Instruction, readInstructions } from "./instructions.js";

interface DisassembledInstruction {
  readonly pc: number;
  /** The opcode's name, or the byte in hex if it is no opcode. */
  readonly name: string;
  readonly immediate: Uint8Array;
}

export function disassemble(code: Code): DisassembledInstruction[] {
  return Array.from(readInstructions(codeToBytes(code)), ({ pc, byte, opcode, immediate }) => ({
    pc,
    name: opcode?.name ?? evenHex(byte),
    immediate,
  }));
}

function isWhole({ opcode, immediate }: Instruction): boolean {
  return immediate.length === opcode?.immediate;
}

function operandsOf(name: string, immediate: Uint8Array): string[] {
  if (immediate.length === 0) return [];
  if (!hasStackOperands(name)) return [bytesToHex(immediate)];
  return decodeStackOperands(name, immediate[0] as number)?.map(String) ?? [];
}

/** More bytes than this may not be exact as a number. */
const SAFE_INTEGER_BYTES = 6;

function asDsl(instruction: Instruction): string {
  const { byte, opcode, immediate } = instruction;
  if (!opcode) return `"${evenHex(byte)}"`;
  if (immediate.length === 0) return `Op.${opcode.name}`;
  if (!isWhole(instruction)) return `Op.${opcode.name}, "${bytesToHex(immediate)}"`;
  const suffix = immediate.length > SAFE_INTEGER_BYTES ? "n" : "";
  return `Op.${opcode.name}(${operandsOf(opcode.name, immediate).join(", ")}${suffix})`;
}

/** A TypeScript expression that assembles to the same bytes, whatever they are. */
export function toDsl(code: Uint8Array): string {
  const runs: { text: string; count: number }[] = [];
  for (const instruction of readInstructions(code)) {
    const text = asDsl(instruction);
    const last = runs.at(-1);
    if (last?.text === text) last.count++;
    else runs.push({ text, count: 1 });
  }
  const parts = runs.map(({ text, count }) => {
    if (count === 1) return text;
    return text.startsWith("Op.") ? `${text}.repeat(${count})` : `"0x${text.slice(3, -1).repeat(count)}"`;
  });
  return `[${parts.join(", ")}]`;
}

/** One instruction a line, after its offset. */
export function toAssembly(code: Uint8Array): string {
  const width = Math.max(4, code.length.toString(16).length);
  const lines = Array.from(readInstructions(code), (instruction) => {
    const { pc, byte, opcode, immediate } = instruction;
    const offset = pc.toString(16).padStart(width, "0");
    if (!opcode) return `${offset}  INVALID ${evenHex(byte)}`;
    const text = [opcode.name, ...operandsOf(opcode.name, immediate)].join(" ");
    if (isWhole(instruction)) return `${offset}  ${text}`;
    const isCutShort = pc + 1 + immediate.length === code.length;
    return isCutShort ? `${offset}  ${text}  ; the code ends inside the immediate` : `${offset}  INVALID_${text}`;
  });
  return lines.join("\n");
}
