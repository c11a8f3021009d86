import {
  type AccessListModifier,
  type AccountChanges,
  type Address,
  Bal,
  BlockException,
  type BlockSpec,
  computeCreateAddress,
  Initcode,
  Op,
  type Pre,
  withInvalidAccessLists,
} from "evmfill";
import { call, GWEI } from "../../helpers/index.js";
import { EXIT_QUEUE } from "../eip8282_builder_requests/spec.js";
import { namesOf } from "../frames.js";
import { BEACON_ROOTS, BLOCK_HASHES, eip7928, SYSTEM_ADDRESS } from "./spec.js";

const { blockchainTest } = eip7928.validFrom("Amsterdam");

/** The block is rejected with the modified list, and then accepted with its own. */
function rejectedThenAccepted(block: BlockSpec, modify: AccessListModifier | AccessListModifier[]) {
  const exception = BlockException.INVALID_BLOCK_ACCESS_LIST;
  return { blocks: [{ ...block, expectedBlockAccessList: { modify }, exception }, block] };
}

/** A block fixture states the list in JSON, where a number that is too wide could keep a client from reading the file. */
const payloadOnlyIf = (isTooWide: boolean) => (isTooWide ? { blockchainTestEngineOnly: true as const } : {});

function editing(address: Address, edit: (account: AccountChanges) => Partial<AccountChanges>): AccessListModifier {
  return (list) => list.map((account) => (account.address === address ? { ...account, ...edit(account) } : account));
}

function inserting(address: Address): AccessListModifier[] {
  return [Bal.appendAccount(address), Bal.sortAccountsByAddress()];
}

/**
 * One account has two changes of each kind, at indices 1 and 3, to its nonce, balance, code and slots 1 and 2, and
 * reads slots 5 and 6. The second transaction leaves it alone.
 */
function busyBlock(pre: Pre): { block: BlockSpec; busy: Address } {
  const [sender, signer] = [pre.fundEoa(), pre.fundEoa(1)];
  const code = [Op.SSTORE(1, Op.CALLVALUE), Op.SSTORE(2, Op.CALLVALUE), Op.SLOAD(5), Op.SLOAD(6)];
  const changing = (value: number) => {
    const address = pre.deployContract({ code: [code, Op.PUSH1(value)] });
    return { sender, to: signer, value, authorizationList: [{ signer, address }] };
  };
  return { block: { txs: [changing(1), { sender }, changing(2)] }, busy: signer.address };
}

type Change = { readonly blockAccessIndex: number };
type ChangeFault = <Each extends Change>(first: Each, last: Each) => Each[];
const at = <Each extends Change>(change: Each, blockAccessIndex: number) => ({ ...change, blockAccessIndex });

const CHANGE_FAULTS = {
  first_missing: (_, last) => [last],
  last_missing: (first) => [first],
  all_missing: () => [],
  doubled: (first, last) => [first, first, last],
  descending: (first, last) => [last, first],
  values_swapped: (first, last) => [at(last, 1), at(first, 3)],
  two_values_at_one_index: (first, last) => [first, at(first, 3), last],
  repeated_without_change: (first, last) => [first, at(first, 2), last],
  one_transaction_early: (first, last) => [first, at(last, 2)],
  one_transaction_late: (first, last) => [at(first, 2), last],
  before_the_transactions: (first, last) => [at(first, 0), last],
  after_the_transactions: (first, last) => [first, at(last, 4)],
  beyond_the_last_index: (first, last) => [first, last, at(last, 5)],
  largest_index: (first, last) => [first, at(last, 2 ** 32 - 1)],
  index_right_in_its_low_16_bits: (first, last) => [first, at(last, 2 ** 16 + 3)],
  index_right_in_its_low_32_bits: (first, last) => [first, at(last, 2 ** 32 + 3)],
} satisfies Record<string, ChangeFault>;

blockchainTest("wrong_changes")
  .description("A list of changes must hold each change once, in order, at its own index.")
  .parametrize("field", ["nonceChanges", "balanceChanges", "codeChanges", "slotChanges"] as const)
  .parametrize("fault", namesOf(CHANGE_FAULTS), { marks: (fault) => payloadOnlyIf(fault.endsWith("32_bits")) })
  .define(({ pre, field, fault }) => {
    const { block, busy } = busyBlock(pre);
    const spoil = <Each extends Change>(changes: readonly Each[]) =>
      (CHANGE_FAULTS[fault] as ChangeFault)(changes[0] as Each, changes[1] as Each);
    const modify = editing(busy, (account) =>
      field === "slotChanges"
        ? { storageChanges: account.storageChanges.map((each) => ({ ...each, slotChanges: spoil(each.slotChanges) })) }
        : { [field]: spoil<Change>(account[field]) },
    );
    return rejectedThenAccepted(block, modify);
  });

const ACCOUNT_FAULTS = {
  written_slot_missing: ({ storageChanges }) => ({ storageChanges: storageChanges.slice(1) }),
  written_slot_doubled: ({ storageChanges }) => ({ storageChanges: [...storageChanges, ...storageChanges.slice(1)] }),
  written_slots_descending: ({ storageChanges }) => ({ storageChanges: storageChanges.toReversed() }),
  written_slot_split: ({ storageChanges }) => ({
    storageChanges: storageChanges.flatMap(({ slot, slotChanges }) =>
      slotChanges.map((change) => ({ slot, slotChanges: [change] })),
    ),
  }),
  written_slot_also_read: () => ({ storageReads: [1n, 5n, 6n] }),
  write_listed_as_read: ({ storageChanges }) => ({
    storageChanges: storageChanges.slice(1),
    storageReads: [1n, 5n, 6n],
  }),
  read_listed_as_write: ({ storageChanges }) => ({
    storageChanges: [...storageChanges, { slot: 5n, slotChanges: [{ blockAccessIndex: 1, postValue: 0n }] }],
    storageReads: [6n],
  }),
  read_listed_as_slot_without_changes: ({ storageChanges }) => ({
    storageChanges: [...storageChanges, { slot: 5n, slotChanges: [] }],
    storageReads: [6n],
  }),
  read_missing: () => ({ storageReads: [5n] }),
  read_doubled: () => ({ storageReads: [5n, 5n, 6n] }),
  reads_descending: () => ({ storageReads: [6n, 5n] }),
  surplus_read: () => ({ storageReads: [5n, 6n, 7n] }),
  read_too_wide: () => ({ storageReads: [5n, 2n ** 256n + 6n] }),
  nonce_too_wide: ({ nonceChanges }) => ({
    nonceChanges: nonceChanges.map((change) => ({ ...change, postNonce: change.postNonce + 2n ** 64n })),
  }),
  balance_too_wide: ({ balanceChanges }) => ({
    balanceChanges: balanceChanges.map((change) => ({ ...change, postBalance: change.postBalance + 2n ** 256n })),
  }),
  code_too_long: ({ codeChanges }) => ({
    codeChanges: codeChanges.with(1, { blockAccessIndex: 3, newCode: new Uint8Array(0x10001) }),
  }),
} satisfies Record<string, (account: AccountChanges) => Partial<AccountChanges>>;

blockchainTest("wrong_account")
  .description("An account must list each slot once, in order and on the right side, with values that fit their types.")
  .parametrize("fault", namesOf(ACCOUNT_FAULTS), { marks: (fault) => payloadOnlyIf(fault.endsWith("too_wide")) })
  .define(({ pre, fault }) => {
    const { block, busy } = busyBlock(pre);
    return rejectedThenAccepted(block, editing(busy, ACCOUNT_FAULTS[fault]));
  });

const LIST_FAULTS = {
  empty: () => Bal.clearAll(),
  descending: () => Bal.reverseAccounts(),
  account_doubled: (busy) => Bal.duplicateAccount(busy),
  account_split: (busy) => (list) =>
    list.flatMap((account) =>
      account.address === busy
        ? [
            { ...account, storageReads: [] },
            { ...account, nonceChanges: [], balanceChanges: [], codeChanges: [], storageChanges: [] },
          ]
        : [account],
    ),
  first_account_last: () => (list) => [...list.slice(1), ...list.slice(0, 1)],
} satisfies Record<string, (busy: Address) => AccessListModifier>;

blockchainTest("wrong_order_of_accounts")
  .description("A list must hold each account once, in ascending order.")
  .parametrize("fault", namesOf(LIST_FAULTS))
  .define(({ pre, fault }) => {
    const { block, busy } = busyBlock(pre);
    return rejectedThenAccepted(block, LIST_FAULTS[fault](busy));
  });

/** A block with an account in each role. */
function cast(pre: Pre) {
  const [sender, authority] = [pre.fundEoa(), pre.fundEoa(1)];
  const funded = (amount: number) => pre.fundEoa(amount).address;
  const [read, coinbase, unpaid, warmed] = [funded(1), funded(2), funded(3), funded(4)];
  const [delegate, unusedDelegate] = [pre.deployContract({ code: Op.STOP }), pre.deployContract({ code: Op.PUSH0 })];
  const reverting = pre.deployContract({ code: [Op.SSTORE(1, 1), Op.REVERT(0, 0)] });
  const delegated = pre.fundEoa({ delegation: delegate });
  const to = pre.deployContract({
    code: [Op.BALANCE(read), call(reverting), call(delegated), call(4), Op.SSTORE(1, 1), Op.CREATE(1, 0, 0)],
    storage: { 1: 1 },
  });
  const tx = {
    sender,
    to,
    accessList: [{ address: warmed, storageKeys: [] }],
    authorizationList: [{ signer: authority, address: unusedDelegate, nonce: 9 }],
  };
  const block: BlockSpec = { coinbase, txs: [tx], withdrawals: [{ address: unpaid, amount: 0 }] };
  const listed = {
    sender: sender.address,
    recipient: to,
    untipped_coinbase: coinbase,
    read_account: read,
    reverted_callee: reverting,
    delegate,
    precompile: "0x0000000000000000000000000000000000000004",
    refused_authority: authority.address,
    unpaid_withdrawal: unpaid,
    beacon_roots: BEACON_ROOTS,
    block_hashes: BLOCK_HASHES,
    idle_queue: EXIT_QUEUE.address,
  };
  const unlisted = {
    stranger: pre.nonexistentAccount(),
    system_address: SYSTEM_ADDRESS,
    access_list_entry: warmed,
    unused_delegate: unusedDelegate,
    unused_precompile: "0x0000000000000000000000000000000000000001",
    unfunded_creation: computeCreateAddress({ address: to, nonce: 1 }),
    deposit_contract: "0x00000000219ab540356cbb839cbe05303d7705fa",
  };
  return { block, roles: { ...listed, ...unlisted } as Record<keyof typeof listed | keyof typeof unlisted, Address> };
}

blockchainTest("account_missing")
  .description("A list is invalid without any one account that the block has reached, changed or not.")
  .parametrize("role", [
    "sender",
    "recipient",
    "untipped_coinbase",
    "read_account",
    "reverted_callee",
    "delegate",
    "precompile",
    "refused_authority",
    "unpaid_withdrawal",
    "beacon_roots",
    "block_hashes",
    "idle_queue",
  ] as const)
  .define(({ pre, role }) => {
    const { block, roles } = cast(pre);
    return rejectedThenAccepted(block, Bal.removeAccounts(roles[role]));
  });

blockchainTest("surplus_account")
  .description("A list is invalid with an account that the block has named or warmed, but never reached.")
  .parametrize("role", [
    "stranger",
    "system_address",
    "access_list_entry",
    "unused_delegate",
    "unused_precompile",
    "unfunded_creation",
    "deposit_contract",
  ] as const)
  .define(({ pre, role }) => {
    const { block, roles } = cast(pre);
    return rejectedThenAccepted(block, inserting(roles[role]));
  });

blockchainTest("change_that_changes_nothing")
  .description("A list is invalid with a change to the value that was there, although its state root is right.")
  .parametrize("field", ["nonce", "balance", "code", "slot"] as const)
  .define(({ pre, field }) => {
    const { block, roles } = cast(pre);
    const modify = {
      nonce: Bal.appendChange(roles.recipient, { nonceChanges: [{ postNonce: 1 }] }),
      balance: Bal.appendChange(roles.untipped_coinbase, { balanceChanges: [{ postBalance: 2 }] }),
      code: Bal.appendChange(roles.refused_authority, { codeChanges: [{ newCode: [] }] }),
      slot: [Bal.removeStorageReads(roles.recipient), Bal.appendStorage(roles.recipient, 1, 1, 1)],
    }[field];
    return rejectedThenAccepted(block, modify);
  });

blockchainTest("coinbase_of_an_empty_block")
  .description("A block without transactions is invalid if it lists its coinbase.")
  .define(({ pre }) => {
    const coinbase = pre.fundEoa(1).address;
    return rejectedThenAccepted({ coinbase }, inserting(coinbase));
  });

blockchainTest("wrong_outside_the_transactions")
  .description("The changes of system calls and withdrawals are checked like those of transactions.")
  .parametrize("fault", [
    "system_value",
    "system_index",
    "withdrawal_in_gwei",
    "withdrawal_index",
    "withdrawals_apart",
  ] as const)
  .define(({ pre, fault }) => {
    const address = pre.nonexistentAccount();
    const withdrawals = [1, 2].map((amount) => ({ address, amount }));
    const paid = (...changes: [blockAccessIndex: number, gwei: bigint][]) =>
      editing(address, () => ({
        balanceChanges: changes.map(([blockAccessIndex, gwei]) => ({ blockAccessIndex, postBalance: gwei * GWEI })),
      }));
    const modify = {
      system_value: Bal.modifyStorage(BEACON_ROOTS, 0, 12, 13),
      system_index: editing(BEACON_ROOTS, () => ({
        storageChanges: [{ slot: 12n, slotChanges: [{ blockAccessIndex: 2, postValue: 12n }] }],
      })),
      withdrawal_in_gwei: Bal.modifyBalance(address, 2, 3),
      withdrawal_index: paid([1, 3n]),
      withdrawals_apart: paid([2, 1n], [3, 3n]),
    }[fault];
    return rejectedThenAccepted({ timestamp: 12, txs: [{ sender: pre.fundEoa() }], withdrawals }, modify);
  });

blockchainTest("every_single_fault")
  .description("Any one fault in the list of a block with every kind of entry makes the block invalid.")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const to = pre.deployContract({ code: Op.SSTORE(0, Op.ADD(Op.SLOAD(1), Op.SLOAD(2))), storage: { 1: 5 } });
    const txs = [
      { sender, to, value: 1 },
      { sender, to: null, data: Initcode({ deployCode: Op.PUSH0 }) },
    ];
    return { blocks: [withInvalidAccessLists({ txs })], post: { [to]: { storage: { 0: 5, 1: 5 } } } };
  });
