import { type Address, type Alloc, delegationTarget } from "../../types/index.js";

/** Follows the nonces of EOAs through a test's transactions and authorizations, without executing them. */
export class Nonces {
  private readonly changed = new Map<Address, bigint>();

  constructor(
    private readonly pre: Alloc,
    private readonly parent?: Nonces,
  ) {}

  of(address: Address): bigint {
    return this.changed.get(address) ?? this.parent?.of(address) ?? this.pre.get(address)?.nonce ?? 0n;
  }

  /** Notes that an account has used `nonce`. */
  use(address: Address, nonce: bigint): void {
    this.changed.set(address, nonce + 1n);
  }

  /** An account with code of its own cannot authorize. */
  canAuthorize(address: Address): boolean {
    const code = this.pre.get(address)?.code;
    return !code?.length || delegationTarget(code) !== undefined;
  }

  /** Runs `action` on nonces that are kept only if `keep` is set: a rejected transaction or block uses none. */
  attempt<T>(keep: boolean, action: (nonces: Nonces) => T): T {
    return action(keep ? this : new Nonces(this.pre, this));
  }
}
