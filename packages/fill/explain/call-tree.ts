/** Records what the transactions of a block did, within fixed bounds however long they run. */
import { disassemble } from "../../lang/index.js";
import { type Address, bytesToHex } from "../../types/index.js";
import { currentOpcode, type Frame } from "../../vm/index.js";
import { nameAccount } from "../building/expectations.js";
import { show } from "../spec/values.js";
import { describeRevert } from "./revert-data.js";

const MAX_CALLS = 30;
const MAX_HALTS = 3;
const MAX_INDENT = 12;
const LINES_BEFORE = 6;
const LINES_AFTER = 2;

interface OpenCall {
  readonly gas: bigint;
  /** The value and the input, noted on entry: the input is a view of memory that may not last. */
  readonly facts: readonly string[];
  /** Its place in the tree; undefined past the limit. */
  readonly line: number | undefined;
  /** The last step, and the gas before it. */
  pc?: number;
  opcode?: number;
  gasBeforeStep?: bigint;
}

function listing(code: Uint8Array, pc: number): string[] {
  const instructions = disassemble(code);
  const at = instructions.findLastIndex((instruction) => instruction.pc <= pc);
  return instructions.slice(Math.max(0, at - LINES_BEFORE), at + LINES_AFTER + 1).map((each) => {
    const operand = each.immediate.length > 0 ? ` ${bytesToHex(each.immediate)}` : "";
    return `${each.pc === pc ? ">" : " "} ${String(each.pc).padStart(5)}  ${each.name}${operand}`;
  });
}

export class CallRecorder {
  private readonly lines: string[] = [];
  private readonly open: OpenCall[] = [];
  private omitted = 0;
  private transaction = 0;
  /** Where and why frames halted, with the code around the place. */
  readonly halts: string[][] = [];
  readonly called = new Set<Address>();

  constructor(private readonly labels: ReadonlyMap<Address, string>) {}

  tree(): string[] {
    return this.omitted > 0 ? [...this.lines, `... and ${this.omitted} more calls`] : this.lines;
  }

  beginTransaction(index: number): void {
    this.transaction = index;
  }

  enter(frame: Frame): void {
    const isShown = this.lines.length < MAX_CALLS;
    const { value, input } = frame.message;
    const facts = isShown ? [value > 0n ? `value ${value}` : "", input.length > 0 ? `input ${show(input)}` : ""] : [];
    this.open.push({
      gas: frame.gasLeft(),
      facts: facts.filter(Boolean),
      line: isShown ? this.lines.push("") - 1 : undefined,
    });
    if (isShown) this.called.add(frame.message.codeAddress);
    else this.omitted++;
  }

  beforeStep(frame: Frame): void {
    const call = this.open.at(-1) as OpenCall;
    call.pc = frame.pc;
    call.opcode = currentOpcode(frame);
    call.gasBeforeStep = frame.gasLeft();
  }

  exit(frame: Frame): void {
    const call = this.open.pop() as OpenCall;
    const isHaltShown = frame.halt !== undefined && this.halts.length < MAX_HALTS;
    if (call.line === undefined && !isHaltShown) return;
    const { kind, codeAddress } = frame.message;
    const name = nameAccount(codeAddress, this.labels);
    const outcome = this.outcome(frame);
    if (isHaltShown) this.noteHalt(frame, call, `${name}: ${outcome}`);
    if (call.line === undefined) return;
    const facts = [...call.facts, `gas ${call.gas}`, `used ${call.gas - frame.gasLeft()}`];
    const lead = frame.depth === 0 ? `tx ${this.transaction}: ` : "  ".repeat(Math.min(frame.depth, MAX_INDENT));
    this.lines[call.line] = `${lead}${kind} ${name}, ${facts.join(", ")}: ${outcome}`;
  }

  private outcome({ halt, output, code, message }: Frame): string {
    if (!halt) return output.length > 0 ? `returned ${show(output)}` : "stopped";
    if (halt.reason !== "execution reverted") return halt.reason;
    return `reverted with ${describeRevert(output, { address: message.codeAddress, code })}`;
  }

  private noteHalt(frame: Frame, { pc, opcode, gasBeforeStep }: OpenCall, what: string): void {
    if (pc === undefined || opcode === undefined) return;
    const name = frame.rules.opcodes.get(opcode)?.name ?? `byte 0x${opcode.toString(16)}, no opcode on this fork`;
    const place = `at pc ${pc} (${name}), depth ${frame.depth}, with ${gasBeforeStep} gas left`;
    this.halts.push([`Halt in ${what}, ${place}:`, ...listing(frame.code, pc).map((line) => `  ${line}`)]);
  }
}
