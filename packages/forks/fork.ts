import { checkKeys, InputError } from "../support/index.js";
import {
  type Address,
  type Alloc,
  type HeaderField,
  parseQuantity,
  type Quantity,
  type TxType,
} from "../types/index.js";
import * as calculators from "./calculators.js";
import type { EngineVersions } from "./definitions.js";
import { getEip } from "./eip.js";
import { foldRules } from "./fold.js";
import type { ForkTraits } from "./fork-traits.js";
import type { EipName, ForkName } from "./names.js";
import type { OpcodeName } from "./opcodes.js";
import { withChanges } from "./order.js";
import type { ChangeSet } from "./resolve/changes.js";
import type { Rules } from "./rules.js";

/** A block, for the methods of a transition fork. Both values default to zero. */
export interface BlockPosition {
  readonly blockNumber?: Quantity;
  readonly timestamp?: Quantity;
}

export interface ForkDescription extends ForkTraits {
  readonly name: string;
  /** For a transition, the fork that it leads to. */
  readonly parent?: Fork;
  readonly changes: readonly ChangeSet[];
  readonly transition?: { readonly from: Fork; readonly blockNumber: bigint; readonly timestamp: bigint };
  /** Ready-made rules, in place of folding the changes. */
  readonly rules?: Rules;
  /** Throws if the fork cannot be used. It runs when the rules are first needed, so other forks stay usable. */
  readonly check?: () => void;
}

type ForkLike = Fork | ForkName;

/** A fork, or a transition between two. A transition answers for the block given, and compares as its target. */
export class Fork {
  private folded: Rules | undefined;
  private ordered: readonly ChangeSet[] | undefined;

  /** @internal */
  constructor(
    private readonly description: ForkDescription,
    private readonly lookUp: (name: string) => Fork,
  ) {
    this.folded = description.rules;
  }

  /** @internal The rules of a plain fork. A transition has none of its own. */
  get rules(): Rules {
    if (this.isTransition()) throw new InputError(`${this} has two sets of rules; choose one with forkAt`);
    if (this.folded === undefined) this.description.check?.();
    this.folded ??= foldRules(this.changeSets());
    return this.folded;
  }

  /** @internal Every change since Frontier, oldest first. */
  changeSets(): readonly ChangeSet[] {
    this.ordered ??= withChanges(this.description.parent?.changeSets() ?? [], this.description.changes);
    return this.ordered;
  }

  /** @internal The same fork with other rules from its first block on: a wrong client, for mutation testing. */
  withRules(rules: Rules): Fork {
    const { parent, transition } = this.description;
    const changed = transition ? { parent: parent?.withRules(rules) } : { rules };
    return new Fork({ ...this.description, ...changed }, this.lookUp);
  }

  /** From Frontier to this fork. */
  private lineage(): Fork[] {
    const ancestors = this.description.parent?.lineage() ?? [];
    return this.isTransition() ? ancestors : [...ancestors, this];
  }

  private solc(): ForkTraits["solc"] {
    return this.description.solc ?? this.description.parent?.solc();
  }

  private rulesAt(at?: BlockPosition): Rules {
    return this.forkAt(at).rules;
  }

  private hasHeaderField(field: HeaderField, at?: BlockPosition): boolean {
    return this.rulesAt(at).headerFields.includes(field);
  }

  private resolve(other: ForkLike): Fork {
    return typeof other === "string" ? this.lookUp(other) : other;
  }

  name(): string {
    return this.description.name;
  }

  toString(): string {
    return this.name();
  }

  parent(): Fork | undefined {
    return this.description.transition?.from ?? this.description.parent;
  }

  /** The name that fixtures carry. */
  blockchainTestNetworkName(): string {
    return this.description.clientName ?? this.name();
  }

  transitionToolName(at?: BlockPosition): string {
    const name = this.forkAt(at).blockchainTestNetworkName();
    return name === "Paris" ? "Merge" : name;
  }

  solcName(): string {
    return this.solc()?.[0] ?? "homestead";
  }

  solcMinVersion(): string {
    return this.solc()?.[1] ?? "0.4.21";
  }

  isDeployed(): boolean {
    return this.transitionsTo().description.deployed ?? false;
  }

  /** Whether ranges of forks leave this one out. */
  isIgnored(): boolean {
    return this.transitionsTo().description.ignored ?? false;
  }

  isTransition(): boolean {
    return this.description.transition !== undefined;
  }

  /** The fork at genesis; a plain fork answers itself. */
  transitionsFrom(): Fork {
    return this.description.transition?.from ?? this;
  }

  transitionsTo(): Fork {
    return this.isTransition() ? (this.description.parent as Fork) : this;
  }

  /** The first block of the new fork; both values are zero for a plain fork. */
  transitionPoint(): { blockNumber: bigint; timestamp: bigint } {
    const { blockNumber = 0n, timestamp = 0n } = this.description.transition ?? {};
    return { blockNumber, timestamp };
  }

  forkAt(at: BlockPosition = {}): Fork {
    const { transition } = this.description;
    if (!transition) return this;
    checkKeys(at, ["blockNumber", "timestamp"], "block");
    const isActive =
      parseQuantity(at.blockNumber ?? 0, "blockNumber") >= transition.blockNumber &&
      parseQuantity(at.timestamp ?? 0, "timestamp") >= transition.timestamp;
    return isActive ? this.transitionsTo() : transition.from;
  }

  equals(other: ForkLike): boolean {
    return this.name() === this.resolve(other).name();
  }

  /** Whether this fork is `other` or descends from it. Forks on different branches are neither before nor after. */
  gte(other: ForkLike): boolean {
    const name = this.resolve(other).transitionsTo().name();
    for (let fork: Fork | undefined = this.transitionsTo(); fork; fork = fork.description.parent) {
      if (fork.name() === name) return true;
    }
    return false;
  }

  lte(other: ForkLike): boolean {
    return this.resolve(other).gte(this);
  }

  gt(other: ForkLike): boolean {
    return this.gte(other) && !this.lte(other);
  }

  lt(other: ForkLike): boolean {
    return this.lte(other) && !this.gte(other);
  }

  isEipEnabled(eip: EipName | number, at?: BlockPosition): boolean {
    const { name } = getEip(typeof eip === "number" ? `EIP${eip}` : eip);
    return this.forkAt(at)
      .changeSets()
      .some((changes) => changes.name === name);
  }

  /** The numbers of the EIPs that this fork adds to its parent. */
  newEips(): number[] {
    return this.transitionsTo().description.changes.flatMap((changes) =>
      "number" in changes ? [changes.number as number] : [],
    );
  }

  /** @internal The built-in drafts among its EIPs, each with the revision of its text. */
  uncheckedDrafts(): Record<string, string> | undefined {
    const drafts = this.changeSets().flatMap(({ name, draftRevision }) =>
      draftRevision ? [[name, draftRevision]] : [],
    );
    return drafts.length > 0 ? Object.fromEntries(drafts) : undefined;
  }

  headerBaseFeeRequired(at?: BlockPosition): boolean {
    return this.hasHeaderField("baseFeePerGas", at);
  }

  headerPrevRandaoRequired(at?: BlockPosition): boolean {
    return this.rulesAt(at).prevRandao;
  }

  headerZeroDifficultyRequired(at?: BlockPosition): boolean {
    return this.rulesAt(at).proofOfStake;
  }

  headerWithdrawalsRequired(at?: BlockPosition): boolean {
    return this.hasHeaderField("withdrawalsRoot", at);
  }

  headerExcessBlobGasRequired(at?: BlockPosition): boolean {
    return this.hasHeaderField("excessBlobGas", at);
  }

  headerBlobGasUsedRequired(at?: BlockPosition): boolean {
    return this.hasHeaderField("blobGasUsed", at);
  }

  headerBeaconRootRequired(at?: BlockPosition): boolean {
    return this.hasHeaderField("parentBeaconBlockRoot", at);
  }

  headerRequestsRequired(at?: BlockPosition): boolean {
    return this.hasHeaderField("requestsHash", at);
  }

  headerBlockAccessListHashRequired(at?: BlockPosition): boolean {
    return this.hasHeaderField("blockAccessListHash", at);
  }

  headerSlotNumberRequired(at?: BlockPosition): boolean {
    return this.hasHeaderField("slotNumber", at);
  }

  gasCosts(at?: BlockPosition): Rules["gas"] {
    return this.rulesAt(at).gas;
  }

  /** Sizes and counts; `Infinity` where the fork has no limit. */
  limits(at?: BlockPosition): Rules["limits"] {
    return this.rulesAt(at).limits;
  }

  /** The size that tests should stay within: EIP-170's on the forks before it. */
  maxCodeSize(at?: BlockPosition): number {
    return finite(this.limits(at).codeSize) ?? 24_576;
  }

  /** The size that tests should stay within: EIP-3860's on the forks before it. */
  maxInitcodeSize(at?: BlockPosition): number {
    return finite(this.limits(at).initcodeSize) ?? 49_152;
  }

  maxStackHeight(at?: BlockPosition): number {
    return this.limits(at).stack;
  }

  /** EIP-7825's cap. With EIP-8037 it caps execution only, and a gas limit may be higher. */
  transactionGasLimitCap(at?: BlockPosition): number | undefined {
    return finite(this.limits(at).txGas);
  }

  blockRlpSizeLimit(at?: BlockPosition): number | undefined {
    return finite(this.limits(at).blockSize);
  }

  blockReward(at?: BlockPosition): bigint {
    return this.rulesAt(at).mining.reward;
  }

  memoryExpansionGasCalculator(at?: BlockPosition) {
    return calculators.memoryExpansionCalculator(this.rulesAt(at));
  }

  /** The least gas limit that is valid: the intrinsic cost or the calldata floor, whichever is more. */
  transactionIntrinsicCostCalculator(at?: BlockPosition) {
    return calculators.intrinsicCostCalculator(this.rulesAt(at));
  }

  transactionDataFloorCostCalculator(at?: BlockPosition) {
    return calculators.floorCostCalculator(this.rulesAt(at));
  }

  baseFeePerGasCalculator(at?: BlockPosition) {
    return calculators.baseFeeCalculator(this.rulesWith("baseFeePerGas", at));
  }

  blobGasPriceCalculator(at?: BlockPosition) {
    return calculators.blobPriceCalculator(this.rulesWith("excessBlobGas", at));
  }

  excessBlobGasCalculator(at?: BlockPosition) {
    return calculators.excessBlobCalculator(this.rulesWith("excessBlobGas", at));
  }

  private rulesWith(field: HeaderField, at?: BlockPosition): Rules {
    if (!this.hasHeaderField(field, at)) throw new InputError(`${this.forkAt(at)} has no ${field}`);
    return this.rulesAt(at);
  }

  txTypes(at?: BlockPosition): TxType[] {
    return [...this.rulesAt(at).txTypes];
  }

  contractCreatingTxTypes(at?: BlockPosition): TxType[] {
    // Blob and set-code transactions encode a recipient, which a check of theirs demands.
    const canCreate = (type: TxType) =>
      (type < 3 || type > 4) && this.rulesAt(at).txFormats.get(type)?.fields.includes("to");
    return this.txTypes(at).filter(canCreate);
  }

  precompiles(at?: BlockPosition): Address[] {
    return [...this.rulesAt(at).precompiles.keys()].sort();
  }

  systemContracts(at?: BlockPosition): Address[] {
    return this.rulesAt(at).systemContracts.map(({ address }) => address);
  }

  /** @internal The system contracts that blockchain fixtures hold at genesis: those of the final fork. */
  systemAlloc(): Alloc {
    return new Map(this.transitionsTo().rules.systemContracts.map(({ address, account }) => [address, account]));
  }

  evmCodeTypes(): ["legacy"] {
    return ["legacy"];
  }

  /** Names, in byte order; `Op[name]` is the opcode. A user's own opcodes are among them. */
  validOpcodes(at?: BlockPosition): OpcodeName[] {
    return [...this.rulesAt(at).opcodes.values()].sort((a, b) => a.byte - b.byte).map(({ name }) => name as OpcodeName);
  }

  callOpcodes(at?: BlockPosition) {
    const valid = this.validOpcodes(at);
    return (["CALL", "CALLCODE", "DELEGATECALL", "STATICCALL"] as const).filter((name) => valid.includes(name));
  }

  createOpcodes(at?: BlockPosition) {
    const valid = this.validOpcodes(at);
    return (["CREATE", "CREATE2"] as const).filter((name) => valid.includes(name));
  }

  supportsBlobs(at?: BlockPosition): boolean {
    return this.hasHeaderField("blobGasUsed", at);
  }

  minBaseFeePerBlobGas(at?: BlockPosition): number {
    return this.gasCosts(at).minBlobBaseFee;
  }

  blobGasPerBlob(at?: BlockPosition): number {
    return this.gasCosts(at).blobGasPerBlob;
  }

  blobBaseFeeUpdateFraction(at?: BlockPosition): number {
    return this.gasCosts(at).blobBaseFeeUpdateFraction;
  }

  targetBlobsPerBlock(at?: BlockPosition): number {
    return this.limits(at).targetBlobs;
  }

  maxBlobsPerBlock(at?: BlockPosition): number {
    return this.limits(at).maxBlobs;
  }

  maxBlobsPerTx(at?: BlockPosition): number {
    return Math.min(this.limits(at).blobsPerTx, this.maxBlobsPerBlock(at));
  }

  /** @internal The forks with blobs up to this one, for a fixture's `blobSchedule`. */
  blobForks(): Fork[] {
    return this.lineage().filter((fork) => fork.supportsBlobs());
  }

  /** The versions of the engine API's methods; undefined before Paris, and for a header that no version carries. */
  engineVersions(at?: BlockPosition): EngineVersions | undefined {
    return this.rulesAt(at).engine;
  }
}

function finite(limit: number): number | undefined {
  return limit === Infinity ? undefined : limit;
}
