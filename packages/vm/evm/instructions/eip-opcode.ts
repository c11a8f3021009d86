/** Runs the opcodes that EIPs implement themselves. A fault in one is its author's error, never a halt. */
import {
  type Continuation,
  checkCount,
  fixedGas,
  guarded,
  OPCODES,
  type Opcode,
  type OpcodeContext,
  type OpcodeFunction,
  type PrecompileContext,
} from "../../../forks/index.js";
import { badValue, InputError } from "../../../support/index.js";
import { EMPTY_BYTES, paddedSlice, parseAddress, parseBytes } from "../../../types/index.js";
import { Frame } from "../frame.js";
import { Halt, INVALID_JUMP, REVERTED } from "../halt.js";
import { callResult, frameScope, requestedCall } from "../scopes.js";
import { wrap } from "./arithmetic.js";
import { retentionOf } from "./call.js";
import { readAccount } from "./environment.js";
import { sload, sstore } from "./storage.js";

/** It takes effect only once the opcode has returned it. */
class Next implements Continuation {
  readonly isContinuation = true;
  constructor(readonly proceed: () => void) {}
}

/** The first ends up on top. */
function pushAll(frame: Frame, words: readonly bigint[]): void {
  for (const word of words.map(wrap).reverse()) frame.push(word);
}

function pushResults(frame: Frame, { name, pushes }: Opcode, results: unknown): void {
  if (!Array.isArray(results) || results.length !== pushes || results.some((word) => typeof word !== "bigint")) {
    throw badValue(`opcode ${name}: execute`, `a list of ${pushes} bigint values`, results);
  }
  pushAll(frame, results);
}

function startCall(frame: Frame, opcode: Opcode, ...[request, then]: Parameters<OpcodeContext["call"]>): Next {
  const field = `opcode ${opcode.name}: after its call`;
  const finish = guarded(field, then);
  const { message, gas } = requestedCall(frame.context, frame.message, request);
  return new Next(() => {
    const child = new Frame(frame.context, message, frame);
    frame.forward(child, gas, retentionOf(frame.rules));
    const given = child.gasLeft();
    frame.waitFor(child, () => {
      frame.returnData = child.output;
      try {
        pushResults(frame, opcode, finish(callResult(child, given)));
      } catch (thrown) {
        if (!(thrown instanceof Halt)) throw thrown;
        throw new InputError(`${field}: cannot halt (${thrown.reason}); pay for memory and all else before the call`);
      }
    });
  });
}

/** @param pc Where the opcode is. */
function contextOf(frame: Frame, opcode: Opcode, pc: number): OpcodeContext {
  const { message, memory, rules, code } = frame;
  const end = (output: Uint8Array = EMPTY_BYTES, halt?: Halt) => {
    const bytes = Uint8Array.from(parseBytes(output, "output"));
    return new Next(() => {
      frame.output = bytes;
      frame.end(halt);
    });
  };
  const own = {
    get input() {
      return message.input.slice();
    },
    get code() {
      return code.slice();
    },
    pc,
    immediate: paddedSlice(code, pc + 1, opcode.immediate).slice(),
    readMemory(offset, size) {
      pushAll(frame, [offset, size]);
      return frame.popMemory().slice();
    },
    writeMemory(offset, data) {
      const start = Number(wrap(offset));
      frame.reserve(start, data.length);
      memory.write(start, data, 0, data.length);
    },
    sload(slot) {
      frame.charge(fixedGas(rules, OPCODES.SLOAD));
      frame.push(wrap(slot));
      sload(frame);
      return frame.pop();
    },
    sstore(slot, value) {
      pushAll(frame, [slot, value]);
      sstore(frame);
    },
    balance(address) {
      frame.charge(fixedGas(rules, OPCODES.BALANCE));
      return readAccount(frame, frame.state.peek(parseAddress(address, "balance"))).balance;
    },
    jump(destination) {
      if (frame.analysis.jumpDestinations(rules)[Number(destination)] !== 1) throw INVALID_JUMP;
      frame.pc = Number(destination);
    },
    goTo(position) {
      frame.pc = Math.min(checkCount(position, "goTo"), code.length);
    },
    call: (request, then) => startCall(frame, opcode, request, then),
    stop: (output) => end(output),
    revert: (output) => end(output, REVERTED),
  } satisfies Omit<OpcodeContext, keyof PrecompileContext>;
  return Object.assign(own, frameScope(frame));
}

export function eipOpcode(opcode: Opcode, execute: OpcodeFunction): (frame: Frame) => void {
  const run = guarded(`opcode ${opcode.name}`, execute);
  return (frame) => {
    const context = contextOf(frame, opcode, frame.pc - 1);
    frame.pc += opcode.immediate;
    const results = run(
      Array.from({ length: opcode.pops }, () => frame.pop()),
      context,
    );
    if (results instanceof Next) results.proceed();
    else pushResults(frame, opcode, results);
  };
}
