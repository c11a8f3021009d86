import {
  type Address,
  Conditional,
  computeCreateAddress,
  type LogSpec,
  Op,
  type Pre,
  type StateTestSpec,
} from "evmfill";
import { call, create, deployFactory, MAX_NONCE, MAX_WORD, submit, toBytes } from "../../helpers/index.js";
import { CALL_COST, TX_VALUE_COST } from "../eip2780_intrinsic_gas/spec.js";
import { gasBeforeLast } from "../eip7928_block_access_lists/entries.js";
import { CALL_STIPEND, SELFDESTRUCT_GAS } from "../eip7928_block_access_lists/spec.js";
import { NEW_ACCOUNT_GAS } from "../eip8037_state_gas/spec.js";
import { ACCOUNT_WRITE, COLD_ACCOUNT_ACCESS, CREATE_ACCESS } from "../eip8038_state_access_gas/spec.js";
import { CREATING_FRAMES, ENDINGS, type Entered, enter, namesOf, WRITABLE_FRAMES } from "../frames.js";
import { eip7708, SYSTEM_ADDRESS, transferLog } from "./spec.js";

const { stateTest } = eip7708.validFrom("Amsterdam");

function logging({ tx, post }: Entered, logs: readonly LogSpec[], accounts: StateTestSpec["post"] = {}): StateTestSpec {
  return { tx: { ...tx, expectedReceipt: { ...tx.expectedReceipt, logs } }, post: { ...post, ...accounts } };
}

const COINBASE = toBytes(0xc01b, 20);

const RECIPIENTS = {
  absent: (pre) => pre.nonexistentAccount(),
  eoa: (pre) => pre.fundEoa(1).address,
  contract: (pre) => pre.deployContract({ code: Op.STOP }),
  delegated: (pre) => pre.fundEoa({ amount: 0, delegation: pre.deployContract({ code: Op.STOP }) }).address,
  precompile: () => toBytes(4, 20),
  system_address: () => SYSTEM_ADDRESS,
  zero_address: () => toBytes(0, 20),
  coinbase: () => COINBASE,
} satisfies Record<string, (pre: Pre) => Address>;

stateTest("transaction")
  .description("A transaction's own transfer is logged before anything that its code logs, and its fees are not.")
  .withAllTxTypes()
  .parametrize("value", [0, 7])
  .define(({ pre, txType, value }) => {
    const sender = pre.fundEoa();
    const to = pre.deployContract({ code: Op.LOG0(0, 0) });
    const logs = [...(value ? [transferLog(sender, to, value)] : []), { address: to }];
    return submit(pre, { type: txType, sender, to, value, expectedReceipt: { logs } });
  });

stateTest("recipient")
  .description("A transfer to any kind of account is logged, under that account's own address.")
  .parametrize("via", ["transaction", "CALL", "SELFDESTRUCT"] as const)
  .parametrize("kind", namesOf(RECIPIENTS))
  .define(({ pre, via, kind }) => {
    const [sender, recipient] = [pre.fundEoa(), RECIPIENTS[kind](pre)];
    const code = via === "CALL" ? call(recipient, { value: 7 }) : Op.SELFDESTRUCT(recipient);
    const payer = via === "transaction" ? undefined : pre.deployContract({ code, balance: 7 });
    const expectedReceipt = { logs: [transferLog(payer ?? sender, recipient, 7)] };
    return submit(
      pre,
      { sender, to: payer ?? recipient, value: payer ? 0 : 7, expectedReceipt },
      { coinbase: COINBASE },
    );
  });

stateTest("amount")
  .description("The amount is one whole word.")
  .parametrize("via", ["transaction", "CALL", "CREATE", "SELFDESTRUCT"] as const)
  .parametrize("amount", [1n, 2n ** 64n, MAX_WORD - 2n ** 64n], { ids: ["one_wei", "9_bytes", "32_bytes"] })
  .define(({ pre, via, amount }) => {
    const payee = pre.nonexistentAccount();
    if (via === "transaction") {
      const sender = pre.fundEoa(amount + 2n ** 60n);
      const logs = [transferLog(sender, payee, amount)];
      return submit(pre, { sender, to: payee, value: amount, expectedReceipt: { logs } });
    }
    const code = {
      CALL: call(payee, { value: amount }),
      CREATE: Op.CREATE(amount, 0, 0),
      SELFDESTRUCT: Op.SELFDESTRUCT(payee),
    };
    const entered = enter(pre, "transaction", code[via], { balance: amount });
    const to = via === "CREATE" ? computeCreateAddress({ address: entered.self, nonce: 1 }) : payee;
    return logging(entered, [transferLog(entered.self, to, amount)], { [to]: { balance: amount } });
  });

stateTest("payer_is_the_running_account")
  .description("A transfer is logged from the account that the code acts on, and not from the one that holds the code.")
  .parametrize("frame", WRITABLE_FRAMES)
  .parametrize("via", ["CALL", "CREATE", "CREATE2", "SELFDESTRUCT"] as const)
  .define(({ pre, frame, via }) => {
    const payee = pre.nonexistentAccount();
    const opcode = via === "CREATE" || via === "CREATE2" ? Op[via] : undefined;
    const code = opcode?.({ value: 7 }) ?? (via === "CALL" ? call(payee, { value: 7 }) : Op.SELFDESTRUCT(payee));
    const entered = enter(pre, frame, code, { balance: 7 });
    const to = opcode ? computeCreateAddress({ address: entered.self, nonce: 1, opcode }) : payee;
    return logging(entered, [transferLog(entered.self, to, 7)], { [to]: { balance: 7 } });
  });

stateTest("value_into_a_frame")
  .description("The value that enters a frame is logged before the frame's own logs, and goes with them if it fails.")
  .parametrize("frame", ["transaction", "CALL", "delegated_transaction", "delegated_call", ...CREATING_FRAMES] as const)
  .parametrize("ending", namesOf(ENDINGS))
  .define(({ pre, frame, ending }) => {
    const succeeds = ending === "stop";
    const entered = enter(pre, frame, [Op.LOG0(0, 0), ENDINGS[ending]], { succeeds, value: 7, balance: 5 });
    const logs = succeeds ? [transferLog(entered.caller, entered.self, 7), { address: entered.self }] : [];
    return logging(entered, logs, { [entered.self]: { balance: succeeds ? 12 : 5 } });
  });

stateTest("no_value")
  .description("A call, a creation or a self-destruct that moves nothing is not logged.")
  .parametrize("via", ["CALL", "CREATE", "CREATE2", "SELFDESTRUCT"] as const)
  .define(({ pre, via }) => {
    const payee = pre.fundEoa(1);
    const code = {
      CALL: call(payee),
      CREATE: Op.CREATE(0, 0, 0),
      CREATE2: Op.CREATE2(0, 0, 0, 0),
      SELFDESTRUCT: Op.SELFDESTRUCT(payee),
    };
    return logging(enter(pre, "CALL", code[via]), []);
  });

stateTest("to_itself")
  .description("An account that pays itself logs nothing, also where its code lives in another account.")
  .parametrize("frame", ["CALL", "delegated_call", "CREATE"] as const)
  .parametrize("via", ["CALL", "SELFDESTRUCT"] as const)
  .define(({ pre, frame, via }) => {
    // The inner frame, which has the value, does nothing.
    const paying = Conditional({
      condition: Op.ISZERO(Op.CALLVALUE),
      ifTrue: Op.SSTORE(1, call(Op.ADDRESS, { value: 7 })),
    });
    const entered = enter(pre, frame, via === "CALL" ? paying : Op.SELFDESTRUCT(Op.ADDRESS), { balance: 7 });
    return logging(entered, [], { [entered.self]: { balance: 7, storage: { 1: via === "CALL" } } });
  });

stateTest("transaction_to_its_sender")
  .description("A transaction that pays its own sender logs nothing, even if that runs code.")
  .parametrize("isDelegated", [false, true])
  .define(({ pre, isDelegated }) => {
    const sender = pre.fundEoa(isDelegated ? { delegation: pre.deployContract({ code: Op.LOG0(0, 0) }) } : {});
    const logs = isDelegated ? [{ address: sender }] : [];
    return submit(pre, { sender, to: sender, value: 7, expectedReceipt: { status: 1, logs } });
  });

stateTest("to_the_holder_of_the_code")
  .description("Paying the account whose code is running is a transfer between two accounts, and is logged.")
  .parametrize("via", ["DELEGATECALL", "delegation"] as const)
  .define(({ pre, via }) => {
    const holder = pre.deployContract({ code: Op.SELFDESTRUCT(Op.SHR(96, Op.CALLDATALOAD(0))) });
    const code = [Op.CALLDATACOPY(0, 0, 20), call(holder, { opcode: Op.DELEGATECALL, argsSize: 20 })];
    const to =
      via === "delegation" ? pre.fundEoa({ amount: 7, delegation: holder }) : pre.deployContract({ code, balance: 7 });
    return submit(pre, { to, data: holder, expectedReceipt: { logs: [transferLog(to, holder, 7)] } });
  });

stateTest("borrowed_code_moves_nothing")
  .description("Neither CALLCODE with value, nor DELEGATECALL in a frame that has value, is logged.")
  .parametrize("opcode", [Op.CALLCODE, Op.DELEGATECALL])
  .parametrize("kind", ["absent", "contract", "delegated", "precompile"] as const)
  .define(({ pre, opcode, kind }) => {
    const borrowing = call(RECIPIENTS[kind](pre), { opcode, ...(opcode === Op.CALLCODE && { value: 3 }) });
    const entered = enter(pre, "CALL", Op.SSTORE(1, borrowing), { value: 7 });
    const accounts = { [entered.self]: { balance: 7, storage: { 1: 1 } } };
    return logging(entered, [transferLog(entered.caller, entered.self, 7)], accounts);
  });

stateTest("balance_too_low")
  .description("A transfer of one wei more than there is fails, and is not logged.")
  .parametrize("via", ["CALL", "CREATE", "CREATE2"] as const)
  .parametrize("shortfall", [0, 1])
  .define(({ pre, via, shortfall }) => {
    const payee = pre.fundEoa(1).address;
    const code = via === "CALL" ? call(payee, { value: 7 }) : Op[via]({ value: 7 });
    const entered = enter(pre, "CALL", code, { balance: 7 - shortfall });
    const to = via === "CALL" ? payee : computeCreateAddress({ address: entered.self, nonce: 1, opcode: Op[via] });
    return logging(entered, shortfall ? [] : [transferLog(entered.self, to, 7)]);
  });

stateTest("static_frame")
  .description("A transfer that halts a static frame is not logged.")
  .parametrize("via", ["CALL", "CREATE", "SELFDESTRUCT"] as const)
  .define(({ pre, via }) => {
    const payee = pre.fundEoa(1);
    const code = { CALL: call(payee, { value: 7 }), CREATE: Op.CREATE(7, 0, 0), SELFDESTRUCT: Op.SELFDESTRUCT(payee) };
    return logging(enter(pre, "STATICCALL", code[via], { succeeds: false, balance: 7 }), []);
  });

stateTest("creation_fails_late")
  .description("The endowment's log goes when the new code is refused, or the address is taken.")
  .preAllocMutable()
  .parametrize("frame", CREATING_FRAMES)
  .parametrize("fault", ["reserved_prefix", "code_too_long", "deposit_too_dear", "collision"] as const)
  .define(({ pre, frame, fault }) => {
    const code = {
      reserved_prefix: [Op.MSTORE8(0, 0xef), Op.RETURN(0, 1)],
      code_too_long: Op.RETURN(0, 0x10001),
      deposit_too_dear: Op.RETURN(0, 0x10000),
      collision: Op.STOP,
    }[fault];
    const entered = enter(pre, frame, code, { succeeds: false, value: 7 });
    if (fault === "collision") pre.set(entered.self, { nonce: 1 });
    return logging(entered, [], { [entered.self]: fault === "collision" ? { balance: 0 } : null });
  });

stateTest("creator_nonce_exhausted")
  .description("A creation that the creator's nonce rules out logs no endowment.")
  .withAllCreateOpcodes()
  .define(({ pre, createOpcode: opcode }) => {
    const to = pre.deployContract({ code: opcode({ value: 7 }), balance: 7, nonce: MAX_NONCE });
    return submit(pre, { to, expectedReceipt: { status: 1, logs: [] } });
  });

stateTest("precompile_fails")
  .description("Value for a precompile that rejects its input, or lacks gas, is not logged.")
  .parametrize("via", ["transaction", "CALL"] as const)
  .parametrize("fault", ["input", "gas"] as const)
  .define(({ pre, via, fault }) => {
    // BLAKE2F takes no empty input, and ecrecover costs more than the stipend.
    const to = toBytes(fault === "input" ? 9 : 1, 20);
    if (via === "CALL") {
      return logging(enter(pre, "CALL", call(to, { value: 7, gas: 0 }), { balance: 7 }), [], { [to]: null });
    }
    const gasLimit = CALL_COST + TX_VALUE_COST + NEW_ACCOUNT_GAS + 2_999;
    return submit(pre, { to, value: 7, gasLimit, expectedReceipt: { status: 0, logs: [] } });
  });

stateTest("log_is_free")
  .description(
    "An instruction that can just pay for its transfer logs it at no further cost, and with less logs nothing.",
  )
  .parametrize("via", ["CALL", "CREATE", "SELFDESTRUCT"] as const)
  .parametrize("shortfall", [0, 1])
  .define(({ pre, via, shortfall }) => {
    const payee = pre.fundEoa(1).address;
    const { code, gas } = {
      CALL: {
        code: Op.CALL({ address: payee, gas: 0, value: 7 }),
        gas: COLD_ACCOUNT_ACCESS + ACCOUNT_WRITE + CALL_STIPEND,
      },
      CREATE: { code: Op.CREATE(7, 0, 0), gas: CREATE_ACCESS + NEW_ACCOUNT_GAS },
      SELFDESTRUCT: { code: Op.SELFDESTRUCT(payee), gas: SELFDESTRUCT_GAS + COLD_ACCOUNT_ACCESS },
    }[via];
    const to = pre.deployContract({ code, balance: 7 });
    const recipient = via === "CREATE" ? computeCreateAddress({ address: to, nonce: 1 }) : payee;
    const expectedReceipt = { status: !shortfall, logs: shortfall ? [] : [transferLog(to, recipient, 7)] };
    return submit(pre, { to, gasLimit: CALL_COST + gasBeforeLast(code) + gas - shortfall, expectedReceipt });
  });

stateTest("transaction_cannot_pay_for_its_recipient")
  .description("A transaction that runs out of gas before its first frame logs no transfer.")
  .parametrize("kind", ["absent", "delegated"] as const)
  .parametrize("shortfall", [0, 1])
  .define(({ pre, kind, shortfall }) => {
    const [sender, to] = [pre.fundEoa(), RECIPIENTS[kind](pre)];
    const gasLimit =
      CALL_COST + TX_VALUE_COST + (kind === "absent" ? NEW_ACCOUNT_GAS : COLD_ACCOUNT_ACCESS) - shortfall;
    const expectedReceipt = { status: !shortfall, logs: shortfall ? [] : [transferLog(sender, to, 7)] };
    return submit(pre, { sender, to, value: 7, gasLimit, expectedReceipt });
  });

stateTest("undone_by_an_outer_frame")
  .description("A failing frame takes the logs of its transfers with it, and leaves those before and after.")
  .parametrize("via", ["CALL", "CREATE", "SELFDESTRUCT"] as const)
  .parametrize("ending", ["revert", "halt"] as const)
  .define(({ pre, via, ending }) => {
    const payee = pre.fundEoa(1);
    const code = {
      CALL: call(payee, { value: 7 }),
      CREATE: create(Op.STOP, { value: 7 }),
      SELFDESTRUCT: Op.SELFDESTRUCT(payee),
    };
    const failing = pre.deployContract({
      code: [call(pre.deployContract({ code: code[via], balance: 7 })), ENDINGS[ending]],
    });
    const steps = [call(payee, { value: 1 }), call(failing), call(payee, { value: 2 })];
    const entered = enter(pre, "CALL", steps, { balance: 3 });
    return logging(entered, [transferLog(entered.self, payee, 1), transferLog(entered.self, payee, 2)]);
  });

stateTest("order_through_nested_frames")
  .description("Transfers and other logs stand in the order in which they happen, through calls and creations.")
  .withAllCreateOpcodes()
  .define(({ pre, createOpcode: opcode }) => {
    const [sender, heir] = [pre.fundEoa(), pre.nonexistentAccount()];
    const mark = (topic: number) => Op.LOG1(0, 0, topic);
    const { factory, created } = deployFactory(pre, [mark(2), Op.SELFDESTRUCT(heir)], { opcode, value: 3 });
    const to = pre.deployContract({ code: [mark(1), call(factory, { value: 5 }), mark(3), Op.SELFDESTRUCT(sender)] });
    const logs = [
      transferLog(sender, to, 7),
      { topics: [1] },
      transferLog(to, factory, 5),
      transferLog(factory, created, 3),
      { topics: [2] },
      transferLog(created, heir, 3),
      { topics: [3] },
      transferLog(to, sender, 2),
    ];
    return submit(pre, { sender, to, value: 7, expectedReceipt: { logs } });
  });

stateTest("transfers_are_not_netted")
  .description("Transfers that repeat or cancel each other are each logged.")
  .define(({ pre }) => {
    const mirror = pre.deployContract({ code: Op.SELFDESTRUCT(Op.CALLER) });
    const entered = enter(pre, "CALL", [call(mirror, { value: 7 }), call(mirror, { value: 7 })], { balance: 7 });
    const roundTrip = [transferLog(entered.self, mirror, 7), transferLog(mirror, entered.self, 7)];
    return logging(entered, [...roundTrip, ...roundTrip], { [entered.self]: { balance: 7 } });
  });

stateTest("log_is_no_access")
  .description("The log neither makes the system address warm, nor puts it in the state or in the block's access list.")
  .define(({ pre }) => {
    const payee = pre.fundEoa(1);
    const reader = pre.deployContract({ code: Op.BALANCE(SYSTEM_ADDRESS) });
    const code = [call(payee, { value: 7 }), Op.SSTORE(1, Op.ISZERO(call(reader, { gas: COLD_ACCOUNT_ACCESS })))];
    const entered = enter(pre, "CALL", code, { balance: 7 });
    const accounts = { [entered.self]: { storage: { 1: 1 } }, [SYSTEM_ADDRESS]: null };
    return {
      ...logging(entered, [transferLog(entered.self, payee, 7)], accounts),
      expectedBlockAccessList: { accountExpectations: { [SYSTEM_ADDRESS]: null } },
    };
  });
