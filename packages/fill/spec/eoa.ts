import { type Address, addressOfKey, type Hex, parseHash } from "../../types/index.js";

/** An account with a known secret key. Any field that takes an address takes one of these too. */
export class Eoa {
  readonly key: Hex;
  readonly address: Address;

  constructor(key: Hex) {
    this.key = parseHash(key, "secret key");
    this.address = addressOfKey(this.key);
  }

  toString(): Address {
    return this.address;
  }
}
