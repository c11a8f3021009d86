import { OPCODES } from "../../forks/index.js";

const analyses = new WeakMap<Uint8Array, Uint8Array>();

/** One flag for each byte of code: 1 at a JUMPDEST that is not data of a PUSH. */
export function jumpDestinations(code: Uint8Array): Uint8Array {
  let flags = analyses.get(code);
  if (flags === undefined) {
    const [jumpdest, push0, push32] = [OPCODES.JUMPDEST.byte, OPCODES.PUSH0.byte, OPCODES.PUSH32.byte];
    flags = new Uint8Array(code.length);
    for (let pc = 0; pc < code.length; pc++) {
      const byte = code[pc] as number;
      if (byte === jumpdest) flags[pc] = 1;
      else if (byte > push0 && byte <= push32) pc += byte - push0;
    }
    analyses.set(code, flags);
  }
  return flags;
}
