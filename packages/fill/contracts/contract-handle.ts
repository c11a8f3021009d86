import {
  type AbiItem,
  type CompiledContract,
  type CompiledFunction,
  selectorOf,
  signatureOf,
  topicOf,
} from "../../lang/index.js";
import { InputError } from "../../support/index.js";
import {
  type Address,
  bigIntToBytes,
  bytesToHex,
  concatBytes,
  EMPTY_BYTES,
  equalBytes,
  type Hex,
  hexToBytes,
  type StorageMap,
} from "../../types/index.js";
import { describeRevert } from "../explain/revert-data.js";
import type { LogSpec } from "../spec/post.js";
import { Storage } from "../spec/storage.js";
import type { TransactionSpec } from "../spec/transaction.js";
import { type AddressLike, parseAddressLike } from "../spec/values.js";
import { encodeValues, enumName, topicOfValue } from "./abi-values.js";
import { decodePanic } from "./reverts.js";
import { soliditySlot, writeSolidityValue } from "./solidity-layout.js";
import { placeOf, stepInto, writeValue } from "./storage-layout.js";
import { type ContractValue, parseMembers, unknownName } from "./values.js";

/** Spreads into a transaction, to say how it must end. */
export type Outcome = Required<Pick<TransactionSpec, "expectedReceipt" | "expectedOutput">>;

const ERROR = { name: "Error", inputs: [{ name: "message", type: "string", internalType: "string" }] };
const PANIC = { name: "Panic", inputs: [{ name: "code", type: "uint256", internalType: "u256" }] };

type Signed = Pick<CompiledFunction, "name" | "inputs">;

function isCalled(item: Signed, name: string): boolean {
  return item.name === name || signatureOf(item.name, item.inputs) === name;
}

/** A contract that has been compiled for one fork. */
export class CompiledSource {
  /** @internal */
  constructor(/** @internal */ protected readonly compiled: CompiledContract) {}

  get name(): string {
    return this.compiled.name;
  }

  /** The Solidity ABI, as client libraries take it. */
  get abi(): readonly AbiItem[] {
    return this.compiled.abi;
  }

  get runtimeCode(): Hex {
    return bytesToHex(this.compiled.runtimeCode);
  }

  /** The data of a transaction that creates the contract. */
  initCode(...args: ContractValue[]): Hex {
    const inputs = this.abi.find((item) => item.type === "constructor")?.inputs ?? [];
    return bytesToHex(concatBytes([this.compiled.initCode, encodeValues(inputs, args, `${this.name}.init`)]));
  }

  /** The same helpers for another address: a contract that a test creates, or a proxy in front of this one. */
  at(address: AddressLike): DeployedSource {
    return new DeployedSource(this.compiled, parseAddressLike(address, `${this.name}.at`), new Map());
  }

  /** @internal By its name, or by its signature if the name is overloaded. */
  protected named<Item extends Signed>(what: string, items: readonly Item[], name: string): Item {
    const [found, ...others] = items.filter((own) => isCalled(own, name));
    if (!found)
      throw unknownName(
        this.name,
        what,
        name,
        items.map((own) => own.name),
      );
    const signature = signatureOf(name, found.inputs);
    if (others.some((other) => signatureOf(name, other.inputs) !== signature))
      throw new InputError(`${this.name}: "${name}" is overloaded; name one as "${signature}"`);
    return found;
  }

  private function(name: string): CompiledFunction {
    return this.named("function", this.compiled.functions, name);
  }

  calldata(name: string, ...args: ContractValue[]): Hex {
    const { selector, inputs } = this.function(name);
    return bytesToHex(concatBytes([hexToBytes(selector), encodeValues(inputs, args, `${this.name}.${name}`)]));
  }

  /** Expects a call of the function to succeed with these results. */
  returns(name: string, ...results: ContractValue[]): Outcome {
    const output = encodeValues(this.function(name).outputs, results, `the result of ${this.name}.${name}`);
    return { expectedReceipt: { status: 1 }, expectedOutput: bytesToHex(output) };
  }

  private revertData(reason: string | number | undefined, value: ContractValue | undefined): Uint8Array {
    const field = `${this.name}: the error ${reason}`;
    if (reason === undefined) return EMPTY_BYTES;
    for (const param of this.compiled.errorValues) {
      const variant = param.variants?.find(({ name }) => reason === `${enumName(param)}::${name}`)?.name;
      if (variant) return encodeValues([param], [value === undefined ? variant : { [variant]: value }], field);
    }
    const errors = this.abi.filter((item) => item.type === "error");
    const isCustom = typeof reason === "string" && errors.some((error) => isCalled(error, reason));
    const custom = isCustom ? this.named("error", errors, reason) : undefined;
    const { name, inputs } = custom ?? (typeof reason === "number" ? PANIC : ERROR);
    const selector = bigIntToBytes(selectorOf(signatureOf(name, inputs)), 4);
    return concatBytes([selector, encodeValues(inputs, custom ? (value ?? []) : [reason], field)]);
  }

  /**
   * Expects a revert: with an `assert`'s message, a Solidity panic code such as `0x11`, an `Enum::Variant`, or the name
   * of a custom error. With no reason, the revert must have no data.
   */
  reverts(reason?: string | number, value?: ContractValue): Outcome {
    const expected = this.revertData(reason, value);
    return this.failure(this.describe(expected), (output) => equalBytes(output, expected));
  }

  /** Expects a Sway `panic`, by its message or its variant. With `payload`, the logged value must hold it. */
  panics(reason: string, payload?: ContractValue): Outcome {
    const namesOf = (message?: string | null, variant?: string) =>
      [message, variant, variant?.split("::")[1]].flatMap((name) => name ?? []);
    const possible = Object.values(this.compiled.errorCodes).flatMap(({ message, variant, logged }) =>
      variant || !logged
        ? namesOf(message, variant)
        : (logged.variants ?? []).flatMap((own) => namesOf(own.message, `${enumName(logged)}::${own.name}`)),
    );
    if (!possible.includes(reason)) throw unknownName(this.name, "panic with the message or variant", reason, possible);
    return this.failure(
      `panic ${JSON.stringify(reason)}${payload === undefined ? "" : " with the given payload logged"}`,
      (output) => {
        const panic = decodePanic(this.compiled, output);
        if (!panic || !namesOf(panic.message, panic.variant).includes(reason)) return false;
        if (payload === undefined) return true;
        const value = { [panic.variant?.split("::")[1] ?? ""]: payload };
        return (
          !!panic.site.logged &&
          equalBytes(output.subarray(4), encodeValues([panic.site.logged], [value], `the payload of ${reason}`))
        );
      },
    );
  }

  private describe(data: Uint8Array): string {
    return describeRevert(data, { address: "0x", code: this.compiled.runtimeCode });
  }

  private failure(expected: string, matches: (output: Uint8Array) => boolean): Outcome {
    const expectedOutput = (output: Uint8Array) =>
      matches(output) ? undefined : `expected ${expected}, got ${this.describe(output)}`;
    return { expectedReceipt: { status: 0 }, expectedOutput };
  }

  /** The first slot of a storage field. `path` joins struct fields with dots; `keys` go on through maps and arrays. */
  slot(path: string, ...keys: ContractValue[]): bigint {
    if (this.compiled.solidity) return soliditySlot(this.compiled, path, keys);
    return keys.reduce(stepInto, placeOf(this.compiled, path)).slot;
  }
}

/** A compiled contract at an address. Any field that takes an address takes one of these too. */
export class DeployedSource extends CompiledSource {
  /** @internal */
  constructor(
    compiled: CompiledContract,
    readonly address: Address,
    private readonly initialStorage: StorageMap,
  ) {
    super(compiled);
  }

  override toString(): Address {
    return this.address;
  }

  /** Spreads into a transaction. */
  call(name: string, ...args: ContractValue[]): { to: Address; data: Hex } {
    return { to: this.address, data: this.calldata(name, ...args) };
  }

  /** One of `expectedReceipt.logs`. */
  event(name: string, fields: ContractValue = {}): LogSpec {
    const events = this.abi.filter((item) => item.type === "event");
    const event = this.named("event", events, name);
    const field = `${this.name}.${name}`;
    const { inputs } = event;
    const values = parseMembers(
      fields,
      inputs.map((input) => input.name),
      field,
    );
    const topics = inputs.flatMap((input, index) => (input.indexed ? topicOfValue(input, values[index], field) : []));
    const data = encodeValues(
      inputs.filter((input) => !input.indexed),
      values.filter((_, index) => !inputs[index]?.indexed),
      field,
    );
    if (!event.anonymous) topics.unshift(topicOf(signatureOf(event.name, inputs)));
    return { address: this.address, topics, data };
  }

  /** The whole expected storage: `base`, which is what the constructor left unless given, with these fields changed. */
  storage(changes: { readonly [path: string]: ContractValue } = {}, base?: Storage): Storage {
    const storage = new Storage(base ?? this.initialStorage);
    for (const [path, value] of Object.entries(changes)) {
      if (this.compiled.solidity) writeSolidityValue(this.compiled, storage, path, value);
      else writeValue(placeOf(this.compiled, path), value, (slot, word, field) => storage.set(slot, word, field));
    }
    return storage;
  }
}
