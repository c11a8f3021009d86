/** Reads accounts as fixtures, tests and EIPs' definitions give them. */

import { BoundedCache, parseObject, parseOptional } from "../support/index.js";
import type { Account, Alloc } from "./account.js";
import { EMPTY_BYTES } from "./bytes.js";
import { parseAddress, parseBytes, parseQuantity } from "./parse.js";

// Fixtures repeat their code. One array for each text lets its hash and its analysis be reused.
const codes = new BoundedCache<string, Uint8Array>(256, (text) => parseBytes(text, "code").slice());

function parseCode(value: unknown, field: string): Uint8Array {
  try {
    return typeof value === "string" ? codes.get(value) : parseBytes(value, field);
  } catch {
    return parseBytes(value, field);
  }
}

const parseWord = (value: unknown, field: string) => parseQuantity(value, field, 256);

/** In a file, clients read a slot and its value as hex even without `0x`. */
function parseStoredWord(value: unknown, field: string): bigint {
  return parseWord(typeof value === "string" && /^[0-9a-f]*$/i.test(value) ? `0x${value}` : value, field);
}

export function accountFromJson(value: unknown, field: string, readWord = parseWord): Account {
  const json = parseObject(value, field);
  const storage = new Map<bigint, bigint>();
  for (const [slot, stored] of Object.entries(parseOptional(json.storage, `${field}.storage`, parseObject) ?? {})) {
    const word = readWord(stored, `${field}.storage.${slot}`);
    if (word !== 0n) storage.set(readWord(slot, `${field}.storage key`), word);
  }
  return {
    nonce: parseQuantity(json.nonce === "" ? 0 : (json.nonce ?? 0), `${field}.nonce`, 64),
    balance: parseQuantity(json.balance === "" ? 0 : (json.balance ?? 0), `${field}.balance`, 256),
    code: parseOptional(json.code, `${field}.code`, parseCode) ?? EMPTY_BYTES,
    storage,
  };
}

export function allocFromJson(value: unknown, field: string): Alloc {
  return new Map(
    Object.entries(parseObject(value, field)).map(([address, account]) => [
      parseAddress(address, `${field} key`),
      accountFromJson(account, `${field}.${address}`, parseStoredWord),
    ]),
  );
}
