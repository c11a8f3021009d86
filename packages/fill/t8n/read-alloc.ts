/** Reads the `alloc` that geth's `evm t8n` takes. */

import { parseObject } from "../../support/index.js";
import { type Alloc, allocFromJson } from "../../types/index.js";
import { readFields, type Tolerate } from "./geth-json.js";

/** Slots and their values are hex even without `0x`, unlike balances and nonces. */
function asHex<T>(word: T): T | string {
  return typeof word === "string" && !/^0x/i.test(word) ? `0x${word}` : word;
}

export function readAlloc(value: unknown, tolerate?: Tolerate): Alloc {
  const accounts = Object.entries(parseObject(value ?? {}, "alloc")).map(([address, account]) => {
    const field = `alloc.${address}`;
    const { balance, nonce, code, storage } = readFields(account, field, ["balance", "nonce", "code", "storage"]);
    if (balance === undefined) tolerate?.(`${field}.balance is missing`);
    const slots = Object.entries(parseObject(storage ?? {}, `${field}.storage`)).map((slot) => slot.map(asHex));
    return [
      address.replace(/^(?:0x)?([\da-f]{1,39})$/i, (_, digits: string) => `0x${digits.padStart(40, "0")}`),
      {
        balance: balance === "" ? 0 : balance,
        nonce: nonce === "" ? 0 : nonce,
        code,
        storage: Object.fromEntries(slots),
      },
    ];
  });
  return allocFromJson(Object.fromEntries(accounts), "alloc");
}
