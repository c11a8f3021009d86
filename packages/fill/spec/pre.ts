import type { Fork } from "../../forks/index.js";
import { type Code, codeToBytes, Initcode } from "../../lang/index.js";
import { InputError, parseString } from "../../support/index.js";
import {
  type Account,
  type Address,
  create2Address,
  delegationCode,
  EMPTY_ACCOUNT,
  type Hex,
  isEmptyAccount,
  type Quantity,
} from "../../types/index.js";
import { warnOfUndefined } from "../doubts/undefined-values.js";
import { ContentAddresses } from "./content-addresses.js";
import { Eoa } from "./eoa.js";
import type { AddressSource } from "./resolved.js";
import { parseStorage, type StorageSpec } from "./storage.js";
import {
  type AddressLike,
  checkSpec,
  ifGiven,
  parseAddressLike,
  parseUint64,
  parseUint256,
  parseWord,
  type Word,
} from "./values.js";
import type { Widened } from "./widened.js";

export interface AccountSpec {
  readonly nonce?: Quantity;
  readonly balance?: Quantity;
  readonly code?: Code;
  readonly storage?: StorageSpec;
}

interface Labelled {
  /** The account's name in failure messages. */
  readonly label?: string;
}

interface EoaSpec extends Omit<AccountSpec, "balance">, Labelled {
  /** The default is 1,000 ether. */
  readonly amount?: Quantity;
  /** Where the account delegates to (EIP-7702). */
  readonly delegation?: AddressLike | "Self";
}

interface ContractSpec extends AccountSpec, Labelled {
  readonly code: Code;
  readonly address?: AddressLike;
  /** The name of a contract that a live chain has already. `execute` uses that one, and `fill` this account. */
  readonly stub?: string;
}

interface DeterministicContractSpec extends Labelled {
  readonly deployCode: Code;
  readonly salt?: Word;
  /** The default returns `deployCode` and does nothing else. */
  readonly initcode?: Code;
  readonly storage?: StorageSpec;
}

/** The state before a test. Addresses and keys derive from the accounts' content, so they are the same in every run. */
export interface Pre {
  /** A new account with a key. With an amount of 0 and nothing else, it is left out of the state. */
  fundEoa(amountOrSpec?: Widened<Quantity | EoaSpec>): Eoa;
  deployContract(spec: Widened<ContractSpec>): Address;
  /** A contract at the address that the usual CREATE2 factory would give it. */
  deterministicDeployContract(spec: Widened<DeterministicContractSpec>): Address;
  /** Gives a balance to an address that has no account yet, such as a precompile's. */
  fundAddress(address: Widened<AddressLike>, amount: Widened<Quantity>): void;
  /** An address that nothing uses. */
  nonexistentAccount(): Address;
  /** Puts any account at any address; `null` removes one, even a system contract. Needs `preAllocMutable`. */
  set(address: Widened<AddressLike>, account: Widened<AccountSpec | null>): void;
  get(address: Widened<AddressLike>): Account | undefined;
}

const DEFAULT_BALANCE = 10n ** 21n;
const CREATE2_FACTORY = "0x4e59b44847b379578588920ca78fbf26c0b4956c";
const ACCOUNT_KEYS = ["nonce", "balance", "code", "storage"];

function checkAccountSpec(spec: unknown, known: readonly string[], field: string): void {
  checkSpec(spec, known, field);
  warnOfUndefined(spec, field);
}

function parseAccount(spec: AccountSpec, field: string, defaultNonce = 0n): Account {
  return {
    nonce: ifGiven(spec.nonce, `${field}.nonce`, parseUint64) ?? defaultNonce,
    balance: ifGiven(spec.balance, `${field}.balance`, parseUint256) ?? 0n,
    // A copy, because the test may go on to change its own array.
    code: ifGiven(spec.code, `${field}.code`, codeToBytes)?.slice() ?? EMPTY_ACCOUNT.code,
    storage: ifGiven(spec.storage, `${field}.storage`, parseStorage) ?? EMPTY_ACCOUNT.storage,
  };
}

export class PreState implements Pre {
  readonly accounts = new Map<Address, Account>();
  readonly keys = new Map<Address, Hex>();
  readonly labels = new Map<Address, string>();
  readonly placed = new Set<Address>();
  readonly stubs = new Map<string, Address>();
  private readonly content = new ContentAddresses();

  constructor(
    private readonly fork: Fork,
    private readonly isMutable: boolean,
    private readonly addresses?: AddressSource,
  ) {}

  fundEoa(amountOrSpec: Quantity | EoaSpec = {}): Eoa {
    const field = "pre.fundEoa";
    const spec = typeof amountOrSpec === "object" ? amountOrSpec : { amount: amountOrSpec };
    checkAccountSpec(spec, ["amount", "nonce", "code", "storage", "delegation", "label"], field);
    if (spec.nonce !== undefined) this.requireMutable(`${field}: a fixed nonce`);
    if (spec.code !== undefined) this.requireMutable(`${field}: code`);
    if (spec.code !== undefined && spec.delegation !== undefined) {
      throw new InputError(`${field}: give code or delegation, not both`);
    }
    // A live chain needs one authorization to delegate, and two to leave storage behind.
    const usualNonce = spec.delegation !== undefined ? 1n : spec.storage !== undefined || spec.code ? 2n : 0n;
    let account: Account = {
      ...parseAccount(spec, field, usualNonce),
      balance: ifGiven(spec.amount, `${field}.amount`, parseUint256) ?? DEFAULT_BALANCE,
    };
    if (spec.delegation !== undefined) {
      // Until the address is known, "Self" is a bare prefix, so that no other account has the same content.
      const target = spec.delegation === "Self" ? "0x" : parseAddressLike(spec.delegation, `${field}.delegation`);
      account = { ...account, code: delegationCode(target) };
    }
    const derived = this.content.next(account);
    const eoa = new Eoa(this.addresses?.eoaKey(account) ?? derived.digest);
    this.keys.set(eoa.address, eoa.key);
    this.label(eoa.address, spec, field);
    if (spec.delegation === "Self") this.add(eoa.address, { ...account, code: delegationCode(eoa.address) }, field);
    else if (!isEmptyAccount(account) || account.storage.size > 0) this.add(eoa.address, derived.account, field);
    return eoa;
  }

  deployContract(spec: ContractSpec): Address {
    const field = "pre.deployContract";
    checkAccountSpec(spec, [...ACCOUNT_KEYS, "address", "stub", "label"], field);
    if (spec.code === undefined) throw new InputError(`${field}.code: missing`);
    let account = this.checkCodeSize(parseAccount(spec, field, 1n), field);
    if (account.nonce === 0n) this.requireMutable(`${field}: a nonce of 0`);
    let address = ifGiven(spec.address, `${field}.address`, parseAddressLike);
    const stub = ifGiven(spec.stub, `${field}.stub`, parseString);
    if (stub !== undefined && address) throw new InputError(`${field}: give address or stub, not both`);
    if (stub !== undefined && this.stubs.has(stub)) {
      throw new InputError(`${field}.stub: the test has deployed "${stub}" already`);
    }
    if (address) {
      this.requireMutable(`${field}: a fixed address`);
      this.placed.add(address);
    } else {
      const derived = this.content.next(account);
      account = derived.account;
      const live = stub === undefined ? this.addresses?.contractAddress(account) : this.addresses?.stubAddress?.(stub);
      address = live ?? `0x${derived.digest.slice(-40)}`;
    }
    if (stub !== undefined) this.stubs.set(stub, address);
    this.add(address, account, field);
    this.label(address, spec, field);
    return address;
  }

  deterministicDeployContract(spec: DeterministicContractSpec): Address {
    const field = "pre.deterministicDeployContract";
    checkAccountSpec(spec, ["deployCode", "salt", "initcode", "storage", "label"], field);
    const code = codeToBytes(spec.deployCode, `${field}.deployCode`);
    const account = this.checkCodeSize(parseAccount({ code, storage: spec.storage }, field, 1n), field);
    const initcode = codeToBytes(spec.initcode ?? Initcode({ deployCode: code }), `${field}.initcode`);
    const address = create2Address(CREATE2_FACTORY, parseWord(spec.salt ?? 0, `${field}.salt`), initcode);
    this.add(address, account, field);
    this.placed.add(address);
    this.label(address, spec, field);
    return address;
  }

  fundAddress(target: AddressLike, amount: Quantity): void {
    const field = "pre.fundAddress";
    const address = parseAddressLike(target, field);
    const balance = parseUint256(amount, `${field}: amount`);
    if (balance === 0n) throw new InputError(`${field}: an amount of 0 would leave an empty account; use pre.set`);
    this.add(address, { ...(this.fork.systemAlloc().get(address) ?? EMPTY_ACCOUNT), balance }, field);
    this.placed.add(address);
  }

  nonexistentAccount(): Address {
    // The key is dropped, but it keeps the address clear of every other account, on a live chain too.
    return this.fundEoa(0).address;
  }

  set(target: AddressLike, account: AccountSpec | null): void {
    this.requireMutable("pre.set");
    const address = parseAddressLike(target, "pre.set");
    const field = `pre[${address}]`;
    this.placed.add(address);
    if (account === null) {
      this.accounts.delete(address);
      return;
    }
    checkAccountSpec(account, ACCOUNT_KEYS, field);
    this.accounts.set(address, parseAccount(account, field));
  }

  get(address: AddressLike): Account | undefined {
    return this.accounts.get(parseAddressLike(address, "pre.get"));
  }

  private add(address: Address, account: Account, field: string): void {
    if (this.accounts.has(address)) throw new InputError(`${field}: there is an account at ${address} already`);
    this.accounts.set(address, account);
  }

  private label(address: Address, { label }: Labelled, field: string): void {
    if (label !== undefined) this.labels.set(address, parseString(label, `${field}.label`));
  }

  private checkCodeSize(account: Account, field: string): Account {
    const limit = this.fork.transitionsTo().limits().codeSize;
    if (account.code.length > limit) {
      throw new InputError(`${field}: the code has ${account.code.length} bytes; ${this.fork} allows ${limit}`);
    }
    return account;
  }

  private requireMutable(what: string): void {
    if (!this.isMutable) {
      throw new InputError(`${what} needs the marker preAllocMutable(), because no live chain could be set up so`);
    }
  }
}
