import { type EipPrecompile, memoryGas, type Precompile, type Rules } from "../../forks/index.js";
import { type Address, EMPTY_BYTES, wordCount } from "../../types/index.js";
import type { LiveAccount } from "../state/live-account.js";
import type { Checkpoint, State } from "../state/state.js";
import { CodeAnalysis, sharedAnalysis } from "./code-analysis.js";
import type { TransactionContext } from "./context.js";
import { GasBudget } from "./gas-budget.js";
import { type Halt, OUT_OF_GAS, WRITE_PROTECTION } from "./halt.js";
import { Memory, WORD_SIZE } from "./memory.js";

export type CallKind = "CALL" | "CALLCODE" | "DELEGATECALL" | "STATICCALL";
export type CreateKind = "CREATE" | "CREATE2";

export interface Message {
  readonly kind: CallKind | CreateKind;
  readonly caller: LiveAccount;
  /** The account that the code acts as. */
  readonly account: LiveAccount;
  /** The address that was called. */
  readonly codeAddress: Address;
  readonly value: bigint;
  readonly input: Uint8Array;
  readonly code: Uint8Array;
  readonly precompile: Precompile | EipPrecompile | undefined;
  readonly isStatic: boolean;
}

/** Clients treat more memory than this as out of gas, whatever the gas left. */
const MAX_PAYABLE_MEMORY = 0x1f_ffff_ffe0;

/** One running call or creation. */
export class Frame extends GasBudget {
  readonly rules: Rules;
  readonly state: State;
  readonly code: Uint8Array;
  readonly account: LiveAccount;
  /** Zero for the outermost frame. */
  readonly depth: number;

  pc = 0;
  /** Top last. */
  readonly stack: bigint[] = [];
  readonly memory: Memory;
  returnData = EMPTY_BYTES;

  /** False once the frame has ended, and while it waits for `child`. */
  running = true;
  child: Frame | undefined = undefined;
  /** Finishes the opcode that started `child`. */
  resume: ((child: Frame) => void) | undefined = undefined;
  checkpoint: Checkpoint | undefined = undefined;
  output = EMPTY_BYTES;
  halt: Halt | undefined = undefined;
  private codeAnalysis: CodeAnalysis | undefined = undefined;

  constructor(
    readonly context: TransactionContext,
    readonly message: Message,
    readonly parent: Frame | undefined,
  ) {
    super();
    this.rules = context.rules;
    this.state = context.state;
    this.code = message.code;
    this.account = message.account;
    this.depth = parent === undefined ? 0 : parent.depth + 1;
    this.memory = parent === undefined ? new Memory() : parent.memory.above();
  }

  get analysis(): CodeAnalysis {
    this.codeAnalysis ??= this.isCreation ? new CodeAnalysis(this.code) : sharedAnalysis(this.code);
    return this.codeAnalysis;
  }

  get isCreation(): boolean {
    return this.message.kind === "CREATE" || this.message.kind === "CREATE2";
  }

  /** The interpreter has checked the stack's height before any opcode pops or pushes. */
  pop(): bigint {
    return this.stack.pop() as bigint;
  }

  /** An offset or a size. One too large to be exact is also far too large to be paid for or to be in range. */
  popNumber(): number {
    return Number(this.stack.pop());
  }

  push(word: bigint): void {
    this.stack.push(word);
  }

  /** Charges for a range of memory and makes room for it. An empty range is free wherever it starts. */
  reserve(offset: number, size: number): void {
    const { memory } = this;
    if (size === 0 || offset + size <= memory.size) return;
    if (offset + size > MAX_PAYABLE_MEMORY) throw OUT_OF_GAS;
    const words = wordCount(offset + size);
    this.charge(memoryGas(this.rules, words) - memoryGas(this.rules, memory.size / WORD_SIZE));
    memory.grow(WORD_SIZE * words);
  }

  /** Pops an offset and a size, and returns a view of that memory. */
  popMemory(): Uint8Array {
    const offset = this.popNumber();
    const size = this.popNumber();
    this.reserve(offset, size);
    return this.memory.read(offset, size);
  }

  requireWritable(): void {
    if (this.message.isStatic) throw WRITE_PROTECTION;
  }

  /** Pauses this frame until `child` has ended. */
  waitFor(child: Frame, resume: (child: Frame) => void): void {
    this.child = child;
    this.resume = resume;
    this.running = false;
  }

  end(halt?: Halt): void {
    this.halt = halt;
    this.running = false;
  }
}
