import { fixedGas, OPCODES, type Opcode, type OpcodeContext, type OpcodeFunction } from "../../../forks/index.js";
import { badValue, InputError, messageOf } from "../../../support/index.js";
import { parseAddress } from "../../../types/index.js";
import type { Frame } from "../frame.js";
import { HALTED_BY_OPCODE, Halt } from "../halt.js";
import { wrap } from "./arithmetic.js";
import { readAccount } from "./environment.js";
import { sload, sstore } from "./storage.js";

function contextOf(frame: Frame): OpcodeContext {
  const { message, memory, rules } = frame;
  const { number, timestamp, coinbase } = frame.context.env;
  return {
    address: frame.account.address,
    caller: message.caller.address,
    value: message.value,
    get input() {
      return message.input.slice();
    },
    block: { number, timestamp, coinbase },
    charge(gas) {
      if (!Number.isInteger(gas) || gas < 0) throw badValue("charge", "a non-negative integer", gas);
      frame.charge(gas);
    },
    halt() {
      throw HALTED_BY_OPCODE;
    },
    readMemory(offset, size) {
      frame.stack.push(wrap(size), wrap(offset));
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
      frame.stack.push(wrap(value), wrap(slot));
      sstore(frame);
    },
    balance(address) {
      frame.charge(fixedGas(rules, OPCODES.BALANCE));
      return readAccount(frame, frame.state.peek(parseAddress(address, "balance"))).balance;
    },
  };
}

/** Runs an opcode that a user wrote for `defineEip`. A fault in it is the user's error, never a halt. */
export function userOpcode({ name, pops, pushes }: Opcode, execute: OpcodeFunction): (frame: Frame) => void {
  return (frame) => {
    let results: unknown;
    try {
      results = execute(
        Array.from({ length: pops }, () => frame.pop()),
        contextOf(frame),
      );
    } catch (error) {
      throw error instanceof Halt ? error : new InputError(`opcode ${name} threw: ${messageOf(error)}`);
    }
    if (!Array.isArray(results) || results.length !== pushes || results.some((word) => typeof word !== "bigint")) {
      throw badValue(`opcode ${name}: execute`, `a list of ${pushes} bigint values`, results);
    }
    for (const word of results.toReversed()) frame.push(wrap(word));
  };
}
