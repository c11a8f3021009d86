import { type Code, expectWord, Op, param, probe } from "evmfill";
import { call, MAX_WORD, succeeds } from "../../helpers/index.js";
import { NEW_SLOT_GAS } from "../eip8037_state_gas/spec.js";
import { COLD_STORAGE_ACCESS, STORAGE_WRITE, WARM_ACCESS } from "../eip8038_state_access_gas/spec.js";
import { ENDINGS, enter, FRAMES, isCreating, namesOf, WRITABLE_FRAMES } from "../frames.js";
import { type Entry, frameListing, listing, metered, UNCHANGED } from "./entries.js";
import { CALL_STIPEND, eip7928 } from "./spec.js";

const { stateTest, blockchainTest } = eip7928.validFrom("Amsterdam");

/** Every history of a slot with two writes, up to the naming of its values: the first value, then those written. */
const HISTORIES = [
  "000",
  "001",
  "010",
  "011",
  "012",
  "100",
  "101",
  "102",
  "110",
  "111",
  "112",
  "120",
  "121",
  "122",
  "123",
];
const valuesOf = (history: string) => [...history].map(Number) as [number, ...number[]];

/** The entry for slot 1, given its first value and its value after each transaction. */
function entryOf([first, ...values]: readonly number[]): Entry {
  const changes = values.flatMap((value, at) => (value === (values[at - 1] ?? first) ? [] : [[at + 1, value]]));
  return changes.length > 0 ? { writes: [[1, Object.fromEntries(changes)]] } : { reads: [1] };
}

stateTest("writes_in_one_transaction")
  .description("Only a slot's last value counts, and a slot that ends as it began is listed as read.")
  .parametrize("history", ["00", "01", "10", "11", "12", ...HISTORIES])
  .define(({ pre, history }) => {
    const [first, ...values] = valuesOf(history);
    const last = Number(history.at(-1));
    const to = pre.deployContract({ code: values.map((value) => Op.SSTORE(1, value)), storage: { 1: first } });
    return probe(pre, expectWord(call(to), true), {
      post: { [to]: { storage: { 1: last } } },
      ...listing({ [to]: entryOf([first, last]) }),
    });
  });

blockchainTest("writes_in_several_transactions")
  .description("A write is compared with the value before its own transaction, not with that before the block.")
  .parametrize("history", [...HISTORIES, "0101", "1010", "0110", "1221"])
  .define(({ pre, history }) => {
    const [first, ...values] = valuesOf(history);
    const sender = pre.fundEoa();
    const to = pre.deployContract({ code: Op.SSTORE(1, Op.CALLDATASIZE), storage: { 1: first } });
    const txs = values.map((value) => ({ sender, to, data: new Uint8Array(value) }));
    return { blocks: [{ txs, ...listing({ [to]: entryOf([first, ...values]) }) }] };
  });

const NON_WRITES = {
  read: Op.SLOAD(1),
  same_value: Op.SSTORE(1, Op.SLOAD(1)),
  round_trip: [Op.SLOAD(1), Op.SSTORE(1, 9), Op.PUSH1(1), Op.SSTORE],
  reverted_write: [Op.SSTORE(1, 9), Op.REVERT(0, 0)],
} satisfies Record<string, Code>;

blockchainTest("written_slot_is_no_read")
  .description("A slot that one transaction changes is not listed as read, whatever another does with it.")
  .parametrize("other", namesOf(NON_WRITES))
  .parametrize("writeIndex", [1, 2])
  .define(({ pre, other, writeIndex }) => {
    const sender = pre.fundEoa();
    const [writer, reader] = [Op.SSTORE(1, 2), NON_WRITES[other]].map((code) => pre.deployContract({ code }));
    const code = Op.DELEGATECALL({ address: Op.SHR(96, Op.CALLDATALOAD(0)) });
    const to = pre.deployContract({ code, storage: { 1: 1 } });
    const txs = (writeIndex === 1 ? [writer, reader] : [reader, writer]).map((data) => ({ sender, to, data }));
    return { blocks: [{ txs, ...listing({ [to]: { writes: [[1, { [writeIndex]: 2 }]] } }) }] };
  });

stateTest("slots_belong_to_the_running_account")
  .description("Slots are listed under the account that the code acts on, and as reads if the frame fails.")
  .parametrize("frame", WRITABLE_FRAMES)
  .parametrize("ending", namesOf(ENDINGS))
  .define(({ pre, frame, ending }) => {
    const succeeds = ending === "stop";
    const entered = enter(pre, frame, [Op.SSTORE(1, 7), Op.SLOAD(2), ENDINGS[ending]], { succeeds });
    const nonce = isCreating(frame) ? { 1: 1 } : undefined;
    return frameListing(entered, {
      ...(entered.library && { [entered.library]: UNCHANGED }),
      [entered.self]: succeeds ? { nonce, writes: [[1, { 1: 7 }]], reads: [2] } : { reads: [1, 2] },
    });
  });

stateTest("transient_storage")
  .description("Transient slots are never listed.")
  .parametrize("frame", FRAMES, { selector: (frame) => ["transaction", "CREATE", "STATICCALL"].includes(frame) })
  .define(({ pre, frame }) => {
    const entered = enter(pre, frame, [Op.TLOAD(1), frame === "STATICCALL" ? [] : Op.TSTORE(2, 1)]);
    return frameListing(entered, { [entered.self]: isCreating(frame) ? { nonce: { 1: 1 } } : UNCHANGED });
  });

stateTest("write_in_static_frame")
  .description("SSTORE halts a static frame before it reads its slot, and earlier reads stay.")
  .parametrize("value", [0, 1], { ids: ["same_value", "new_value"] })
  .define(({ pre, value }) => {
    const entered = enter(pre, "STATICCALL", [Op.SLOAD(2), Op.SSTORE(1, value)], { succeeds: false });
    return frameListing(entered, { [entered.self]: { reads: [2] } });
  });

stateTest("inner_write_undone")
  .description("A write that an inner frame loses leaves the outer frame's value, or a read if that is the first.")
  .parametrize("ending", ["revert", "halt"] as const)
  .parametrize(
    ["outer", "inner"],
    [
      param([1, 2], { id: "outer_keeps_first" }),
      param([2, 3], { id: "both_change" }),
      param([2, 1], { id: "inner_restores_first" }),
      param([0, 1], { id: "outer_clears" }),
    ],
  )
  .define(({ pre, ending, outer, inner }) => {
    const code = [
      Op.SSTORE(1, outer),
      succeeds(pre, [Op.SSTORE(1, inner), ENDINGS[ending]], { opcode: Op.DELEGATECALL }),
    ];
    const to = pre.deployContract({ code, storage: { 1: 1 } });
    return probe(pre, expectWord(call(to), true), listing({ [to]: entryOf([1, outer]) }));
  });

stateTest("read_needs_gas")
  .description("SLOAD lists its slot only if the access is paid for, even when the transaction has made it warm.")
  .parametrize("isWarm", [false, true])
  .parametrize("shortfall", [0, 1])
  .define(({ pre, isWarm, shortfall }) =>
    metered(pre, {
      code: Op.SLOAD(1),
      gas: (isWarm ? WARM_ACCESS : COLD_STORAGE_ACCESS) - shortfall,
      succeeds: !shortfall,
      warmSlots: isWarm ? [1] : [],
      entries: (self) => ({ [self]: { reads: shortfall ? [] : [1] } }),
    }),
  );

stateTest("write_needs_gas")
  .description("SSTORE reads its slot once it has more than the stipend, and writes it once it can pay in full.")
  .parametrize("history", ["01", "12", "10"])
  .parametrize("isWarm", [false, true])
  .parametrize("gasFor", ["stipend", "read", "almost_write", "write"] as const)
  .define(({ pre, history, isWarm, gasFor }) => {
    const [first, value = 0] = valuesOf(history);
    const cost = (isWarm ? WARM_ACCESS : COLD_STORAGE_ACCESS) + STORAGE_WRITE + (first ? 0 : NEW_SLOT_GAS);
    return metered(pre, {
      code: Op.SSTORE(1, value),
      gas: { stipend: CALL_STIPEND, read: CALL_STIPEND + 1, almost_write: cost - 1, write: cost }[gasFor],
      succeeds: gasFor === "write",
      storage: { 1: first },
      warmSlots: isWarm ? [1] : [],
      entries: (self) => ({ [self]: gasFor === "stipend" ? {} : entryOf([first, gasFor === "write" ? value : first]) }),
    });
  });

stateTest("stipend_check_ignores_the_reservoir")
  .description("A write that changes nothing lists its slot only with more than the stipend in gas left.")
  .parametrize("stateGasReservoir", [0, NEW_SLOT_GAS])
  .parametrize("surplus", [0, 1])
  .define(({ pre, stateGasReservoir, surplus }) =>
    metered(pre, {
      code: Op.SSTORE(1, 0),
      gas: CALL_STIPEND + surplus,
      stateGasReservoir,
      succeeds: surplus > 0,
      entries: (self) => ({ [self]: { reads: surplus ? [1] : [] } }),
    }),
  );

/** In ascending order. By their shortest encodings, by sign or by their low bytes, they would sort differently. */
const EDGE_KEYS = [0n, 2n, 0x7fn, 0x80n, 0x100n, 2n ** 64n, 2n ** 248n - 1n, 2n ** 255n, MAX_WORD];

stateTest("slots_sort_as_numbers")
  .description("Slots are ordered as unsigned words, and both they and their values are encoded without padding.")
  .parametrize("kind", ["reads", "writes"] as const)
  .define(({ pre, kind }) => {
    const valueAt = (key: bigint) => key || 1n;
    const code = EDGE_KEYS.toReversed().map((key) => (kind === "reads" ? Op.SLOAD(key) : Op.SSTORE(key, valueAt(key))));
    const entered = enter(pre, "CALL", code);
    const writes = EDGE_KEYS.map((key) => [key, { 1: valueAt(key) }] as const);
    return frameListing(entered, { [entered.self]: kind === "reads" ? { reads: EDGE_KEYS } : { writes } });
  });

stateTest("same_slot_in_two_accounts")
  .description("A write to a slot in one account does not hide a read of that slot in another.")
  .define(({ pre }) => {
    const [writer, reader] = [pre.deployContract({ code: Op.SSTORE(1, 1) }), pre.deployContract({ code: Op.SLOAD(1) })];
    const steps = [writer, reader].map((address) => expectWord(call(address), true));
    return probe(pre, steps, listing({ [writer]: { writes: [[1, { 1: 1 }]] }, [reader]: { reads: [1] } }));
  });

stateTest("transaction_access_list")
  .description("Of a transaction's own access list, only what it goes on to use is listed.")
  .withAllTxTypes({ selector: (type) => type > 0 })
  .define(({ pre, txType }) => {
    const [used, unused] = [pre.fundEoa(1).address, pre.fundEoa(2).address];
    const to = pre.deployContract({ code: [Op.SLOAD(1), Op.SSTORE(2, Op.BALANCE(used))] });
    const accessList = [to, used, unused].map((address) => ({ address, storageKeys: [1, 2, 3] }));
    return {
      tx: { type: txType, sender: pre.fundEoa(), to, accessList },
      post: { [to]: { storage: { 2: 1 } } },
      ...listing({ [to]: { reads: [1], writes: [[2, { 1: 1 }]] }, [used]: UNCHANGED, [unused]: null }),
    };
  });
