/** Plays a test on the built-in VM as a live chain would see it, to learn whether it can pass there, and at what cost. */

import type { ExpectedState } from "../fill/spec/resolved.js";
import { blockFieldsOf } from "../forks/index.js";
import {
  type Account,
  type Address,
  type Alloc,
  bigIntToBytes,
  EMPTY_ACCOUNT,
  EMPTY_BYTES,
  isEmptyAccount,
  keccakHash,
  type Transaction,
} from "../types/index.js";
import { type BlockEnvironment, builtinTool, type Tracer } from "../vm/index.js";
import { type LiveSpec, skipIf } from "./eligibility.js";
import type { ChainHead, LiveChain } from "./live-chain.js";
import { play, type Stage } from "./play.js";

/** Each round finds the accounts that the last one's discoveries lead to. */
const MAX_ROUNDS = 4;
const MAX_FOREIGN_ACCOUNTS = 1000;
/** Any number that no test expects. */
const ODD_OFFSET = 1013n;

/** Nobody knows the block that will hold a transaction, so its values differ from the defaults and from the head's. */
function unforeseenBlock({ fork }: LiveSpec, head: ChainHead, count: bigint): BlockEnvironment {
  const hashOf = (number: bigint) => keccakHash(bigIntToBytes(number));
  const number = head.number + ODD_OFFSET + count;
  const numericInputs = blockFieldsOf(fork.rules).stateInputs.filter(
    ({ shape, fromParent }) => !fromParent && shape.startsWith("uint"),
  );
  return {
    coinbase: head.coinbase,
    number,
    timestamp: head.timestamp + ODD_OFFSET + count,
    gasLimit: head.gasLimit + 13n,
    difficulty: fork.headerZeroDifficultyRequired() ? 0n : ODD_OFFSET,
    prevRandao: fork.headerPrevRandaoRequired() ? hashOf(number) : undefined,
    baseFee: fork.headerBaseFeeRequired() ? head.baseFee + 1n : undefined,
    excessBlobGas: fork.supportsBlobs() ? 3n * BigInt(fork.blobBaseFeeUpdateFraction()) : undefined,
    ...Object.fromEntries(numericInputs.map(({ name }) => [name, number])),
    blockHash: hashOf,
  };
}

/** A state that notes which addresses were looked up. */
class WatchedAlloc extends Map<Address, Account> {
  constructor(
    alloc: Alloc,
    private readonly seen: Set<Address>,
  ) {
    super(alloc);
  }

  override get(address: Address): Account | undefined {
    this.seen.add(address);
    return super.get(address);
  }
}

class SimulatedStage implements Stage {
  readonly seen = new Set<Address>();
  readonly slots = new Map<Address, Set<bigint>>();
  private count = 0n;

  constructor(
    private readonly spec: LiveSpec,
    private readonly head: ChainHead,
    public alloc: Alloc,
  ) {
    this.noteSlots();
  }

  async output(tx: Transaction): Promise<Uint8Array> {
    let output = EMPTY_BYTES;
    this.execute(tx, {
      endTransaction(frame) {
        output = frame.output.slice();
      },
    });
    return output;
  }

  async send(tx: Transaction) {
    const result = this.execute(tx);
    this.count++;
    this.alloc = result.alloc;
    this.noteSlots();
    const [receipt] = result.receipts;
    return receipt
      ? { ...receipt, status: receipt.status === true, logs: [...receipt.logs] }
      : `it is rejected with ${result.rejected[0]?.rejection.message}`;
  }

  async state(expected: ExpectedState): Promise<Alloc> {
    for (const address of expected.keys()) this.seen.add(address);
    return this.alloc;
  }

  private execute(tx: Transaction, tracer?: Tracer) {
    const { fork, chainId } = this.spec;
    const env = unforeseenBlock(this.spec, this.head, this.count);
    const alloc = new WatchedAlloc(this.alloc, this.seen);
    return builtinTool.transition({ fork, chainId, alloc, env, txs: [tx], mode: "state", tracer });
  }

  private noteSlots(): void {
    for (const [address, { storage }] of this.alloc) {
      // A stub's stand-in says nothing of which slots the real contract uses.
      if (storage.size > 0 && !this.spec.stubs.has(address))
        this.slots.set(address, new Set([...(this.slots.get(address) ?? []), ...storage.keys()]));
    }
  }
}

export interface Rehearsal {
  /** The pre state that it started from. */
  pre: Alloc;
  mismatches: string[];
  /** Every slot that held a value at some time. A node cannot list an account's slots, so these are the ones to read. */
  slots: ReadonlyMap<Address, ReadonlySet<bigint>>;
  /** What the seed puts into the test's accounts. */
  funds: bigint;
  /** What the seed would put in and not get back, before the fees of its own transactions. */
  loss: bigint;
}

function totalBalance(accounts: Iterable<Account | undefined>): bigint {
  return [...accounts].reduce((sum, account) => sum + (account?.balance ?? 0n), 0n);
}

/** Accounts that the test reaches but did not make are fetched from the chain. */
export async function rehearse(spec: LiveSpec, pre: Alloc, chain: LiveChain, head: ChainHead): Promise<Rehearsal> {
  // The coinbase's balance changes with every block, so no test can count on it.
  const start = new Map(pre).set(head.coinbase, { ...EMPTY_ACCOUNT, balance: head.number + ODD_OFFSET });
  const known = new Set([...start.keys(), ...spec.keys.keys()]);
  for (let round = 1; ; round++) {
    const stage = new SimulatedStage(spec, head, start);
    const mismatches = await play(spec, stage);
    const foreign = [...stage.seen].filter((address) => !known.has(address));
    skipIf(
      foreign.some((address) => spec.fork.systemContracts().includes(address)),
      "uses a system contract, whose state it cannot set",
    );
    skipIf(
      foreign.length > MAX_FOREIGN_ACCOUNTS || round > MAX_ROUNDS,
      "reaches too many accounts that it did not make",
    );
    const existing = [...(await chain.accounts(foreign))].filter(([, account]) => !isEmptyAccount(account));
    skipIf(
      existing.some(([, { code }]) => code.length > 0),
      "uses a contract that it did not deploy",
    );
    if (existing.length === 0) {
      const funds = totalBalance(
        [...pre].filter(([address]) => !spec.stubs.has(address)).map(([, account]) => account),
      );
      // A stub's real code is not rehearsed, so it may cost everything.
      const kept = spec.stubs.size > 0 ? [] : [...spec.keys.keys()].map((address) => stage.alloc.get(address));
      return { pre, mismatches, slots: stage.slots, funds, loss: funds - totalBalance(kept) };
    }
    for (const address of foreign) known.add(address);
    for (const [address, account] of existing) start.set(address, account);
  }
}
