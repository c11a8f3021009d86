import { Conditional, expectWord, Op, probe } from "evmfill";
import { call, ETHER, GWEI, MAX_WORD, submit, toBytes } from "../../helpers/index.js";
import { CALL_COST, TX_BASE_COST, TX_VALUE_COST } from "../eip2780_intrinsic_gas/spec.js";
import { NEW_ACCOUNT_GAS } from "../eip8037_state_gas/spec.js";
import {
  COLD_ACCOUNT_ACCESS,
  COLD_STORAGE_ACCESS,
  STORAGE_WRITE,
  WARM_ACCESS,
} from "../eip8038_state_access_gas/spec.js";
import { ENDINGS, enter, isCreating, namesOf, WRITABLE_FRAMES } from "../frames.js";
import { frameListing, listedIf, listing, UNCHANGED } from "./entries.js";
import { eip7928, SYSTEM_ADDRESS } from "./spec.js";

const { stateTest, blockchainTest } = eip7928.validFrom("Amsterdam");

const BASE_FEE = 7;
const TRANSFER_COST = CALL_COST + TX_VALUE_COST;
const after = (gas: number, price: number, value = 0) => ETHER - BigInt(gas * price + value);

stateTest("transaction_recipient")
  .description(
    "A transaction lists its recipient, with a balance only if it brings value, and its sender's last balance.",
  )
  .parametrize("recipient", ["absent", "eoa", "contract", "delegated", "system_address", "zero_address"] as const)
  .parametrize("value", [0, 3])
  .define(({ pre, recipient, value }) => {
    const sender = pre.fundEoa(ETHER);
    const contract = pre.deployContract({ code: Op.STOP, balance: 5 });
    const to = {
      absent: () => pre.nonexistentAccount(),
      eoa: () => pre.fundEoa(5).address,
      contract: () => contract,
      delegated: () => pre.fundEoa({ amount: 5, delegation: contract }).address,
      system_address: () => SYSTEM_ADDRESS,
      zero_address: () => toBytes(0, 20),
    }[recipient]();
    const held = Number(pre.get(to)?.balance ?? 0);
    const gas =
      (value ? TRANSFER_COST + (held ? 0 : NEW_ACCOUNT_GAS) : CALL_COST) +
      (recipient === "delegated" ? COLD_ACCOUNT_ACCESS : 0);
    return {
      ...submit(pre, { sender, to, value, gasPrice: 10 }),
      ...listing({
        [contract]: listedIf(recipient === "delegated"),
        [to]: value ? { balance: { 1: held + value } } : UNCHANGED,
        [sender.address]: { nonce: { 1: 1 }, balance: { 1: after(gas, 10, value) } },
      }),
    };
  });

stateTest("transaction_to_precompile")
  .description("A precompile has a balance change only if it accepts the call that brings the value.")
  .parametrize("accepts", [true, false])
  .define(({ pre, accepts }) => {
    const to = toBytes(accepts ? 4 : 9, 20);
    return {
      ...submit(pre, { to, value: 3, expectedReceipt: { status: accepts } }),
      ...listing({ [to]: accepts ? { balance: { 1: 3 } } : UNCHANGED }),
    };
  });

stateTest("transfer_to_self")
  .description("A sender that pays itself is listed once, less its fee.")
  .define(({ pre }) => {
    const sender = pre.fundEoa(ETHER);
    return {
      ...submit(pre, { sender, to: sender, value: 3, gasPrice: 10 }),
      ...listing({ [sender.address]: { nonce: { 1: 1 }, balance: { 1: after(TX_BASE_COST, 10) } } }),
    };
  });

stateTest("sender_spends_everything")
  .description("A balance that falls to zero is a change like any other.")
  .define(({ pre }) => {
    const sender = pre.fundEoa(TRANSFER_COST * 10 + 3);
    return {
      ...submit(pre, { sender, to: pre.fundEoa(1), value: 3, gasPrice: 10, gasLimit: TRANSFER_COST }),
      ...listing({ [sender.address]: { nonce: { 1: 1 }, balance: { 1: 0 } } }),
    };
  });

stateTest("fees_by_transaction_type")
  .description("The coinbase is listed for any transaction, with a balance only if it earns a tip.")
  .withAllTxTypes({ selector: (type) => type < 4 })
  .parametrize("tip", [0, 2])
  .define(({ pre, txType, tip }) => {
    const [sender, coinbase] = [pre.fundEoa(ETHER), pre.nonexistentAccount()];
    const price = txType < 2 ? { gasPrice: BASE_FEE + tip } : { maxFeePerGas: 100, maxPriorityFeePerGas: tip };
    const blobFee = txType === 3 ? 2 ** 17 : 0;
    return {
      ...submit(pre, { type: txType, sender, ...price }, { coinbase }),
      ...listing({
        [sender.address]: { nonce: { 1: 1 }, balance: { 1: after(CALL_COST, BASE_FEE + tip, blobFee) } },
        [coinbase]: tip ? { balance: { 1: CALL_COST * tip } } : UNCHANGED,
      }),
    };
  });

stateTest("fees_after_settlement")
  .description("The sender and the coinbase are listed with what they hold after refunds, the floor and any failure.")
  .validBefore("EIP3298")
  .parametrize("outcome", ["refund", "floor", "revert", "halt"] as const)
  .define(({ pre, outcome }) => {
    const [sender, coinbase] = [pre.fundEoa(ETHER), pre.nonexistentAccount()];
    const clearing = CALL_COST + 6 + COLD_STORAGE_ACCESS + STORAGE_WRITE;
    const { code, gas } = {
      refund: { code: Op.SSTORE(1, 0), gas: clearing - Math.floor(clearing / 5) },
      floor: { code: Op.STOP, gas: CALL_COST + 100 * 64 },
      revert: { code: ENDINGS.revert, gas: CALL_COST + 6 },
      halt: { code: ENDINGS.halt, gas: 50_000 },
    }[outcome];
    const to = pre.deployContract({ code, storage: { 1: 1 } });
    const data = new Uint8Array(outcome === "floor" ? 100 : 0);
    const expectedReceipt = { status: outcome === "refund" || outcome === "floor" };
    return {
      ...submit(pre, { sender, to, data, gasLimit: 50_000, gasPrice: 10, expectedReceipt }, { coinbase }),
      ...listing({
        [sender.address]: { nonce: { 1: 1 }, balance: { 1: after(gas, 10) } },
        [coinbase]: { balance: { 1: gas * (10 - BASE_FEE) } },
      }),
    };
  });

stateTest("coinbase_in_another_role")
  .description("A coinbase that also sends or receives has one balance change, which holds the tip too.")
  .parametrize("role", ["sender", "recipient", "both"] as const)
  .define(({ pre, role }) => {
    const sender = pre.fundEoa(ETHER);
    const to = role === "both" ? sender : pre.fundEoa(5);
    const coinbase = role === "recipient" ? to : sender;
    const entry = {
      sender: { nonce: { 1: 1 }, balance: { 1: after(TRANSFER_COST, BASE_FEE, 3) } },
      recipient: { balance: { 1: 5 + 3 + TRANSFER_COST * (10 - BASE_FEE) } },
      both: { nonce: { 1: 1 }, balance: { 1: after(TX_BASE_COST, BASE_FEE) } },
    }[role];
    return {
      ...submit(pre, { sender, to, value: 3, gasPrice: 10 }, { coinbase }),
      ...listing({ [coinbase.address]: entry }),
    };
  });

stateTest("delegated_coinbase")
  .description("Paying a delegated coinbase runs no code, and does not list its delegate.")
  .define(({ pre }) => {
    const delegate = pre.deployContract({ code: Op.SSTORE(1, 1) });
    const coinbase = pre.fundEoa({ amount: 0, delegation: delegate });
    return {
      ...submit(pre, { gasPrice: BASE_FEE + 1 }, { coinbase }),
      ...listing({ [coinbase.address]: { balance: { 1: CALL_COST } }, [delegate]: null }),
    };
  });

blockchainTest("coinbase_by_transaction")
  .description("The coinbase has a running balance, at the indices of the transactions that tip.")
  .parametrize("tips", ["12", "10", "01", "101"])
  .define(({ pre, tips }) => {
    const [sender, coinbase] = [pre.fundEoa(), pre.nonexistentAccount()];
    const amounts = [...tips].map(Number);
    const earned = (count: number) => CALL_COST * amounts.slice(0, count).reduce((sum, tip) => sum + tip);
    const balance = Object.fromEntries(amounts.flatMap((tip, at) => (tip ? [[at + 1, earned(at + 1)]] : [])));
    const txs = amounts.map((tip) => ({ sender, gasPrice: BASE_FEE + tip }));
    return { blocks: [{ coinbase, txs, ...listing({ [coinbase]: { balance } }) }] };
  });

stateTest("sender_is_reimbursed")
  .description("A sender that gets back exactly its fee has a nonce change, and no balance change.")
  .parametrize("surplus", [0, 1])
  .define(({ pre, surplus }) => {
    const sender = pre.fundEoa(ETHER);
    // ORIGIN, and a SELFDESTRUCT to a warm account.
    const fee = (CALL_COST + 2 + 5_000) * 10;
    const to = pre.deployContract({ code: Op.SELFDESTRUCT(Op.ORIGIN), balance: fee + surplus });
    return {
      ...submit(pre, { sender, to, gasPrice: 10 }),
      ...listing({ [sender.address]: { nonce: { 1: 1 }, balance: surplus ? { 1: ETHER + 1n } : {} } }),
    };
  });

stateTest("recipient_needs_gas")
  .description("A transaction that cannot pay for a new recipient has already listed it.")
  .parametrize("shortfall", [0, 1])
  .define(({ pre, shortfall }) => {
    const to = pre.nonexistentAccount();
    const gasLimit = TRANSFER_COST + NEW_ACCOUNT_GAS - shortfall;
    return {
      ...submit(pre, { to, value: 3, gasLimit, expectedReceipt: { status: !shortfall } }),
      ...listing({ [to]: shortfall ? UNCHANGED : { balance: { 1: 3 } } }),
    };
  });

stateTest("recipients_delegate_needs_gas")
  .description("A transaction lists its recipient's delegate only if it can pay for that access.")
  .parametrize("delegateIs", ["cold", "precompile", "coinbase"] as const)
  .parametrize("shortfall", [0, 1])
  .define(({ pre, delegateIs, shortfall }) => {
    const delegate = delegateIs === "precompile" ? toBytes(4, 20) : pre.deployContract({ code: Op.STOP });
    const to = pre.fundEoa({ delegation: delegate });
    const gasLimit = CALL_COST + (delegateIs === "cold" ? COLD_ACCOUNT_ACCESS : WARM_ACCESS) - shortfall;
    const tx = { to, gasLimit, gasPrice: BASE_FEE, expectedReceipt: { status: !shortfall } };
    return {
      ...submit(pre, tx, delegateIs === "coinbase" ? { coinbase: delegate } : {}),
      ...listing({ [to.address]: UNCHANGED, [delegate]: listedIf(!shortfall || delegateIs === "coinbase") }),
    };
  });

stateTest("payment_from_a_frame")
  .description("A payment changes the balance of the account that the code acts on, unless its frame fails.")
  .parametrize("frame", WRITABLE_FRAMES)
  .parametrize("ending", namesOf(ENDINGS))
  .define(({ pre, frame, ending }) => {
    const payee = pre.nonexistentAccount();
    const succeeds = ending === "stop";
    const entered = enter(pre, frame, [call(payee, { value: 3 }), ENDINGS[ending]], { succeeds, balance: 10 });
    return frameListing(entered, {
      [payee]: succeeds ? { balance: { 1: 3 } } : UNCHANGED,
      [entered.self]: succeeds ? { balance: { 1: 7 }, nonce: isCreating(frame) ? { 1: 1 } : {} } : UNCHANGED,
    });
  });

stateTest("value_into_a_frame")
  .description("The value that enters a frame is a balance change only if the frame succeeds.")
  .parametrize("frame", ["transaction", "CALL", "delegated_transaction", "delegated_call"] as const)
  .parametrize("ending", namesOf(ENDINGS))
  .define(({ pre, frame, ending }) => {
    const succeeds = ending === "stop";
    const entered = enter(pre, frame, ENDINGS[ending], { succeeds, balance: 10, value: 3 });
    return frameListing(entered, {
      ...(entered.library && { [entered.library]: UNCHANGED }),
      [entered.self]: succeeds ? { balance: { 1: 13 } } : UNCHANGED,
    });
  });

stateTest("balance_ends_as_it_began")
  .description("A balance that moves during a transaction, but ends where it began, has no change.")
  .parametrize("route", ["passed_on", "sent_back", "call_to_self", "callcode"] as const)
  .parametrize("balance", [0, 5])
  .define(({ pre, route, balance }) => {
    const payee = pre.fundEoa(1);
    const moves = {
      passed_on: [],
      sent_back: call(pre.deployContract({ code: Op.SELFDESTRUCT(Op.CALLER) }), { value: 2 }),
      call_to_self: call(Op.ADDRESS, { value: 2 }),
      callcode: call(payee, { opcode: Op.CALLCODE, value: 2 }),
    }[route];
    const ifTrue = [moves, call(payee, { value: 3 })];
    const to = pre.deployContract({ code: Conditional({ condition: Op.EQ(Op.CALLVALUE, 3), ifTrue }), balance });
    const entries = { [to]: UNCHANGED, [payee.address]: { balance: { 1: 4 } } };
    return probe(pre, expectWord(call(to, { value: 3 }), true), { balance: 3, ...listing(entries) });
  });

blockchainTest("balance_returns_in_a_later_transaction")
  .description("A balance that a later transaction brings back to its first value has two changes.")
  .parametrize("balance", [0, 5])
  .define(({ pre, balance }) => {
    const sender = pre.fundEoa();
    const code = Conditional({ condition: Op.ISZERO(Op.CALLVALUE), ifTrue: call(sender, { value: 3 }) });
    const to = pre.deployContract({ code, balance });
    const txs = [3, 0].map((value) => ({ sender, to, value }));
    return { blocks: [{ txs, ...listing({ [to]: { balance: { 1: balance + 3, 2: balance } } }) }] };
  });

stateTest("wide_balance")
  .description("A balance is listed in full, up to the largest word.")
  .parametrize("balance", [2n ** 64n, 2n ** 128n, MAX_WORD], { ids: ["9_bytes", "17_bytes", "32_bytes"] })
  .define(({ pre, balance }) => {
    const to = pre.fundEoa(balance - GWEI);
    return { ...submit(pre, { to, value: GWEI }), ...listing({ [to.address]: { balance: { 1: balance } } }) };
  });
