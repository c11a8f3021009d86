import { bigIntToBytes, parseBytes, parseQuantity, type Quantity } from "../../types/index.js";
import { Bytecode, bytecode, type Code, codeToBytes } from "./bytecode.js";
import { Op } from "./op.js";
import { parseWord, type Word } from "./push.js";

function bytesToStore(data: Code | Word): Uint8Array {
  const field = "Macros.MSTORE: data";
  if (typeof data === "string" || data instanceof Uint8Array) return parseBytes(data, field);
  if (data instanceof Bytecode || Array.isArray(data)) return codeToBytes(data, field);
  return bigIntToBytes(parseWord(data, field), 32);
}

export const Macros = {
  /** Runs out of gas, by asking for more memory than any block can pay for. */
  get OOG(): Bytecode {
    return Op.SHA3(0, 100_000_000_000);
  },

  /** Writes bytes of any length to memory, and keeps the memory after them. An integer counts as 32 bytes. */
  MSTORE(data: Code | Word, offset: Quantity = 0): Bytecode {
    const bytes = bytesToStore(data);
    const start = parseQuantity(offset, "Macros.MSTORE: offset");
    const stores: Bytecode[] = [];
    for (let index = 0; index < bytes.length; index += 32) {
      const at = start + BigInt(index);
      const chunk = bytes.subarray(index, index + 32);
      const keptBits = BigInt(8 * (32 - chunk.length));
      const word = parseWord(chunk, "word") << keptBits;
      const merged = keptBits === 0n ? word : Op.OR(word, Op.AND((1n << keptBits) - 1n, Op.MLOAD(at)));
      stores.push(Op.MSTORE(at, merged));
    }
    return bytecode(stores);
  },
};
