import { accountToJson, canonicalJson } from "../../fixtures/index.js";
import { BoundedCache } from "../../support/index.js";
import { type Account, bigIntToBytes, concatBytes, type Hash, hexToBytes, sha256Hash } from "../../types/index.js";

interface Derived {
  /** An EOA's secret key. A contract's address is its last 20 bytes. */
  readonly digest: Hash;
  /** Equal to the account given, and the same object from test to test, so that its hashes are computed once. */
  readonly account: Account;
}

const MAX_SHARED_SLOTS = 64;

const known = new BoundedCache<string, { digest: Hash; account?: Account }>(1024, (key) => {
  const [content, copies] = key.split("/") as [Hash, string];
  return { digest: sha256Hash(concatBytes([hexToBytes(content), bigIntToBytes(BigInt(copies), 64)])) };
});

/** Derives addresses as EEST does: from an account's content, and how many like it the test has made before. */
export class ContentAddresses {
  private readonly copies = new Map<Hash, number>();

  next(account: Account): Derived {
    const content = sha256Hash(canonicalJson(accountToJson(account)));
    const copies = this.copies.get(content) ?? 0;
    this.copies.set(content, copies + 1);
    const entry = known.get(`${content}/${copies}`);
    if (account.storage.size <= MAX_SHARED_SLOTS) entry.account ??= account;
    return { digest: entry.digest, account: entry.account ?? account };
  }
}
