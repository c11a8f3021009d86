/** Tags such as `<contract:target>` and `<eoa:sender>`, which stand for addresses that the filler does not fix. */

import { accountToJson } from "../../fixtures/index.js";
import { didYouMean, InputError } from "../../support/index.js";
import {
  type Account,
  type Address,
  addressOfKey,
  bytesToHex,
  create2Address,
  createAddress,
  type Hex,
  sha256,
} from "../../types/index.js";
import type { Field } from "./field.js";
import { parseHexBytes, parseNumber } from "./scalars.js";

const TAG = /(0x)?<(contract|eoa|create2?):([\w:]+)>/g;

interface Tag {
  readonly kind: string;
  readonly name: string;
  /** A nonce, or a salt and init code, or an old address that is only a hint. */
  readonly details: readonly string[];
}

export type TagResolver = (tag: Tag) => Address;

function toTag(kind: string, inside: string): Tag {
  const [name = "", ...details] = inside.split(":");
  return { kind, name: /^0x/i.test(name) ? name.toLowerCase() : name, details };
}

/** The tag that is the whole of `text`. */
export function parseTag(text: string): Tag | undefined {
  const [match] = text.matchAll(TAG);
  return match?.[0] === text.trim() ? toTag(match[2] as string, match[3] as string) : undefined;
}

/** Writes each tag's address in its place. Inside raw hex, pass an empty `prefix`. */
export function expandTags(text: string, resolve: TagResolver, prefix = "0x"): string {
  return text.replace(TAG, (_, written, kind, inside) => (written ?? prefix) + resolve(toTag(kind, inside)).slice(2));
}

/** What tags stand for while the accounts that decide their addresses are read. */
const PLACEHOLDER: Address = `0x${"ff".repeat(20)}`;

/** A tagged account's address derives from its tag and its content, in which other tags count as a fixed address. */
export class TagTable {
  private readonly declared = new Map<string, { kind: string; seed: Hex }>();

  constructor(pre: Field, readAccount: (field: Field, tags: TagResolver) => Account) {
    for (const account of pre.values()) {
      const tag = parseTag(account.key.text);
      if (!tag) continue;
      if (tag.kind.startsWith("create")) throw account.key.error("an account in pre is tagged contract or eoa");
      if (this.declared.has(tag.name)) throw account.key.error(`two accounts have the tag name "${tag.name}"`);
      this.declare(tag, accountToJson(readAccount(account, () => PLACEHOLDER)));
    }
  }

  readonly resolve: TagResolver = (tag) => {
    const { kind, name, details } = tag;
    if (kind === "contract" || kind === "eoa") return this.addressOf(tag);
    const creator = this.addressOf({ ...tag, kind: this.declared.get(name)?.kind ?? "contract" });
    const [first, initcode] = details;
    if (kind === "create" && first !== undefined) return createAddress(creator, parseNumber(first, 64));
    if (first === undefined || initcode === undefined) {
      throw new InputError("write <create:name:nonce> or <create2:name:salt:initcode>");
    }
    return create2Address(creator, parseNumber(first), parseHexBytes(initcode));
  };

  secretKey(tag: Tag): Hex {
    if (tag.kind !== "eoa") throw new InputError("only an eoa tag has a secret key");
    return this.seedOf(tag);
  }

  private declare({ kind, name }: Tag, content: object | null): Hex {
    const seed = bytesToHex(sha256(JSON.stringify([kind, name, content])));
    this.declared.set(name, { kind, seed });
    return seed;
  }

  private seedOf(tag: Tag): Hex {
    const { kind, name } = tag;
    const known = this.declared.get(name);
    if (known?.kind === kind) return known.seed;
    if (known) throw new InputError(`"${name}" is tagged ${known.kind} elsewhere, and ${kind} here`);
    if (kind === "eoa") return this.declare(tag, null);
    throw new InputError(`no account in pre has the tag name "${name}".${didYouMean(name, this.declared.keys())}`);
  }

  private addressOf(tag: Tag): Address {
    const seed = this.seedOf(tag);
    return tag.kind === "eoa" ? addressOfKey(seed) : `0x${seed.slice(-40)}`;
  }
}
