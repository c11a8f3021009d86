import { OPCODES, type OpcodeName } from "../../forks/index.js";
import { bigIntToBytes, concatBytes } from "../../types/index.js";

/** An assembled program. `lastTag` is the offset of its last jump target. */
export interface Program {
  readonly bytes: Uint8Array;
  readonly lastTag: number;
}

/** Tags and subprograms are numbered within their fragment. */
export type Item =
  | { readonly kind: "bytes"; readonly bytes: Uint8Array; readonly string?: string }
  | { readonly kind: "tag" | "pushTag"; readonly tag: number }
  | { readonly kind: "pushSubprogram" | "pushSubprogramSize"; readonly index: number }
  | { readonly kind: "pushData"; readonly data: Uint8Array }
  | { readonly kind: "pushProgramSize" };

/** The shortest PUSH of a value, which for zero is PUSH1. */
export function pushBytes(value: bigint | number, width = 1): Uint8Array {
  const immediate = bigIntToBytes(BigInt(value), width);
  return concatBytes([Uint8Array.of(OPCODES.PUSH0.byte + immediate.length), immediate]);
}

/** The code of one expression. It may be appended many times, and each copy gets jump targets of its own. */
export class Fragment {
  readonly items: Item[] = [];
  readonly subprograms: Program[] = [];
  /** How many values the code leaves on the stack. */
  deposit = 0;
  private tagCount = 0;

  /** The text of the string that the code ends by pushing, which is how macros pass names. */
  get finalString(): string | undefined {
    const last = this.items.at(-1);
    return last?.kind === "bytes" ? last.string : undefined;
  }

  op(...names: OpcodeName[]): this {
    for (const name of names) {
      const { byte, pops, pushes } = OPCODES[name];
      this.items.push({ kind: "bytes", bytes: Uint8Array.of(byte) });
      this.deposit += pushes - pops;
    }
    return this;
  }

  /** Adds an item that pushes one value. */
  pushItem(item: Item): this {
    this.items.push(item);
    this.deposit++;
    return this;
  }

  push(value: bigint | number): this {
    return this.pushItem({ kind: "bytes", bytes: pushBytes(value) });
  }

  /** Pushes the first 32 bytes of a string, left-aligned. */
  pushString(string: string): this {
    const bytes = new Uint8Array(33);
    bytes[0] = OPCODES.PUSH32.byte;
    bytes.set(Buffer.from(string).subarray(0, 32), 1);
    return this.pushItem({ kind: "bytes", bytes, string });
  }

  newTag(): number {
    return this.tagCount++;
  }

  place(tag: number): this {
    this.items.push({ kind: "tag", tag });
    return this;
  }

  jump(opcode: "JUMP" | "JUMPI", tag: number): this {
    return this.pushItem({ kind: "pushTag", tag }).op(opcode);
  }

  /** Appends code, and pops what it leaves beyond `keep` values. */
  append(other: Fragment, keep = other.deposit): this {
    for (const item of other.items) {
      if ("tag" in item) this.items.push({ kind: item.kind, tag: item.tag + this.tagCount });
      else if ("index" in item) this.items.push({ kind: item.kind, index: item.index + this.subprograms.length });
      else this.items.push(item);
    }
    for (const subprogram of other.subprograms) this.subprograms.push(subprogram);
    this.tagCount += other.tagCount;
    this.deposit += other.deposit;
    for (let left = other.deposit; left > keep; left--) this.op("POP");
    return this;
  }
}
