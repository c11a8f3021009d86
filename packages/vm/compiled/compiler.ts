/** Cuts code into basic blocks, and turns one into a WebAssembly function. */

import {
  decodeStackDepth,
  decodeStackPair,
  fixedGas,
  memoryGas,
  type Opcode,
  type OpcodeName,
  type Rules,
} from "../../forks/index.js";
import { lazy, wasm } from "../../support/index.js";
import { WORD_SIZE } from "../evm/memory.js";
import { BlockBuilder, type Lowering, type Lowerings, UNAFFORDABLE } from "./block-builder.js";
import { BLOCK_SIGNATURE } from "./dispatch.js";
import { stackLowerings } from "./lowerings.js";
import { BOUNDED_LOWERINGS } from "./memory-lowerings.js";
import { STATE_READS } from "./read-lowerings.js";

/** Small functions compile in linear time. Unrolled code falls into few distinct blocks if its period divides this. */
const MAX_INSTRUCTIONS = 120;
const MAX_CACHED_BLOCKS = 16_384;

/** Rough costs, in units of one interpreted PUSH, from which follows whether compiled code would be faster. */
const COST = { entry: 4, operandHandedBack: 3 };

function interpretedCost(name: string): number {
  if (/^(PUSH|DUP|SWAP|POP|JUMPDEST)/.test(name)) return 1;
  if (/^(S?DIV|S?MOD|ADDMOD|MULMOD|SHA3)$/.test(name)) return 20;
  return name === "EXP" ? 200 : 4;
}

/** After a copy of return data, gas taken in advance could hide that the copy was out of bounds. */
const BLOCK_ENDS: readonly string[] = ["JUMP", "JUMPI", "RETURNDATACOPY", ...STATE_READS];

interface Operation {
  readonly opcode: Opcode;
  readonly lower: Lowering;
  readonly interpretedCost: number;
  readonly endsBlock: boolean;
  /** Tells the immediates that EIP-8024 forbids. */
  readonly decode: ((immediate: number) => unknown) | undefined;
}

const DECODERS: Record<string, Operation["decode"]> = {
  DUPN: decodeStackDepth,
  SWAPN: decodeStackDepth,
  EXCHANGE: decodeStackPair,
};

/**
 * Instructions that run one after another: up to a jump, a read of the state, or an opcode that is left to the
 * interpreter. A block does not depend on its position, so all code with the same bytes anywhere shares it.
 */
export class Block {
  /** How much interpreting the block has cost. */
  heat = 0;
  slot = 0;
  /** The machine's generation in which `slot` is valid. */
  generation = -1;

  constructor(
    /** One character for each byte. */
    readonly text: string,
    /** The instructions that can be compiled, and the one after them if it cannot. */
    readonly steps: number,
    readonly interpretedCost: number,
    /** Whether it gains more than it costs to come from the interpreter, and to go back there. */
    readonly repaysEntry: boolean,
  ) {}
}

export class Compiler {
  private readonly operations: (Operation | undefined)[] = [];
  private readonly blocks = new Map<string, Block>();

  constructor(
    private readonly rules: Rules,
    lowerings: Lowerings,
  ) {
    for (let byte = 0; byte < 256; byte++) {
      const opcode = rules.opcodes.get(byte);
      const lower = opcode && lowerings[opcode.name as OpcodeName];
      this.operations.push(
        lower && {
          opcode,
          lower,
          interpretedCost: interpretedCost(opcode.name),
          endsBlock: BLOCK_ENDS.includes(opcode.name),
          decode: DECODERS[opcode.name],
        },
      );
    }
  }

  /** The block that starts at `start`. */
  scan(code: Buffer, start: number): Block {
    let [end, steps, cost, continues] = [start, 0, 0, false];
    while (!continues && end < code.length) {
      const operation = this.operations[code[end] as number];
      if (!operation || end + operation.opcode.immediate >= code.length) break;
      if (operation.decode && operation.decode(code[end + 1] as number) === undefined) break;
      end += 1 + operation.opcode.immediate;
      cost += operation.interpretedCost;
      continues = ++steps === MAX_INSTRUCTIONS || operation.endsBlock;
    }
    const handedBack = continues ? undefined : (code[end] ?? 0);
    const text = code.toString("latin1", start, end);
    const key = handedBack === undefined ? text : text + String.fromCharCode(0x100 + handedBack);
    let block = this.blocks.get(key);
    if (!block) {
      const operands = handedBack === undefined ? 0 : (this.rules.opcodes.get(handedBack)?.pops ?? 0);
      const repaysEntry = continues || cost >= COST.entry + COST.operandHandedBack * operands;
      block = new Block(text, continues ? steps : steps + 1, cost, repaysEntry);
      if (this.blocks.size === MAX_CACHED_BLOCKS) this.blocks.clear();
      this.blocks.set(key, block);
    }
    return block;
  }

  translate({ text }: Block): wasm.WasmFunction {
    const code = Buffer.from(text, "latin1");
    return wasm.func(BLOCK_SIGNATURE.params, BLOCK_SIGNATURE.results, (newLocal, start, stackTop) => {
      const operations: Operation[] = [];
      for (let pc = 0; pc < code.length; pc += 1 + (operations.at(-1) as Operation).opcode.immediate) {
        operations.push(this.operations[code[pc] as number] as Operation);
      }
      const gas = operations.reduce((sum, { opcode }) => sum + fixedGas(this.rules, opcode), 0);
      const builder = new BlockBuilder(this.rules, newLocal, start, stackTop);
      builder.prepaidGas = gas;
      for (const { opcode, lower } of operations) {
        const next = builder.offset + 1 + opcode.immediate;
        builder.prepaidGas -= fixedGas(this.rules, opcode);
        lower(builder, code.subarray(builder.offset + 1, next));
        builder.offset = next;
      }
      return builder.finish(gas);
    });
  }
}

/** The room that a frame's memory must have in the heap for compiled code to use it. */
export const MEMORY_ROOM = 32 * 2 ** 20;

export interface Compilers {
  /** For a frame that has `MEMORY_ROOM`, and less gas than `gasBound`. */
  readonly bounded: Compiler;
  /** Leaves memory to the interpreter, which can move it out of the heap as it grows. */
  readonly unbounded: () => Compiler;
  readonly gasBound: number;
}

const compilers = new WeakMap<Rules, Compilers>();

export function compilersFor(rules: Rules): Compilers {
  let found = compilers.get(rules);
  if (!found) {
    const roomPrice = rules.gas.memoryQuadraticDivisor > 0 ? memoryGas(rules, MEMORY_ROOM / WORD_SIZE) : 0;
    found = {
      bounded: new Compiler(rules, { ...stackLowerings(), ...BOUNDED_LOWERINGS }),
      unbounded: lazy(() => new Compiler(rules, stackLowerings())),
      gasBound: Math.min(roomPrice, UNAFFORDABLE),
    };
    compilers.set(rules, found);
  }
  return found;
}
