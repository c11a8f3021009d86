import { type EipPrecompile, memoryGas, type Precompile, type Rules } from "../../forks/index.js";
import { BoundedCache } from "../../support/index.js";
import { type Address, allocateBytes, EMPTY_BYTES, wordCount, wordToAddress } from "../../types/index.js";
import { type CompactWord, compact, wordOf } from "../compact-word.js";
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
  /** This and a creation's code are views of the caller's memory, which cannot change until the frame has ended. */
  readonly input: Uint8Array;
  readonly code: Uint8Array;
  readonly precompile: Precompile | EipPrecompile | undefined;
  readonly isStatic: boolean;
}

/** A stack that another interpreter keeps in its own form. The methods are those of `Frame`. */
export interface MovedStack {
  readonly height: number;
  pop(): bigint;
  popCompact(): CompactWord;
  popAddress(): Address;
  push(word: bigint): void;
  pushSmall(value: number): void;
  peek(depth: number): bigint;
  replace(depth: number, word: bigint): void;
}

const addresses = new BoundedCache(4096, wordToAddress);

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
  readonly isCreation: boolean;

  pc = 0;
  /** Top last. It is out of date once the stack has moved, which it never does while steps are traced. */
  readonly stack: bigint[] = [];
  private moved: MovedStack | undefined = undefined;
  readonly memory: Memory;
  returnData = EMPTY_BYTES;

  /** False once the frame has ended, and while it waits for `child`. */
  running = true;
  child: Frame | undefined = undefined;
  /** Finishes the opcode that started `child`. */
  resume: ((child: Frame) => void) | undefined = undefined;
  checkpoint: Checkpoint | undefined = undefined;
  /** That of a call lasts until its caller makes the next. */
  output = EMPTY_BYTES;
  private outputRoom = EMPTY_BYTES;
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
    this.isCreation = message.kind === "CREATE" || message.kind === "CREATE2";
    this.memory = parent === undefined ? new Memory() : parent.memory.above();
  }

  get analysis(): CodeAnalysis {
    this.codeAnalysis ??= this.isCreation ? new CodeAnalysis(this.code) : sharedAnalysis(this.code);
    return this.codeAnalysis;
  }

  /** From now on the stack lies in `target`, which is empty. */
  moveStackTo(target: MovedStack): void {
    for (const word of this.stack) target.push(word);
    this.moved = target;
  }

  get height(): number {
    return this.moved ? this.moved.height : this.stack.length;
  }

  /** The interpreter has checked the stack's height before any opcode pops or pushes. */
  pop(): bigint {
    return this.moved ? this.moved.pop() : (this.stack.pop() as bigint);
  }

  popCompact(): CompactWord {
    return this.moved ? this.moved.popCompact() : compact(this.stack.pop() as bigint);
  }

  /** An offset or a size. One too large to be exact is also far too large to be paid for or to be in range. */
  popNumber(): number {
    const word = this.popCompact();
    return typeof word === "number" ? word : Number(word);
  }

  popAddress(): Address {
    return this.moved ? this.moved.popAddress() : addresses.get(this.stack.pop() as bigint);
  }

  push(word: bigint): void {
    if (this.moved) this.moved.push(word);
    else this.stack.push(word);
  }

  /** For an integer from 0 to below `SMALL_LIMIT`. */
  pushSmall(value: number): void {
    if (this.moved) this.moved.pushSmall(value);
    else this.stack.push(wordOf(value));
  }

  /** Depth 0 is the top. */
  peek(depth: number): bigint {
    return this.moved ? this.moved.peek(depth) : (this.stack[this.stack.length - 1 - depth] as bigint);
  }

  replace(depth: number, word: bigint): void {
    if (this.moved) this.moved.replace(depth, word);
    else this.stack[this.stack.length - 1 - depth] = word;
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

  /** Pops an offset and a size, and makes that memory the output. */
  popOutput(): void {
    const offset = this.popNumber();
    const size = this.popNumber();
    this.reserve(offset, size);
    if (size === 0) return;
    // A creation's output becomes code. A call's replaces its caller's return data, and so can take its room.
    const caller = this.isCreation ? undefined : this.parent;
    this.output = caller?.outputRoom.length === size ? caller.outputRoom : allocateBytes(size);
    this.memory.copyTo(this.output, offset);
    if (caller) caller.outputRoom = this.output;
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
