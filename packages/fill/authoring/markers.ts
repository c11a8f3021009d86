/** The chained methods that tests and groups of tests share. */
import type { Fork } from "../../forks/index.js";
import { Op } from "../../lang/index.js";
import { badValue, InputError, parseString } from "../../support/index.js";
import type { Address, TxType } from "../../types/index.js";
import type { ChecklistItem } from "../checklist/items.js";
import type { TransactionSpec } from "../spec/transaction.js";
import { checkSpec, ifGiven } from "../spec/values.js";
import { checkMarks, type MarksSpec } from "./marks.js";
import {
  checkParameterOptions,
  defineParameter,
  type Param,
  type Parameter,
  type ParameterOptions,
  type Row,
  type RowOf,
  type ValueOf,
} from "./parameters.js";
import { type TypedTransactionOptions, typedTransactions } from "./typed-transactions.js";
import * as validity from "./validity.js";

/** All that the markers of a chain have said. */
export interface Markers {
  readonly validity: readonly validity.Validity[];
  readonly parameters: readonly Parameter[];
  readonly marks: readonly MarksSpec[];
  readonly description?: string;
  readonly reference?: { readonly url: string; readonly version?: string };
  readonly groupSalt?: string;
}

export const NO_MARKERS: Markers = { validity: [], parameters: [], marks: [] };

const RESERVED_NAMES = ["pre", "fork", "gasBenchmarkValue"];

type CallOpcode = (typeof Op)["CALL" | "CALLCODE" | "DELEGATECALL" | "STATICCALL"];
type CreateOpcode = (typeof Op)["CREATE" | "CREATE2"];
type Rows<Names extends readonly string[]> = readonly (RowOf<Names> | Param<RowOf<Names>>)[];

/**
 * Names a subclass of `MarkerChain` with its parameters left open, since a type argument cannot itself be generic.
 * A subclass extends this with `chain: Subclass<this["params"]>`, and `Chain` fills `params` in.
 */
export interface ChainKind {
  readonly params: unknown;
  readonly chain: unknown;
}

type Chain<Kind extends ChainKind, Params> = (Kind & { readonly params: Params })["chain"];

/** Each method returns a new chain, so a chain that is kept in a variable can be used again. */
export abstract class MarkerChain<Kind extends ChainKind, Params> {
  protected constructor(protected readonly markers: Markers) {}

  /** A chain of the same kind. */
  protected abstract withMarkers(markers: Markers): unknown;

  private extend<Next = Params>(change: Partial<Markers>): Chain<Kind, Next> {
    return this.withMarkers({ ...this.markers, ...change }) as Chain<Kind, Next>;
  }

  private restrict(marker: validity.Validity): Chain<Kind, Params> {
    return this.extend({ validity: [...this.markers.validity, marker] });
  }

  private mark(marks: MarksSpec): Chain<Kind, Params> {
    return this.extend({ marks: [...this.markers.marks, checkMarks(marks, "marks")] });
  }

  private addParameter<Added>(parameter: Parameter): Chain<Kind, Params & Added> {
    const parameters = [...this.markers.parameters, parameter];
    const names = [...RESERVED_NAMES, ...parameters.flatMap((each) => each.names)];
    const repeated = names.find((name, index) => names.indexOf(name) !== index);
    if (repeated) throw new InputError(`the context has "${repeated}" already`);
    return this.extend({ parameters });
  }

  /** A parameter whose values depend on the fork. A transition has those of the fork that it leads to. */
  private covariant<Name extends string, Value>(
    marker: string,
    name: Name,
    valuesOn: (fork: Fork) => readonly Value[],
    options: ParameterOptions<Value>,
  ): Chain<Kind, Params & Record<Name, Value>> {
    checkParameterOptions(options, marker);
    return this.addParameter(defineParameter(marker, name, (fork) => valuesOn(fork.transitionsTo()), options));
  }

  /** On this fork and its descendants, or wherever this EIP is enabled. */
  validFrom(forkOrEip: validity.ForkOrEip): Chain<Kind, Params> {
    return this.restrict(validity.validFrom(forkOrEip));
  }

  /** Up to and including this fork. */
  validUntil(forkOrEip: validity.ForkOrEip): Chain<Kind, Params> {
    return this.restrict(validity.validUntil(forkOrEip));
  }

  /** Only where this fork or EIP is not yet active. */
  validBefore(forkOrEip: validity.ForkOrEip): Chain<Kind, Params> {
    return this.restrict(validity.validBefore(forkOrEip));
  }

  validAt(...forks: validity.ForkOrEip[]): Chain<Kind, Params> {
    return this.restrict(validity.validAt(forks));
  }

  /** Only on the transition fork that leads to this fork or EIP. */
  validAtTransitionTo(forkOrEip: validity.ForkOrEip, options: validity.TransitionOptions = {}): Chain<Kind, Params> {
    return this.restrict(validity.validAtTransitionTo(forkOrEip, options));
  }

  /** One case for each value, or for each row of values when there are several names. */
  parametrize<const Name extends string, const Values extends readonly unknown[]>(
    name: Name,
    values: Values,
    options?: NoInfer<ParameterOptions<ValueOf<Values[number]>>>,
  ): Chain<Kind, Params & Record<Name, ValueOf<Values[number]>>>;
  parametrize<const Names extends readonly string[], const Values extends Rows<Names>>(
    names: Names,
    rows: Values,
    options?: NoInfer<ParameterOptions<ValueOf<Values[number]>>>,
  ): Chain<Kind, Params & Row<Names, ValueOf<Values[number]>>>;
  parametrize(
    names: string | readonly string[],
    values: readonly unknown[],
    options: ParameterOptions<never> = {},
  ): unknown {
    checkParameterOptions(options, "parametrize");
    if (!Array.isArray(values) || values.length === 0) {
      throw badValue(`parametrize(${names})`, "a list of at least one value", values);
    }
    return this.addParameter(defineParameter("parametrize", names, () => values, options));
  }

  /** As `parametrize`, with values that a function gives for each fork. */
  parametrizeByFork<const Name extends string, const Values extends readonly unknown[] = never[]>(
    name: Name,
    valuesOn: (fork: Fork) => Values,
    options?: NoInfer<ParameterOptions<ValueOf<Values[number]>>>,
  ): Chain<Kind, Params & Record<Name, ValueOf<Values[number]>>>;
  parametrizeByFork<const Names extends readonly string[], const Values extends Rows<Names> = never[]>(
    names: Names,
    rowsOn: (fork: Fork) => Values,
    options?: NoInfer<ParameterOptions<ValueOf<Values[number]>>>,
  ): Chain<Kind, Params & Row<Names, ValueOf<Values[number]>>>;
  parametrizeByFork(
    names: string | readonly string[],
    valuesOn: (fork: Fork) => readonly unknown[],
    options: ParameterOptions<never> = {},
  ): unknown {
    checkParameterOptions(options, "parametrizeByFork");
    if (typeof valuesOn !== "function") throw badValue(`parametrizeByFork(${names})`, "a function", valuesOn);
    return this.addParameter(defineParameter("parametrizeByFork", names, valuesOn, options));
  }

  withAllTxTypes(options: ParameterOptions<TxType> = {}): Chain<Kind, Params & { txType: TxType }> {
    return this.covariant("withAllTxTypes", "txType", (fork) => fork.txTypes(), options);
  }

  withAllContractCreatingTxTypes(options: ParameterOptions<TxType> = {}): Chain<Kind, Params & { txType: TxType }> {
    return this.covariant(
      "withAllContractCreatingTxTypes",
      "txType",
      (fork) => fork.contractCreatingTxTypes(),
      options,
    );
  }

  withAllTypedTransactions(
    options: TypedTransactionOptions = {},
  ): Chain<Kind, Params & { typedTransaction: TransactionSpec & Required<Pick<TransactionSpec, "type" | "sender">> }> {
    return this.addParameter(typedTransactions(options));
  }

  withAllPrecompiles(options: ParameterOptions<Address> = {}): Chain<Kind, Params & { precompile: Address }> {
    return this.covariant("withAllPrecompiles", "precompile", (fork) => fork.precompiles(), options);
  }

  withAllSystemContracts(options: ParameterOptions<Address> = {}): Chain<Kind, Params & { systemContract: Address }> {
    return this.covariant("withAllSystemContracts", "systemContract", (fork) => fork.systemContracts(), options);
  }

  withAllCallOpcodes(options: ParameterOptions<CallOpcode> = {}): Chain<Kind, Params & { callOpcode: CallOpcode }> {
    const opcodesOn = (fork: Fork) => fork.callOpcodes().map((name) => Op[name]);
    return this.covariant("withAllCallOpcodes", "callOpcode", opcodesOn, options);
  }

  withAllCreateOpcodes(
    options: ParameterOptions<CreateOpcode> = {},
  ): Chain<Kind, Params & { createOpcode: CreateOpcode }> {
    const opcodesOn = (fork: Fork) => fork.createOpcodes().map((name) => Op[name]);
    return this.covariant("withAllCreateOpcodes", "createOpcode", opcodesOn, options);
  }

  /** Legacy code is the only type. */
  withAllEvmCodeTypes(options: ParameterOptions<"legacy"> = {}): Chain<Kind, Params & { evmCodeType: "legacy" }> {
    return this.covariant("withAllEvmCodeTypes", "evmCodeType", (fork) => fork.evmCodeTypes(), options);
  }

  slow(): Chain<Kind, Params> {
    return this.mark({ slow: true });
  }

  skip(reason = "marked as skipped"): Chain<Kind, Params> {
    return this.mark({ skip: reason });
  }

  /** The test is expected to fail, and fails if it passes. */
  xfail(reason = "marked as expected to fail"): Chain<Kind, Params> {
    return this.mark({ xfail: reason });
  }

  /** Free names for `-m`. */
  tags(...tags: string[]): Chain<Kind, Params> {
    return this.mark({ tags });
  }

  /** Claims items of an EIP's checklist. The start of an id claims every item below it. */
  checklist(
    items: ChecklistItem | readonly ChecklistItem[],
    options: { readonly eip?: number } = {},
  ): Chain<Kind, Params> {
    checkSpec(options, ["eip"], "checklist: options");
    return this.mark({ checklist: [items].flat().map((item) => ({ item, eip: options.eip })) });
  }

  /** Allows a pre-state that no live chain could be given, such as a contract at a fixed address. */
  preAllocMutable(): Chain<Kind, Params> {
    return this.mark({ preAllocMutable: true });
  }

  /** Derives no blockchain fixtures from a state test. */
  stateTestOnly(): Chain<Kind, Params> {
    return this.mark({ stateTestOnly: true });
  }

  /** Writes `blockchain_test` and no other format. */
  blockchainTestOnly(): Chain<Kind, Params> {
    return this.mark({ blockchainTestOnly: true });
  }

  /** Writes the engine formats and no other. */
  blockchainTestEngineOnly(): Chain<Kind, Params> {
    return this.mark({ blockchainTestEngineOnly: true });
  }

  /** Writes `blockchain_test_sync` too, in which a second node must fetch the chain from the first. */
  verifySync(): Chain<Kind, Params> {
    return this.mark({ verifySync: true });
  }

  /** Marks that apply under `fill` only. */
  fill(marks: MarksSpec): Chain<Kind, Params> {
    return this.mark({ fill: marks });
  }

  /** Marks that apply under `evmfill execute` only. */
  execute(marks: MarksSpec): Chain<Kind, Params> {
    return this.mark({ execute: marks });
  }

  /** Shares a genesis only with tests that have the same salt. With `"separate"`, each case has its own. */
  preAllocGroup(salt: string): Chain<Kind, Params> {
    return this.extend({ groupSalt: parseString(salt, "preAllocGroup") });
  }

  /** Written to `_info.description`. */
  description(text: string): Chain<Kind, Params> {
    return this.extend({ description: parseString(text, "description") });
  }

  /**
   * What the test was written against, for `_info`.
   * @param spec An EIP's number, a path in ethereum/EIPs, or a URL.
   * @param version The git hash of that file's text.
   */
  referenceSpec(spec: number | string, version?: string): Chain<Kind, Params> {
    const path = Number.isSafeInteger(spec) ? `EIPS/eip-${spec}.md` : parseString(spec, "referenceSpec");
    const url = /^https?:/.test(path) ? path : `https://github.com/ethereum/EIPs/blob/master/${path}`;
    return this.extend({ reference: { url, version: ifGiven(version, "referenceSpec: version", parseString) } });
  }
}
