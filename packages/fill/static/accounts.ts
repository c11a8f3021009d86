import { InputError } from "../../support/index.js";
import type { Account, Address, Alloc } from "../../types/index.js";
import type { ExpectedAccount, ExpectedState } from "../spec/resolved.js";
import { type CodeContext, readCode } from "./code-notation.js";
import type { Field } from "./field.js";
import { parseAddressText, parseNumber } from "./scalars.js";
import { expandTags, type TagResolver } from "./tags.js";

export function readAddress(field: Field, tags: TagResolver): Address {
  return field.read((text) => parseAddressText(expandTags(text, tags)));
}

export function readNumber(field: Field, bits?: number): bigint {
  return field.read((text) => parseNumber(text, bits));
}

/** A number that may be a tag. */
export function readWord(field: Field, tags: TagResolver): bigint {
  return field.read((text) => parseNumber(expandTags(text, tags)));
}

/** Reads a map, and refuses two spellings of one key. */
function readMap<Key, Value>(map: Field, readKey: (key: Field) => Key, readValue: (value: Field) => Value) {
  const entries = new Map<Key, Value>();
  for (const value of map.values()) {
    const key = readKey(value.key);
    if (entries.has(key)) throw value.key.error("the same key is given above, in another spelling");
    entries.set(key, readValue(value));
  }
  return entries;
}

export function readAccount(field: Field, context: CodeContext): Account {
  const word = (value: Field) => readWord(value, context.tags);
  // Two tags have one address while addresses are being derived, so slots are compared by `readPre`.
  const slots = field
    .get("storage")
    .values()
    .map((value) => [word(value.key), word(value)] as const);
  return {
    nonce: readNumber(field.get("nonce"), 64),
    balance: readNumber(field.get("balance")),
    code: readCode(field.get("code"), context),
    storage: new Map(slots.filter(([, value]) => value !== 0n)),
  };
}

export function readPre(pre: Field, context: CodeContext): Alloc {
  const { tags } = context;
  return readMap(
    pre,
    (key) => readAddress(key, tags),
    (account) => {
      readMap(account.get("storage"), (key) => readWord(key, tags), Boolean);
      return readAccount(account, context);
    },
  );
}

function readExpectedAccount(field: Field, context: CodeContext): ExpectedAccount | null {
  const absence = field.optional("shouldnotexist");
  if (absence) {
    absence.read((text) => {
      if (/^(0|false)$/i.test(text.trim())) throw new InputError("any value here demands absence; leave the key out");
    });
    return null;
  }
  const word = (value: Field) => readWord(value, context.tags);
  const [nonce, balance, code, storage] = ["nonce", "balance", "code", "storage"].map((key) => field.optional(key));
  return {
    nonce: nonce && readNumber(nonce, 64),
    balance: balance && readNumber(balance),
    code: code && readCode(code, context),
    storage: storage && readMap(storage, word, (value) => (value.text.trim() === "ANY" ? "any" : word(value))),
  };
}

export function readResult(result: Field, context: CodeContext): ExpectedState {
  return readMap(
    result,
    (key) => readAddress(key, context.tags),
    (account) => readExpectedAccount(account, context),
  );
}
