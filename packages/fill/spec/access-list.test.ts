import { expect, it } from "vitest";
import { type AccountChanges, type BlockAccessList, hashBlockAccessList, wordToAddress } from "../../types/index.js";
import { fillOne } from "../authoring/testdata/harness.js";
import { accessLists } from "../authoring/testdata/scenarios.js";
import { accessListFaults } from "../building/access-list-faults.js";
import {
  type AccessListModifier,
  type AccountExpectationSpec,
  Bal,
  BlockException,
  type BlockSpec,
  blockchainTest,
} from "../index.js";
import { parseAccessListExpectation } from "./access-list-expectation.js";

const NOTHING = { nonceChanges: [], balanceChanges: [], codeChanges: [], storageChanges: [], storageReads: [] };
const nonce = (blockAccessIndex: number, postNonce: bigint) => ({ blockAccessIndex, postNonce });
const write = (blockAccessIndex: number, postValue: bigint) => ({ blockAccessIndex, postValue });
const balance = { blockAccessIndex: 1, postBalance: 9n };
const code = { blockAccessIndex: 1, newCode: Uint8Array.of(1) };
const slot = { slot: 1n, slotChanges: [write(1, 50n)] };
const busy: AccountChanges = {
  address: wordToAddress(1n),
  nonceChanges: [nonce(1, 1n), nonce(2, 2n)],
  balanceChanges: [balance],
  codeChanges: [code],
  storageChanges: [slot],
  storageReads: [10n],
};
const idle: AccountChanges = { address: wordToAddress(2n), ...NOTHING };
const LIST = [busy, idle];

const mismatches = (address: number, expectation: AccountExpectationSpec | null) =>
  parseAccessListExpectation({ accountExpectations: new Map([[address, expectation]]) }, "list").mismatches(LIST);

it.each<[number, AccountExpectationSpec | null, boolean]>([
  [1, { nonceChanges: [nonce(2, 2n)] }, true],
  [1, { nonceChanges: [nonce(2, 2n), nonce(1, 1n)] }, false],
  [1, { nonceChanges: [{ postNonce: 2 }] }, false],
  [1, { balanceChanges: [] }, false],
  [1, { codeChanges: [{ newCode: "0x01" }] }, true],
  [1, { storageChanges: [{ slot: 1 }] }, true],
  [1, { storageChanges: [{ slot: 1, slotChanges: [{ postValue: 5 }] }] }, false],
  [1, { storageReads: [1] }, false],
  [1, { absentValues: { storageReads: [1], storageChanges: [{ slot: 10 }] } }, true],
  [1, { absentValues: { storageChanges: [{ slot: 1 }] } }, false],
  [1, { exact: true, nonceChanges: [nonce(2, 2n)] }, false],
  [1, { exact: true, nonceChanges: [nonce(1, 1n), nonce(2, 2n)] }, true],
  [1, { exact: true, storageChanges: [{ slot: 1 }] }, true],
  [1, { exact: true, storageReads: [10, 11] }, false],
  [1, { empty: true }, false],
  [2, { empty: true }, true],
  [3, { empty: true }, false],
  [2, null, false],
  [3, null, true],
])("judges account %i against %o", (address, expectation, holds) => {
  expect(mismatches(address, expectation).length === 0).toBe(holds);
});

it.each([{}, { absentValues: {} }, { absentValues: { storageReads: [] } }, { storageReads: undefined }])(
  "refuses an expectation that checks nothing: %o",
  (expectation) => {
    expect(() => mismatches(1, expectation)).toThrow(/checks nothing|at least one entry/);
  },
);

const edited = (change: Partial<AccountChanges>) => [{ ...busy, ...change }, idle];

it.each<[AccessListModifier, BlockAccessList]>([
  [Bal.removeAccounts(1), [idle]],
  [Bal.removeNonces(1), edited({ nonceChanges: [] })],
  [Bal.removeBalances(1), edited({ balanceChanges: [] })],
  [Bal.removeStorage(1), edited({ storageChanges: [] })],
  [Bal.removeStorageReads(1), edited({ storageReads: [] })],
  [Bal.removeCode(1), edited({ codeChanges: [] })],
  [Bal.modifyNonce(1, 2, 7), edited({ nonceChanges: [nonce(1, 1n), nonce(2, 7n)] })],
  [Bal.modifyBalance(1, 1, 7), edited({ balanceChanges: [{ ...balance, postBalance: 7n }] })],
  [Bal.modifyCode(1, 1, "0x02"), edited({ codeChanges: [{ ...code, newCode: Uint8Array.of(2) }] })],
  [Bal.modifyStorage(1, 1, 1, 7), edited({ storageChanges: [{ slot: 1n, slotChanges: [write(1, 7n)] }] })],
  [Bal.swapBalIndices(2, 3), edited({ nonceChanges: [nonce(1, 1n), nonce(3, 2n)] })],
  [Bal.appendAccount(0), [busy, idle, { ...idle, address: wordToAddress(0n) }]],
  [Bal.appendChange(1, { storageReads: [3] }), edited({ storageReads: [10n, 3n] })],
  [
    Bal.appendStorage(1, 2, 1, 7),
    edited({ storageChanges: [{ slot: 1n, slotChanges: [write(1, 50n), write(2, 7n)] }] }),
  ],
  [Bal.appendStorage(1, 2, 0, 7), edited({ storageChanges: [slot, { slot: 0n, slotChanges: [write(2, 7n)] }] })],
  [Bal.insertStorageRead(1, 3), edited({ storageReads: [3n, 10n] })],
  [Bal.duplicateAccount(2), [busy, idle, idle]],
  [Bal.duplicateNonceChange(1, 1), edited({ nonceChanges: [nonce(1, 1n), ...busy.nonceChanges] })],
  [Bal.duplicateBalanceChange(1, 1), edited({ balanceChanges: [balance, balance] })],
  [Bal.duplicateCodeChange(1, 1), edited({ codeChanges: [code, code] })],
  [Bal.duplicateStorageSlot(1, 1), edited({ storageChanges: [slot, slot] })],
  [Bal.duplicateStorageRead(1, 10), edited({ storageReads: [10n, 10n] })],
  [
    Bal.duplicateSlotChange(1, 1, 1),
    edited({ storageChanges: [{ slot: 1n, slotChanges: [write(1, 50n), write(1, 50n)] }] }),
  ],
  [Bal.reverseAccounts(), [idle, busy]],
  [(list) => Bal.sortAccountsByAddress()(list.toReversed()), LIST],
  [Bal.reorderAccounts([1, 0]), [idle, busy]],
  [Bal.keepOnly(2), [idle]],
  [Bal.clearAll(), []],
])("modifies a list: %#", (modify, expected) => {
  expect(modify(LIST)).toEqual(expected);
});

it.each([
  Bal.removeAccounts(3),
  Bal.removeNonces(2),
  Bal.modifyNonce(1, 5, 0),
  Bal.duplicateStorageRead(1, 1),
  Bal.keepOnly(3),
])("refuses to modify what the list lacks: %#", (modify) => {
  expect(() => modify(LIST)).toThrow("it has no");
});

it("finds a fault for every entry, and never the list itself", () => {
  const faults = [...accessListFaults(LIST)];
  const hashes = new Set(faults.map((fault) => hashBlockAccessList(fault.value)));
  expect(hashes.has(hashBlockAccessList(LIST))).toBe(false);
  const some = [Bal.removeAccounts(2), Bal.removeCode(1), Bal.duplicateSlotChange(1, 1, 1), Bal.modifyNonce(1, 2, 3)];
  for (const modify of [...some, Bal.reverseAccounts(), Bal.insertStorageRead(1, 1), Bal.insertStorageRead(2, 0)]) {
    expect(hashes.has(hashBlockAccessList(modify(LIST)))).toBe(true);
  }
});

it("puts the invalid variants before their valid block, and says what is wrong with each", async () => {
  const fixtures = await fillOne(accessLists, "Amsterdam");
  const { blocks, _info } = fixtures.blockchain_test;
  const errors = fixtures.blockchain_test_engine.engineNewPayloads.map((payload) => payload.validationError);
  const faults = Object.entries(_info?.metadata?.block_faults as Record<string, string>);
  const errorOf = (fault: string) => errors[Number(faults.find(([, text]) => text.endsWith(fault))?.[0])];
  expect(errorOf("nonce change at index 1: wrong value")).toContain("NONCE_MISMATCH_TOO_HIGH");
  expect(errorOf("nonce change at index 2: wrong value")).toBe("BlockException.INVALID_BLOCK_ACCESS_LIST");
  expect(blocks.length).toBeGreaterThan(50);
  expect(blocks.findIndex((block) => !("expectException" in block))).toBe(blocks.length - 1);
  expect(new Set(blocks.map((block) => block.rlp)).size).toBe(blocks.length);
  expect(faults).toHaveLength(blocks.length - 2);
});

async function payloadOf(block: BlockSpec, fork: string) {
  const fixtures = await fillOne(
    blockchainTest("t").define(() => ({ blocks: [block] })),
    fork,
  );
  const [payload] = fixtures.blockchain_test_engine.engineNewPayloads;
  return { ...payload, list: payload?.params[0].blockAccessList };
}

it("sends a corrupted encoding under its own hash", async () => {
  const exception = BlockException.INVALID_BLOCK_ACCESS_LIST;
  const payload = await payloadOf({ expectedBlockAccessList: { modifyRlp: () => "0x80" }, exception }, "Amsterdam");
  expect(payload).toMatchObject({ list: "0x80", validationError: exception });
  expect(payload.errorCode).toBeUndefined();
});

it.each([
  ["Amsterdam", { blockAccessListHash: null, slotNumber: null }, undefined],
  ["Osaka", { blockAccessListHash: hashBlockAccessList([]) }, "0xc0"],
])("gives a payload on %s a list just if its header has a hash", async (fork, rlpModifier, list) => {
  const payload = await payloadOf({ rlpModifier, exception: BlockException.INCORRECT_BLOCK_FORMAT }, fork);
  expect(payload).toMatchObject({ list, errorCode: "-32602" });
});

it("refuses an encoding that is no function", () => {
  expect(() => parseAccessListExpectation({ modifyRlp: "0x80" }, "list")).toThrow("list.modifyRlp");
});
