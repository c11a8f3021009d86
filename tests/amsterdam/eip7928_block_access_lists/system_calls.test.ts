import { type Address, type Code, computeCreateAddress, Initcode, Op, type Pre } from "evmfill";
import { call, create, GWEI, PATTERN, range, toBytes } from "../../helpers/index.js";
import { WITHDRAWAL_QUEUE } from "../../prague/eip7002_withdrawal_requests/spec.js";
import { CONSOLIDATION_QUEUE } from "../../prague/eip7251_consolidations/spec.js";
import { DEPOSIT_QUEUE, EXIT_QUEUE } from "../eip8282_builder_requests/spec.js";
import { ENDINGS, namesOf } from "../frames.js";
import { listing, UNCHANGED } from "./entries.js";
import { BEACON_ROOTS, BLOCK_HASHES, eip7928, RING_LENGTH, SYSTEM_ADDRESS } from "./spec.js";

const tests = eip7928.validFrom("Amsterdam");
const { blockchainTest } = tests;
const withSubstitutes = tests.preAllocMutable().blockchainTest;

const QUEUES = [
  { name: "withdrawals", ...WITHDRAWAL_QUEUE, recordSlots: 3 },
  { name: "consolidations", ...CONSOLIDATION_QUEUE, recordSlots: 4 },
  { name: "builder_deposits", ...DEPOSIT_QUEUE, recordSlots: 6 },
  { name: "builder_exits", ...EXIT_QUEUE, recordSlots: 3 },
];
const [EXCESS, COUNT, HEAD, TAIL, FIRST_RECORD] = [0, 1, 2, 3, 4];
const IDLE_QUEUE = { reads: [EXCESS, COUNT, HEAD, TAIL] };

/** In the order of their calls. In a block with one transaction, those after it have index 2. */
const CALLED = [
  { name: "beacon_roots", address: BEACON_ROOTS, index: 0 },
  { name: "block_hashes", address: BLOCK_HASHES, index: 0 },
  ...QUEUES.map(({ name, address }) => ({ name, address, index: 2 })),
];

function substitute(pre: Pre, address: Address, code: Code, balance = 0): void {
  pre.set(address, { nonce: 1, code, balance });
}

blockchainTest("empty_block")
  .description("An empty block lists the contracts that it calls, and neither their caller nor any other account.")
  .define(({ fork }) => {
    const entries = listing({
      ...Object.fromEntries(fork.systemContracts().map((address) => [address, null])),
      ...Object.fromEntries(QUEUES.map(({ address }) => [address, IDLE_QUEUE])),
      [BEACON_ROOTS]: { writes: [[12, { 0: 12 }]], reads: [12 + RING_LENGTH] },
      [SYSTEM_ADDRESS]: null,
    });
    const parentHash = { exact: true, storageChanges: [{ slot: 0 }], storageReads: [] };
    const accountExpectations = { ...entries.expectedBlockAccessList.accountExpectations, [BLOCK_HASHES]: parentHash };
    return { blocks: [{ timestamp: 12, expectedBlockAccessList: { accountExpectations } }] };
  });

blockchainTest("beacon_root_overwritten")
  .description("A beacon root is written at index 0, and is only a read where the ring already holds it.")
  .parametrize("root", [PATTERN, 1n, 0n], { ids: ["same", "other", "zero"] })
  .define(({ root }) => {
    const slot = 12 + RING_LENGTH;
    const block = (timestamp: number, value: bigint, isRead: boolean) => ({
      timestamp,
      parentBeaconBlockRoot: toBytes(value),
      ...listing({
        [BEACON_ROOTS]: {
          writes: [[12, { 0: timestamp }], ...(isRead ? [] : [[slot, { 0: value }] as const])],
          reads: isRead ? [slot] : [],
        },
      }),
    });
    return { blocks: [block(12, PATTERN, false), block(12 + RING_LENGTH, root, root === PATTERN)] };
  });

blockchainTest("beacon_root_queried")
  .description("A query adds a read only for a slot that the block's own system call has not written.")
  .parametrize("timestamp", [12, 13], { ids: ["own", "unknown"] })
  .define(({ pre, timestamp }) => {
    const isOwn = timestamp === 12;
    const txs = [
      { sender: pre.fundEoa(), to: BEACON_ROOTS, data: toBytes(timestamp), expectedReceipt: { status: isOwn } },
    ];
    const writes = [
      [12, { 0: 12 }],
      [12 + RING_LENGTH, { 0: 1 }],
    ] as const;
    const entries = listing({ [BEACON_ROOTS]: { writes, reads: isOwn ? [] : [timestamp] } });
    return { blocks: [{ timestamp: 12, parentBeaconBlockRoot: toBytes(1), txs, ...entries }] };
  });

blockchainTest("older_block_hash")
  .description("Asking the history contract for an older hash reads its slot, and BLOCKHASH does not.")
  .validBefore("EIP7709")
  .parametrize("via", ["contract", "BLOCKHASH"] as const)
  .define(({ pre, via }) => {
    const query = via === "contract" ? call(BLOCK_HASHES, { argsSize: 32 }) : Op.BLOCKHASH(0);
    const to = pre.deployContract({ code: Op.SSTORE(0, Op.GT(query, 0)) });
    const entry = { exact: true, storageChanges: [{ slot: 1 }], storageReads: via === "contract" ? [0] : [] };
    const expectedBlockAccessList = { accountExpectations: { [BLOCK_HASHES]: entry } };
    return {
      blocks: [{}, { txs: [{ sender: pre.fundEoa(), to }], expectedBlockAccessList }],
      post: { [to]: { storage: { 0: 1 } } },
    };
  });

blockchainTest("queue_filled_and_emptied")
  .description("A queue's count and tail rise with each request, and fall back to zero after the transactions.")
  .parametrize("queue", QUEUES)
  .parametrize("count", [1, 2])
  .define(({ pre, queue, count }) => {
    const sender = pre.fundEoa();
    const requests = range(1, count).map((index) => queue.request(sender, index));
    const slotChanges = range(1, count + 1).map((index) => ({
      blockAccessIndex: index,
      postValue: index % (count + 1),
    }));
    const excess = Math.max(0, count - queue.targetPerBlock);
    const excessChanges = [{ slot: EXCESS, slotChanges: [{ blockAccessIndex: count + 1, postValue: excess }] }];
    const entry = {
      storageChanges: [
        ...(excess ? excessChanges : []),
        { slot: COUNT, slotChanges },
        { slot: TAIL, slotChanges },
        { slot: FIRST_RECORD },
      ],
      storageReads: excess ? [HEAD] : [EXCESS, HEAD],
    };
    const txs = requests.map(({ call }) => ({ sender, ...call }));
    return {
      blocks: [{ txs, requests, expectedBlockAccessList: { accountExpectations: { [queue.address]: entry } } }],
    };
  });

blockchainTest("queue_carried_over")
  .description("A request that waits for the next block has its record listed there as reads.")
  .parametrize("queue", QUEUES)
  .define(({ pre, queue }) => {
    const sender = pre.fundEoa();
    const requests = range(0, queue.maxPerBlock).map((index) => queue.request(sender, index, 1_000));
    const record = FIRST_RECORD + queue.maxPerBlock * queue.recordSlots;
    const entry = {
      writes: [
        [EXCESS, { 1: requests.length - 2 * queue.targetPerBlock }],
        [HEAD, { 1: 0 }],
        [TAIL, { 1: 0 }],
      ],
      reads: [COUNT, ...range(record, record + queue.recordSlots - 1)],
    } as const;
    return {
      blocks: [
        { txs: requests.map(({ call }) => ({ sender, ...call })) },
        { requests: requests.slice(-1), ...listing({ [queue.address]: entry }) },
      ],
    };
  });

blockchainTest("withdrawal_to_a_queue")
  .description("A withdrawal and a system call share the last index, and one entry.")
  .define(() => {
    const { address } = EXIT_QUEUE;
    const entries = listing({ [address]: { ...IDLE_QUEUE, balance: { 1: GWEI } } });
    return { blocks: [{ withdrawals: [{ address, amount: 1 }], ...entries }] };
  });

withSubstitutes("effects_of_a_system_call")
  .description("Whatever a system call reads, writes, pays or creates is listed under its index.")
  .parametrize("contract", CALLED)
  .define(({ pre, contract: { address, index } }) => {
    const [read, payee] = [pre.fundEoa(1).address, pre.nonexistentAccount()];
    const code = [Op.SSTORE(1, 7), Op.SLOAD(2), Op.BALANCE(read), call(payee, { value: 3 })];
    substitute(pre, address, [code, create(Initcode({ deployCode: Op.PUSH0 }))], 5);
    const entries = listing({
      [address]: { nonce: { [index]: 2 }, balance: { [index]: 2 }, writes: [[1, { [index]: 7 }]], reads: [2] },
      [read]: UNCHANGED,
      [payee]: { balance: { [index]: 3 } },
      [computeCreateAddress({ address, nonce: 1 })]: { nonce: { [index]: 1 }, code: { [index]: Op.PUSH0 } },
      [SYSTEM_ADDRESS]: null,
    });
    return { blocks: [{ txs: [{ sender: pre.fundEoa() }], ...entries }] };
  });

const FIRST_OF_EACH_PHASE = CALLED.filter(({ name }) => name === "beacon_roots" || name === "withdrawals");

withSubstitutes("system_address_accessed")
  .description("The system address is listed when a system call's code reaches it.")
  .parametrize("contract", FIRST_OF_EACH_PHASE)
  .parametrize("value", [0, 3])
  .define(({ pre, contract: { address, index }, value }) => {
    substitute(pre, address, call(Op.CALLER, { value }), value);
    const entries = listing({ [SYSTEM_ADDRESS]: value ? { balance: { [index]: value } } : UNCHANGED });
    return { blocks: [{ txs: [{ sender: pre.fundEoa() }], ...entries }] };
  });

withSubstitutes("unchecked_call_fails")
  .description("A call before the transactions may fail or find no code, and what it has reached stays listed.")
  .parametrize("contract", CALLED.slice(0, 2))
  .parametrize("fault", ["revert", "halt", "no_account"] as const)
  .define(({ pre, contract: { address }, fault }) => {
    if (fault === "no_account") pre.set(address, null);
    else substitute(pre, address, [Op.SSTORE(1, 7), ENDINGS[fault]]);
    return { blocks: [listing({ [address]: fault === "no_account" ? UNCHANGED : { reads: [1] } })] };
  });

/** The values that two system calls write, one after the other, over a 1. */
const SHARED_WRITES = { both_change: [2, 3], second_repeats: [2, 2], second_restores: [2, 1], first_keeps: [1, 2] };

withSubstitutes("calls_that_share_an_index")
  .description("Of two system calls at one index, only the last value counts, against the value before the first.")
  .parametrize("phase", ["before", "after"] as const)
  .parametrize("writes", namesOf(SHARED_WRITES))
  .define(({ pre, phase, writes }) => {
    const shared = pre.deployContract({ code: Op.SSTORE(1, Op.CALLDATASIZE), storage: { 1: 1 } });
    const contracts = phase === "before" ? CALLED.slice(0, 2) : CALLED.slice(-2);
    const values = SHARED_WRITES[writes];
    for (const [at, { address }] of contracts.entries())
      substitute(pre, address, call(shared, { argsSize: values[at] }));
    const [index, last = 0] = [phase === "before" ? 0 : 1, values[1]];
    return {
      blocks: [listing({ [shared]: last === 1 ? { reads: [1] } : { writes: [[1, { [index]: last }]] } })],
      post: { [shared]: { storage: { 1: last } } },
    };
  });

withSubstitutes("withdrawal_passed_on")
  .description("A system call sees the block's withdrawals, and what it passes on leaves no balance change behind.")
  .parametrize("kept", [0, 1])
  .define(({ pre, kept }) => {
    const [{ address }, payee] = [EXIT_QUEUE, pre.nonexistentAccount()];
    const value = GWEI - BigInt(kept);
    substitute(pre, address, call(payee, { value }));
    const entries = listing({
      [address]: kept ? { balance: { 1: kept } } : UNCHANGED,
      [payee]: { balance: { 1: value } },
    });
    return { blocks: [{ withdrawals: [{ address, amount: 1 }], ...entries }] };
  });

withSubstitutes("transaction_undoes_a_system_write")
  .description("A slot that a system call and a transaction change in turn has a change at each index.")
  .parametrize("contract", FIRST_OF_EACH_PHASE)
  .define(({ pre, contract: { address, index } }) => {
    substitute(pre, address, Op.SSTORE(1, Op.ISZERO(Op.SLOAD(1))));
    const changes = index === 0 ? { 0: 1, 1: 0 } : { 1: 1, 2: 0 };
    const txs = [{ sender: pre.fundEoa(), to: address }];
    return { blocks: [{ txs, ...listing({ [address]: { writes: [[1, changes]] } }) }] };
  });
