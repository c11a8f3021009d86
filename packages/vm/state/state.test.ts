import { describe, expect, it } from "vitest";
import { getFork } from "../../forks/index.js";
import { type Account, EMPTY_ACCOUNT, EMPTY_BYTES, wordToAddress } from "../../types/index.js";
import { buildBlockAccessList } from "./block-access-list.js";
import { State } from "./state.js";

const [A, B, RIPEMD160] = [wordToAddress(0xaan), wordToAddress(0xbbn), wordToAddress(3n)];
const CONTRACT: Account = { nonce: 1n, balance: 10n, code: Uint8Array.of(0), storage: new Map([[1n, 7n]]) };

function stateWith(fork: string, start?: Account, address = A) {
  const state = new State(new Map(start ? [[address, start]] : []), getFork(fork).rules);
  const account = state.account(address);
  return {
    state,
    account,
    write: (key: bigint, value: bigint) => {
      account.slot(key).accessed = true;
      state.setStorage(account, account.slot(key), value);
    },
    reverted: (change: () => void) => {
      const checkpoint = state.checkpoint();
      change();
      state.revertTo(checkpoint);
    },
    committed: () => {
      state.commit(1);
      return state.toAlloc().get(address);
    },
  };
}

describe("the journal", () => {
  it("undoes every kind of change", () => {
    const { state, account, write, reverted, committed } = stateWith("Cancun", CONTRACT);
    reverted(() => {
      state.addBalance(account, 5n);
      state.incrementNonce(account);
      state.setCode(account, Uint8Array.of(1));
      write(1n, 0n);
      write(2n, 9n);
      state.markCreated(account);
      state.markDestructed(account);
      state.refund += 4800;
      state.logs.push({ address: A, topics: [], data: EMPTY_BYTES });
    });
    expect([state.refund, state.logs, state.isNew(account)]).toEqual([0, [], false]);
    expect(committed()).toBe(CONTRACT);
  });

  it("keeps what came before the checkpoint, and undoes a callee that succeeded with its caller", () => {
    const { state, write, reverted, committed } = stateWith("Cancun", CONTRACT);
    write(1n, 8n);
    reverted(() => {
      write(1n, 9n);
      state.checkpoint();
      write(1n, 10n);
    });
    expect(committed()?.storage).toEqual(new Map([[1n, 8n]]));
  });

  it("follows a slot that is written again after a revert, or after a commit", () => {
    const { state, write, reverted, committed } = stateWith("Cancun", CONTRACT);
    reverted(() => {
      reverted(() => write(1n, 8n));
      write(1n, 9n);
      write(1n, 10n);
    });
    expect(committed()).toBe(CONTRACT);
    write(1n, 11n);
    state.commit(1);
    write(1n, 12n);
    expect(committed()?.storage).toEqual(new Map([[1n, 12n]]));
  });

  it("takes a slot's original value from the start of the transaction (EIP-2200)", () => {
    const { account, write, committed } = stateWith("Cancun", CONTRACT);
    write(1n, 8n);
    expect(account.slot(1n).original).toBe(7n);
    committed();
    expect(account.slot(1n).original).toBe(8n);
  });

  it("reverts transient storage, and drops it with the transaction (EIP-1153)", () => {
    const { state, account, reverted, committed } = stateWith("Cancun", CONTRACT);
    state.setTransient(account, 1n, 5n);
    reverted(() => state.setTransient(account, 1n, 6n));
    expect(account.transient?.get(1)).toBe(5);
    committed();
    expect(account.transient?.get(1)).toBeUndefined();
  });
});

describe("a touch (EIP-161)", () => {
  it.for([
    ["makes an account", "Frontier", undefined, EMPTY_ACCOUNT],
    ["makes no account", "Byzantium", undefined, undefined],
    ["keeps an empty account", "Frontier", EMPTY_ACCOUNT, EMPTY_ACCOUNT],
    ["removes an empty account", "Byzantium", EMPTY_ACCOUNT, undefined],
    ["removes an account with only storage", "Byzantium", { ...EMPTY_ACCOUNT, storage: CONTRACT.storage }, undefined],
    ["keeps a contract", "Byzantium", CONTRACT, CONTRACT],
  ] as const)("%s on %s", ([, fork, before, after]) => {
    const { state, account, committed } = stateWith(fork, before);
    state.touch(account);
    expect(committed()).toEqual(after);
  });

  it("is not made by a read", () => {
    expect(stateWith("Byzantium", EMPTY_ACCOUNT).committed()).toBe(EMPTY_ACCOUNT);
  });

  it.for([
    [A, EMPTY_ACCOUNT],
    [RIPEMD160, undefined],
  ] as const)("is undone by a revert, but for RIPEMD-160's: %s", ([address, after]) => {
    const { state, account, reverted, committed } = stateWith("Byzantium", EMPTY_ACCOUNT, address);
    reverted(() => state.touch(account));
    expect(committed()).toBe(after);
  });
});

describe("creation and self-destruction", () => {
  it("counts an account as new only in the transaction that created it (EIP-6780)", () => {
    const { state, account, committed } = stateWith("Cancun");
    state.markCreated(account);
    expect(state.isNew(account)).toBe(true);
    committed();
    expect(state.isNew(account)).toBe(false);
  });

  it("leaves nothing of a reverted creation, even where empty accounts stay", () => {
    const { state, account, reverted, committed } = stateWith("Frontier");
    reverted(() => state.markCreated(account));
    expect(committed()).toBeUndefined();
  });

  it("removes an account only when the transaction ends, with what it was sent meanwhile", () => {
    const { state, account, committed } = stateWith("Shanghai", CONTRACT);
    state.markDestructed(account);
    state.addBalance(account, 1n);
    expect([account.code, account.slot(1n).value]).toEqual([CONTRACT.code, 7n]);
    expect(committed()).toBeUndefined();
    state.addBalance(account, 2n);
    expect(committed()).toEqual({ ...EMPTY_ACCOUNT, balance: 2n });
  });

  it("keeps the balance, and nothing else, under EIP-8246", () => {
    const { state, account, committed } = stateWith("Amsterdam", CONTRACT);
    state.markDestructed(account);
    expect(committed()).toEqual({ ...EMPTY_ACCOUNT, balance: 10n });
  });
});

it.for(["account", "slot"])("a warm %s turns cold on a revert, and with the transaction (EIP-2929)", (kind) => {
  const { state, account, reverted, committed } = stateWith("Berlin", CONTRACT);
  const item = kind === "slot" ? account.slot(1n) : account;
  reverted(() => state.warm(item));
  expect(state.warm(item)).toBe(true);
  reverted(() => state.warm(item));
  expect(state.warm(item)).toBe(false);
  committed();
  expect(state.warm(item)).toBe(true);
});

describe("the block access list (EIP-7928)", () => {
  it("holds accessed accounts by address, reverted or not", () => {
    const { state, reverted } = stateWith("Amsterdam", CONTRACT, B);
    reverted(() => state.account(A));
    state.peek(RIPEMD160);
    expect(buildBlockAccessList(state).map(({ address }) => address)).toEqual([A, B]);
  });

  it("counts as a read a write that is reverted, restored or changes nothing", () => {
    const { state, write, reverted } = stateWith("Amsterdam", CONTRACT);
    reverted(() => write(3n, 1n));
    write(2n, 0n);
    write(1n, 8n);
    write(1n, 7n);
    state.commit(1);
    expect(buildBlockAccessList(state)).toMatchObject([{ storageChanges: [], storageReads: [1n, 2n, 3n] }]);
  });

  it("records the last value at each index, and no balance that ends as it began", () => {
    const { state, account, write } = stateWith("Amsterdam", CONTRACT);
    state.addBalance(account, 5n);
    state.addBalance(account, -5n);
    write(1n, 8n);
    state.commit(1);
    for (const value of [9n, 10n]) {
      write(1n, value);
      state.incrementNonce(account);
      state.commit(2);
    }
    const slotChanges = [
      { blockAccessIndex: 1, postValue: 8n },
      { blockAccessIndex: 2, postValue: 10n },
    ];
    expect(buildBlockAccessList(state)).toEqual([
      {
        address: A,
        nonceChanges: [{ blockAccessIndex: 2, postNonce: 3n }],
        balanceChanges: [],
        codeChanges: [],
        storageChanges: [{ slot: 1n, slotChanges }],
        storageReads: [],
      },
    ]);
  });
});
