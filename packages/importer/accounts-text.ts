/** The accounts of an imported test: their names, their set-up, and what is expected of them. */
import { toDsl } from "../lang/index.js";
import { isPlainObject } from "../support/index.js";
import {
  type Account,
  type Address,
  ascending,
  delegationTarget,
  EMPTY_ACCOUNT,
  equalBytes,
  evenHex,
  type Hex,
  type StorageMap,
  transactionSender,
} from "../types/index.js";
import type { ImportedCase, ImportedTransaction } from "./imported-case.js";
import { Expression, type Member, Members, print } from "./source-text.js";

/** The name of the condition under which the source's gas figures hold. */
export const IS_SOURCE_FORK = "isSourceFork";

/** Longer code is of no use to a reader, and slows the type checker. */
const MAX_DSL_ITEMS = 2_000;

function sameStorage(a: StorageMap, b: StorageMap): boolean {
  return a.size === b.size && [...a].every(([slot, value]) => b.get(slot) === value);
}

function sameAccount(a: Account, b: Account | undefined): boolean {
  return (
    a.nonce === b?.nonce && a.balance === b.balance && equalBytes(a.code, b.code) && sameStorage(a.storage, b.storage)
  );
}

export class Accounts {
  private readonly names = new Map<Address, string>();
  private readonly keys = new Map<Address, Hex>();
  /** A chain gets these by itself, each fork its own. */
  private readonly implied = new Set<Address>();

  constructor(
    private readonly source: ImportedCase,
    txs: readonly ImportedTransaction[],
  ) {
    const { pre, post, kind, fork } = source;
    if (kind === "blockchain") {
      for (const [address, account] of fork.systemAlloc())
        if (sameAccount(account, pre.get(address))) this.implied.add(address);
    }
    const counts = new Map<string, number>();
    const name = (address: Address | undefined, role: string) => {
      if (address === undefined || this.names.has(address) || this.implied.has(address)) return;
      const count = (counts.get(role) ?? 0) + 1;
      counts.set(role, count);
      this.names.set(address, count === 1 ? role : `${role}${count}`);
    };
    for (const { signed, key } of txs) {
      const sender = transactionSender(signed);
      name(sender, "sender");
      if (sender && key) this.keys.set(sender, key);
    }
    for (const address of source.feeParties) if (pre.has(address) || post?.has(address)) name(address, "coinbase");
    for (const address of [...txs.flatMap(({ signed }) => signed.to ?? []), ...pre.keys()]) {
      if (pre.has(address)) name(address, pre.get(address)?.code.length ? "contract" : "account");
    }
    for (const [address, { code }] of post ?? []) name(address, code.length > 0 ? "created" : "account");
  }

  /** The account's name, where it has one. An account with a key is an `Eoa`, which serves as its address. */
  ref(address: Address): Expression | Address {
    const name = this.names.get(address);
    return name === undefined ? address : new Expression(name);
  }

  /** The value, with each account's name in place of its address. */
  named(value: unknown): unknown {
    if (typeof value === "string") return this.ref(value as Address);
    if (Array.isArray(value)) return value.map((item) => this.named(item));
    if (!isPlainObject(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, this.named(member)]));
  }

  code(code: Uint8Array): unknown {
    const target = delegationTarget(code);
    if (target) return new Expression(`delegationIndicator(${print(this.ref(target))})`);
    const items = toDsl(code)
      .slice(1, -1)
      .split(/, (?![^(]*\))/);
    if (code.length === 0 || items.length > MAX_DSL_ITEMS) return code;
    const named = (item: string) =>
      item.replace(/(?<=^Op\.PUSH20\()(0x\w{40})n/, (digits, address) => this.names.get(address) ?? digits);
    return items.map((item) => new Expression(named(item)));
  }

  private storage(storage: StorageMap): Members {
    const slots = [...storage].sort(([a], [b]) => ascending(a, b));
    return new Members(slots.map(([slot, value]) => [slot < 2n ** 32n ? String(slot) : evenHex(slot), value]));
  }

  /** The statements that name the accounts and put them into `pre`. */
  setUp(indent: string): string[] {
    const { pre, fork, kind } = this.source;
    const declarations = [...this.names].map(([address, name]) => {
      const key = this.keys.get(address);
      return `const ${name} = ${key ? `new Eoa(${print(key)})` : print(address)};`;
    });
    const placed = [...pre]
      .filter(([address]) => !this.implied.has(address))
      .map(([address, { nonce, balance, code, storage }]) => {
        const isContract = code.length > 0 && code.length <= fork.transitionsTo().limits().codeSize;
        const fields = {
          nonce: nonce === (isContract ? 1n : 0n) ? undefined : nonce,
          balance: balance || undefined,
          code: code.length > 0 ? this.code(code) : undefined,
          storage: storage.size > 0 ? this.storage(storage) : undefined,
        };
        return isContract
          ? `pre.deployContract(${print({ address: this.ref(address), label: this.names.get(address), ...fields }, indent)});`
          : `pre.set(${print(this.ref(address))}, ${print(fields, indent)});`;
      });
    const lacking = kind === "blockchain" ? [...fork.systemAlloc().keys()].filter((address) => !pre.has(address)) : [];
    return [...declarations, ...placed, ...lacking.map((address) => `pre.set(${print(address)}, null);`)];
  }

  private expectation(address: Address, after: Account): Members {
    const before = this.source.pre.get(address) ?? EMPTY_ACCOUNT;
    const balance = after.balance === before.balance ? undefined : after.balance;
    const paysFees = this.source.feeParties.includes(address);
    const hasStorage = after.code.length + after.storage.size + before.storage.size > 0;
    // What a system contract keeps is made of block hashes and times.
    const isSystem = this.source.kind === "blockchain" && this.source.fork.systemAlloc().has(address);
    const storage = hasStorage ? this.storage(after.storage) : undefined;
    const ofSourceFork = {
      ...(paysFees && balance !== undefined && { balance }),
      ...(isSystem && storage && { storage }),
    };
    const members: Member[] = [
      ["nonce", after.nonce !== before.nonce || paysFees ? after.nonce : undefined],
      ["balance", paysFees ? undefined : balance],
      ["code", equalBytes(after.code, before.code) ? undefined : this.code(after.code)],
      ["storage", isSystem ? undefined : storage],
    ];
    return new Members(
      Object.keys(ofSourceFork).length > 0 ? [...members, { when: IS_SOURCE_FORK, value: ofSourceFork }] : members,
    );
  }

  /** The source's post state, without the system contracts and the plain accounts that it leaves alone. */
  post(): Members | undefined {
    const { pre, post } = this.source;
    if (post === undefined) return undefined;
    return new Members(
      [...this.names].flatMap(([address, name]): Member[] => {
        const [key, before, after] = [
          new Expression(this.keys.has(address) ? `${name}.address` : name),
          pre.get(address),
          post.get(address),
        ];
        if (after === undefined) return before ? [[key, null]] : [];
        const isIdle =
          after.code.length === 0 && sameAccount(after, before) && !this.source.feeParties.includes(address);
        return isIdle ? [] : [[key, this.expectation(address, after)]];
      }),
    );
  }
}
