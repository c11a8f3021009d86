/**
 * An interpreter in WebAssembly. It holds nothing of any fork, so a thread builds it once. Beside each byte of a program
 * lies an entry that says what to do there: a handler, the fixed gas, and an argument. It never fails an instruction
 * itself, but stops in front of it, for the reference interpreter to find the fault.
 */
import { decodeStackDepth, decodeStackPair, OPCODES, type OpcodeName } from "../../forks/index.js";
import { wasm } from "../../support/index.js";
import { WORD_SIZE } from "../evm/memory.js";
import { BlockBuilder } from "./block-builder.js";
import { DEPTHS, OPCODE_ENTRIES, PUSH_MASKS } from "./layout.js";
import { lowerings } from "./lowerings.js";
import { forgetAnswers } from "./read-lowerings.js";
import {
  ADDRESS_MASK,
  BLOCK_SIGNATURE,
  gasLeft,
  PAUSED,
  REFUSED,
  register,
  setGasLeft,
  setRegister,
} from "./registers.js";

const { i32, i64, v128, control, times } = wasm;
const { set, when, branch, branchIf } = control;

/** Lowered into the interpreter itself. Other opcodes are rarer or longer, and each is a function of its own. */
const INLINED = [
  ...["POP", "JUMP", "JUMPI", "JUMPDEST", "PC", "MLOAD", "MSTORE", "ADD", "SUB"],
  ...["LT", "GT", "EQ", "ISZERO", "AND", "OR", "XOR", "NOT", "SHL", "SHR", "SAR"],
] as const;

/** Those whose operands vary are written out below. */
const WRITTEN = [
  "refuse",
  "call",
  "PUSH0",
  "PUSH1",
  "PUSH2",
  "PUSH",
  "DUP",
  "SWAP",
  "DUPN",
  "SWAPN",
  "EXCHANGE",
] as const;
const HANDLERS: readonly string[] = [...WRITTEN, ...INLINED];

const FIELD = { handler: 0, gas: 1, argument: 2 };
const MAX_GAS = 0xff;

function entryOf(handler: string, gas: number, argument: number): number {
  return HANDLERS.indexOf(handler) | (gas << (8 * FIELD.gas)) | (argument << (8 * FIELD.argument));
}

export const REFUSING_ENTRY = entryOf("refuse", 0, 0);

/** A compiled block takes its own gas. */
export const blockEntry = (slot: number) => entryOf("call", 0, slot);

/** The entry of a built-in opcode that has a lowering. Its function, if it needs one, is in the slot of its byte. */
export function opcodeEntry(name: OpcodeName, gas: number): number {
  if (gas < 0 || gas > MAX_GAS) return REFUSING_ENTRY;
  if (HANDLERS.includes(name)) return entryOf(name, gas, OPCODES[name].byte);
  const [, family, n] = /^(PUSH|DUP|SWAP)(\d+)$/.exec(name) ?? [];
  if (!family) return entryOf("call", gas, OPCODES[name].byte);
  return entryOf(family, gas, family === "PUSH" ? Number(n) : WORD_SIZE * Number(n));
}

/** Whether the interpreter may call a function for the opcode. MLOAD and MSTORE do so to grow the memory. */
export function callsFunction(name: OpcodeName): boolean {
  return (opcodeEntry(name, 0) & 0xff) === HANDLERS.indexOf("call") || name === "MLOAD" || name === "MSTORE";
}

/** Fills the tables that the handlers read. */
export function prepareInterpreter(bytes: Uint8Array): void {
  bytes.fill(0xff, PUSH_MASKS + WORD_SIZE, PUSH_MASKS + 2 * WORD_SIZE);
  for (let immediate = 0; immediate < 256; immediate++) {
    const [shallow = 0, deep = 0] = decodeStackPair(immediate) ?? [];
    bytes[DEPTHS.single + immediate] = decodeStackDepth(immediate) ?? 0;
    bytes[DEPTHS.shallow + immediate] = shallow;
    bytes[DEPTHS.deep + immediate] = deep;
  }
}

/** The entry of the byte of code at an address lies at four times that address. */
const entryAt = (address: wasm.Code) => i32.shl(address, i32.const(2));

/** `(start, end)`: gives each byte of code the entry of its opcode. */
export const writeEntries = wasm.func(["i32", "i32"], [], (_, at, end) =>
  control.repeatWhile(i32.lt(at, end), [
    i32.store(entryAt(at), i32.load(entryAt(i32.load8(at)), OPCODE_ENTRIES)),
    set(at, i32.add(at, i32.const(1))),
  ]),
);

/** The interpreter's variables, and the places that a handler can go on to. */
interface Loop {
  readonly at: wasm.Local;
  readonly stackTop: wasm.Local;
  readonly next: wasm.Scope;
  readonly call: wasm.Scope;
  readonly refuse: wasm.Scope;
}

/** Builds one handler. It changes nothing before its last check, so it can leave any trouble to others. */
class HandlerBuilder extends BlockBuilder {
  constructor(
    newLocal: wasm.NewLocal,
    private readonly loop: Loop,
  ) {
    super(newLocal, loop.at, loop.stackTop);
  }

  override fail(): wasm.Code {
    return branch(this.loop.refuse);
  }

  override growMemory(): wasm.Code {
    return branch(this.loop.call);
  }

  lower(name: OpcodeName): wasm.Code {
    const { at, stackTop, next } = this.loop;
    lowerings()[name]?.(this, new Uint8Array(0));
    this.offset = 1;
    const { checks, body, outcome, newTop } = this.parts(this.fail());
    return [checks, body, set(at, outcome), set(stackTop, newTop), branch(next)];
  }
}

function writtenHandlers(loop: Loop, newLocal: wasm.NewLocal): Record<(typeof WRITTEN)[number], wasm.Code> {
  const { at, stackTop, refuse } = loop;
  const [first, second, limb] = [newLocal("i32"), newLocal("i32"), newLocal("i64")];
  const argument = i32.load16(entryAt(at), FIELD.argument);
  const plus = (value: wasm.Code, amount: number) => i32.add(value, i32.const(amount));
  const advance = (size: wasm.Code) => [set(at, i32.add(at, size)), branch(loop.next)];
  const reach = (word: wasm.Local, distance: wasm.Code) => [
    set(word, i32.sub(stackTop, distance)),
    branchIf(i32.lt(word, register("stackBase")), refuse),
  ];
  const push = (size: wasm.Code, limbAt: (index: number) => wasm.Code) => [
    branchIf(i32.ge(stackTop, register("stackLimit")), refuse),
    times(4, (index) => i64.store(stackTop, limbAt(index), 8 * index)),
    set(stackTop, plus(stackTop, WORD_SIZE)),
    advance(size),
  ];
  const pushNarrow = (size: number, value: wasm.Code) =>
    push(i32.const(size), (index) => (index === 0 ? value : i64.const(0)));
  const dup = (size: number, distance: wasm.Code) => [
    reach(first, distance),
    push(i32.const(size), (index) => i64.load(first, 8 * index)),
  ];
  const swap = (size: number, shallow: wasm.Code, deep: wasm.Code) => [
    reach(first, plus(deep, WORD_SIZE)),
    set(second, i32.sub(stackTop, plus(shallow, WORD_SIZE))),
    times(4, (index) => [
      set(limb, i64.load(first, 8 * index)),
      i64.store(first, i64.load(second, 8 * index), 8 * index),
      i64.store(second, limb, 8 * index),
    ]),
    advance(i32.const(size)),
  ];
  const depth = (table: number) => i32.shl(i32.load8(i32.load8(at, 1), table), i32.const(5));
  const allowedBy = (table: number) => branchIf(i32.eqz(depth(table)), refuse);
  // Reads the 32 bytes that end with the immediate, and masks off those before it.
  const immediateLimb = (index: number) => {
    const half = index < 2 ? 16 : 0;
    const bytes = v128.and(v128.load(second, half), v128.load(first, PUSH_MASKS + half));
    return v128.i64Lane(v128.reverseBytes(bytes), index & 1 ? 1 : 0);
  };
  return {
    refuse: branch(refuse),
    call: branch(loop.call),
    PUSH0: pushNarrow(1, i64.const(0)),
    PUSH1: pushNarrow(2, i64.load8(at, 1)),
    PUSH2: pushNarrow(3, i64.or(i64.shl(i64.load8(at, 1), i64.const(8)), i64.load8(at, 2))),
    PUSH: [
      set(first, argument),
      set(second, plus(i32.add(at, first), 1 - WORD_SIZE)),
      push(plus(first, 1), immediateLimb),
    ],
    DUP: dup(1, argument),
    SWAP: swap(1, i32.const(0), argument),
    DUPN: [allowedBy(DEPTHS.single), dup(2, depth(DEPTHS.single))],
    SWAPN: [allowedBy(DEPTHS.single), swap(2, i32.const(0), depth(DEPTHS.single))],
    EXCHANGE: [allowedBy(DEPTHS.deep), swap(2, depth(DEPTHS.shallow), depth(DEPTHS.deep))],
  };
}

function handlers(loop: Loop, newLocal: wasm.NewLocal): wasm.Code[] {
  // The handlers share their locals, since a call of the interpreter starts by clearing each one.
  const shared: Record<wasm.ValueType, wasm.Local[]> = { i32: [], i64: [] };
  const fromShared = (): wasm.NewLocal => {
    const used = { i32: 0, i64: 0 };
    return (type) => {
      if (used[type] === shared[type].length) shared[type].push(newLocal(type));
      return shared[type][used[type]++] as wasm.Local;
    };
  };
  const written = writtenHandlers(loop, fromShared());
  return [
    ...WRITTEN.map((name) => written[name]),
    ...INLINED.map((name) => new HandlerBuilder(fromShared(), loop).lower(name)),
  ];
}

/** `(at, stale) => outcome`: runs from that address until an outcome has a flag. */
export const interpreter = wasm.func(["i32", "i32"], ["i32"], (newLocal, at, stale) => {
  const [stackTop, steps, gas] = [newLocal("i32"), newLocal("i32"), newLocal("i64")];
  const fixedGas = i64.load8(entryAt(at), FIELD.gas);
  // No variable lives across a call, so V8 can keep them all in the processor's registers.
  const save = [setGasLeft(gas), setRegister("steps", steps)];
  const restore = [set(gas, gasLeft), set(steps, register("steps"))];
  const stop = (outcome: wasm.Code) => [save, setRegister("stackTop", stackTop), control.leave(outcome)];
  const slot = i32.load16(entryAt(at), FIELD.argument);
  return [
    set(stackTop, register("stackTop")),
    forgetAnswers(stale, stackTop),
    restore,
    control.block((refuse) =>
      control.loop((next) => [
        when(i32.eqz(steps), stop(i32.or(at, i32.const(PAUSED)))),
        set(steps, i32.sub(steps, i32.const(1))),
        set(gas, i64.sub(gas, fixedGas)),
        branchIf(i64.ltSigned(gas, i64.const(0)), refuse),
        control.block((call) =>
          control.cases(
            i32.load8(entryAt(at), FIELD.handler),
            handlers({ at, stackTop, next, call, refuse }, newLocal),
          ),
        ),
        save,
        // The call leaves two values, which the two assignments take in turn.
        set(at, set(stackTop, control.callIndirect(BLOCK_SIGNATURE, slot, at, stackTop))),
        restore,
        branchIf(i32.lt(at, i32.const(REFUSED)), next),
        when(i32.eqz(i32.and(at, i32.const(REFUSED))), stop(at)),
        set(at, i32.and(at, i32.const(ADDRESS_MASK))),
      ]),
    ),
    set(gas, i64.add(gas, fixedGas)),
    stop(i32.or(at, i32.const(REFUSED))),
  ];
});
