import { badValue } from "../../support/index.js";
import {
  type Address,
  create2Address,
  createAddress,
  parseQuantity,
  type Quantity,
  wordToAddress,
} from "../../types/index.js";
import { type Code, codeToBytes } from "./bytecode.js";
import { Op } from "./op.js";
import type { Opcode } from "./opcode.js";
import { checkOptions } from "./options.js";
import { parseWord, type Word } from "./push.js";

interface Create2AddressOptions {
  /** The creator. */
  readonly address: Word;
  readonly salt?: Word;
  readonly initcode: Code;
}

interface CreateAddressOptions extends Partial<Create2AddressOptions> {
  readonly address: Word;
  /** The creator's nonce before it creates; 0 by default. A deployed contract starts at 1. */
  readonly nonce?: Quantity;
  /** `Op.CREATE` by default. `Op.CREATE2` reads `salt` and `initcode` instead of `nonce`. */
  readonly opcode?: Pick<Opcode, "name"> | "CREATE" | "CREATE2";
}

function creator(address: unknown, field: string): Address {
  return wordToAddress(parseWord(address, `${field}: address`, 20));
}

export function computeCreate2Address(options: Create2AddressOptions): Address {
  const field = "computeCreate2Address";
  const { address, salt = 0, initcode } = checkOptions(options, ["address", "salt", "initcode"], field);
  const code = codeToBytes(initcode, `${field}: initcode`);
  return create2Address(creator(address, field), parseWord(salt, `${field}: salt`), code);
}

/** The address of a contract made by a transaction, by CREATE or, with `opcode`, by either opcode. */
export function computeCreateAddress(options: CreateAddressOptions): Address {
  const field = "computeCreateAddress";
  checkOptions(options, ["address", "nonce", "salt", "initcode", "opcode"], field);
  const { address, nonce = 0, salt, initcode = [], opcode = Op.CREATE } = options;
  const name = typeof opcode === "string" ? opcode : opcode.name;
  if (name === "CREATE2") return computeCreate2Address({ address, salt, initcode });
  if (name !== "CREATE") throw badValue(`${field}: opcode`, "Op.CREATE or Op.CREATE2", name);
  return createAddress(creator(address, field), parseQuantity(nonce, `${field}: nonce`));
}
