/** Short ways to say what a list holds, and to stop a frame at a chosen amount of gas. */
import {
  type AccountExpectationSpec,
  type Address,
  type AddressLike,
  type BlockAccessListSpec,
  type Bytecode,
  bytecode,
  type Code,
  expectWord,
  type Pre,
  type ProbeOptions,
  probe,
  type Quantity,
  type StateTestSpec,
  type Word,
} from "evmfill";
import { call } from "../../helpers/index.js";
import type { Entered } from "../frames.js";

/** Values by their block access index. */
type Changes<Value> = Readonly<Record<number, Value | undefined>>;

export interface Entry {
  readonly nonce?: Changes<Quantity>;
  /** `"any"` is for an account that pays or earns fees. */
  readonly balance?: Changes<Quantity> | "any";
  readonly code?: Changes<Code>;
  readonly writes?: readonly (readonly [slot: Word, changes: Changes<Word>])[];
  readonly reads?: readonly Word[];
}

/** An entry is complete: what it leaves out must be empty. `null` demands that the account is not listed. */
export type Entries = Readonly<Record<string, Entry | null>>;

export const UNCHANGED: Entry = {};

function indexed<Value, Change>(changes: Changes<Value> | undefined, toChange: (value: Value) => Change) {
  return Object.entries(changes ?? {}).flatMap(([index, value]) =>
    value === undefined ? [] : [{ blockAccessIndex: Number(index), ...toChange(value) }],
  );
}

function expectationOf({ nonce, balance, code, writes = [], reads = [] }: Entry): AccountExpectationSpec {
  return {
    exact: true,
    nonceChanges: indexed(nonce, (postNonce) => ({ postNonce })),
    ...(balance !== "any" && { balanceChanges: indexed(balance, (postBalance) => ({ postBalance })) }),
    codeChanges: indexed(code, (newCode) => ({ newCode })),
    storageChanges: writes.map(([slot, changes]) => ({
      slot,
      slotChanges: indexed(changes, (postValue) => ({ postValue })),
    })),
    storageReads: reads,
  };
}

/** The part of a block, or of a state test, that expects these entries. */
export function listing(entries: Entries): { expectedBlockAccessList: BlockAccessListSpec } {
  const expectations = Object.entries(entries).map(([address, entry]) => [address, entry && expectationOf(entry)]);
  return { expectedBlockAccessList: { accountExpectations: Object.fromEntries(expectations) } };
}

export function listedIf(condition: boolean): Entry | null {
  return condition ? UNCHANGED : null;
}

/** The state test of a frame. */
export function frameListing({ tx, post }: Entered, entries: Entries): StateTestSpec {
  return { tx, post, ...listing(entries) };
}

export function designator(delegate: Address): Code {
  return ["0xef0100", delegate];
}

/** The gas of everything in `code` but its last instruction, which must need no state. */
export function gasBeforeLast(code: Bytecode): number {
  return bytecode(code.bytes.slice(0, -1)).gasCost("Cancun");
}

interface MeteredRun {
  /** Ends with the instruction under test. */
  readonly code: Bytecode;
  /** What is left when that instruction starts. */
  readonly gas: number;
  readonly succeeds: boolean;
  readonly balance?: number;
  readonly storage?: Readonly<Record<number, Word>>;
  readonly warm?: readonly AddressLike[];
  readonly warmSlots?: readonly Word[];
  readonly stateGasReservoir?: number;
  entries(self: Address): Entries;
}

/** A state test that calls a contract with just so much gas. */
export function metered(pre: Pre, run: MeteredRun): StateTestSpec {
  const { code, balance = 0, storage = {}, warm = [], warmSlots = [], stateGasReservoir = 0 } = run;
  const self = pre.deployContract({ code, balance, storage });
  const accessList = [
    { address: self, storageKeys: warmSlots },
    ...warm.map((address) => ({ address, storageKeys: [] })),
  ];
  const options: ProbeOptions = { tx: { accessList, stateGasReservoir }, ...listing(run.entries(self)) };
  return probe(pre, expectWord(call(self, { gas: gasBeforeLast(code) + run.gas }), run.succeeds), options);
}
