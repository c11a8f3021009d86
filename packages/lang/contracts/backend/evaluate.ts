/** Runs the word IR while compiling. Constants thus get exactly the meaning that the same code has on chain. */
import { bigIntToBytes, bytesToBigInt, keccak256 } from "../../../types/index.js";
import type { Body } from "../check/ir.js";
import type { Program } from "../check/program.js";
import { fail, type Span } from "../syntax/source.js";
import { Builder } from "./builder.js";
import type { Dialect } from "./dialect.js";
import { Lowerer } from "./lower.js";
import { Unit } from "./unit.js";
import { computePure, type Routine, type Word } from "./words.js";

const MAX_STEPS = 1_000_000;
const MAX_CALL_DEPTH = 256;
/** Stands for the result of what has none. Nothing reads it. */
const NO_RESULT = 0n;

class Machine {
  /** By address. Code that can run here reads and writes only whole, aligned words. */
  readonly memory = new Map<bigint, bigint>();
  private steps = 0;

  constructor(private readonly constant: Span) {}

  private refuse(reason: string, span = this.constant): never {
    fail(span, `cannot evaluate this while compiling: ${reason}`);
  }

  private compute(word: Word, frame: bigint): bigint {
    if (word.kind === "constant") return word.value;
    if (word.kind === "frame") return frame + word.offset;
    if (word.kind === "codeEnd") this.refuse("it needs a running contract");
    if (word.kind === "choice") return this.compute(word.args[this.compute(word.args[0], frame) === 0n ? 2 : 1], frame);
    const args = word.args.map((arg) => this.compute(arg, frame));
    const [a = 0n, b = 0n] = args;
    if (word.name === "MLOAD") return this.memory.get(a) ?? 0n;
    if (word.name === "MSTORE") {
      this.memory.set(a, b);
      return NO_RESULT;
    }
    if (word.name === "SHA3") {
      const words = this.read(a, Math.ceil(Number(b) / 32)).map((value) => bigIntToBytes(value, 32));
      return bytesToBigInt(keccak256(Buffer.concat(words, Number(b))));
    }
    return (
      computePure(word.name, args) ?? this.refuse(word.name === "REVERT" ? "it reverts" : "it needs a running contract")
    );
  }

  read(address: bigint, words: number): bigint[] {
    return Array.from({ length: words }, (_, index) => this.memory.get(address + BigInt(32 * index)) ?? 0n);
  }

  private write(address: bigint, words: readonly bigint[]): void {
    for (const [index, value] of words.entries()) this.memory.set(address + BigInt(32 * index), value);
  }

  run({ code, frameWords }: Routine, frame: bigint, depth: number): bigint {
    if (depth > MAX_CALL_DEPTH) this.refuse(`its calls nest more than ${MAX_CALL_DEPTH} deep`);
    const value = (word: Word) => this.compute(word, frame);
    const isTaken = ({ condition }: { condition?: Word }) => condition === undefined || value(condition) !== 0n;
    const labels = new Map(
      code.map((instruction, index) => [instruction.kind === "label" && instruction.label, index]),
    );
    for (let at = 0, next = code[0]; next; next = code[++at]) {
      if (++this.steps > MAX_STEPS) this.refuse(`it takes more than ${MAX_STEPS} steps`);
      if (next.kind === "run") value(next.word);
      else if (next.kind === "jump" && isTaken(next)) at = labels.get(next.label) ?? at;
      else if (next.kind === "abort" && isTaken(next)) this.refuse(next.abort.reason, next.span);
      else if (next.kind === "return") return next.value ? value(next.value) : NO_RESULT;
      else if (next.kind === "copyData") {
        const { bytes } = next;
        this.write(
          value(next.to),
          Array.from({ length: bytes.length / 32 }, (_, i) => bytesToBigInt(bytes.subarray(32 * i, 32 * i + 32))),
        );
      } else if (next.kind === "call") {
        const inner = frame + BigInt(32 * frameWords);
        this.write(inner, next.args.map(value));
        const result = this.run(next.routine, inner, depth + 1);
        if (next.result) this.memory.set(value(next.result), result);
      }
    }
    return NO_RESULT;
  }
}

/** The words of a constant's value. */
export function evaluate(program: Program, { node, returns }: Body, dialect: Dialect): bigint[] {
  const { span } = node;
  const initCodeOf = () => fail(span, "a constant cannot create a contract");
  // A constant that panics is refused, so its panic codes are never seen and any prefix serves.
  const unit = new Unit(program, { dialect, panicPrefix: 0n, initCodeOf });
  const shape = program.shapes.of(returns, span);
  const main = unit.routine("", span, (routine) => {
    const builder = new Builder(routine, span);
    const result = builder.reserve(shape.words);
    const lowerer = new Lowerer(unit, builder, new Map(), (value) => {
      builder.copy(result, value, shape);
      builder.emit({ kind: "return" });
    });
    lowerer.leave(lowerer.lower(node));
  });
  unit.finish();
  const machine = new Machine(span);
  machine.run(main, 0n, 0);
  return machine.read(0n, shape.words);
}
