import { type Address, computeCreateAddress, Op } from "evmfill";
import { SELFDESTRUCT_GAS } from "../../berlin/eip2929_cold_and_warm_access/spec.js";
import { PUSH_GAS, toBytes } from "../../helpers/index.js";
import { allButOne64th } from "../../tangerine_whistle/eip150_io_gas/spec.js";
import { ACCOUNT_WRITE, CALL_STIPEND, COLD_ACCOUNT_ACCESS, WARM_ACCESS } from "../eip8038_state_access_gas/spec.js";
import { everyReservoir, tests } from "./cases.js";
import { blockOf, metered, priced, running } from "./metered.js";
import { NEW_ACCOUNT_GAS, NEW_SLOT_GAS, spill } from "./spec.js";
import {
  bequeathToNewAccount,
  FAILURES,
  fundNewAccount,
  inCall,
  inCreation,
  inOrder,
  newSlot,
  type Work,
  work,
} from "./work.js";

const ECRECOVER = toBytes(1, 20) as Address;
const IDENTITY = toBytes(4, 20) as Address;

/** Accounts that exist for just one reason each. */
const EXISTING = [
  { name: "balance", account: { balance: 1 } },
  { name: "nonce", account: { nonce: 1 } },
  { name: "code", account: { code: Op.STOP } },
];

function send(address: Address, access: number, fields: Partial<Work> = {}): Work {
  return work(Op.CALL({ gas: 0, address, value: 1 }), {
    execution: 7 * PUSH_GAS + access + ACCOUNT_WRITE,
    balance: 1,
    ...fields,
  });
}

const staysAbsent = (address: Address) => () => ({ [address]: null });

tests
  .stateTest("call_to_existing_account")
  .description("A balance, a nonce or code each make an account exist, so that value for it costs no state gas.")
  .preAllocMutable()
  .parametrize("recipient", EXISTING)
  .define(({ pre, recipient }) => {
    const address = pre.nonexistentAccount();
    pre.set(address, recipient.account);
    return metered(pre, send(address, COLD_ACCOUNT_ACCESS));
  });

tests
  .stateTest("call_without_value")
  .description("A call without value makes no account, and pays for none.")
  .withAllCallOpcodes()
  .define(({ pre, callOpcode }) => {
    const address = pre.nonexistentAccount();
    const code = callOpcode({ gas: 0, address });
    const call = work(code, {
      execution: code.maxStackHeight * PUSH_GAS + COLD_ACCOUNT_ACCESS,
      leaves: staysAbsent(address),
    });
    return metered(pre, inOrder(call, newSlot()), NEW_SLOT_GAS);
  });

tests
  .stateTest("callcode_with_value")
  .description("CALLCODE keeps its value, so it neither pays for a missing account nor is refilled for one.")
  .parametrize("balance", [0, 1])
  .define(({ pre, balance }) => {
    const address = pre.nonexistentAccount();
    const call = send(address, COLD_ACCOUNT_ACCESS, { balance, leaves: staysAbsent(address) });
    return metered(pre, inOrder(newSlot(), { ...call, code: Op.CALLCODE({ gas: 0, address, value: 1 }) }));
  });

tests
  .stateTest("account_is_paid_once")
  .description("An account that a call or a SELFDESTRUCT has made exists for the next of either.")
  .parametrize("first", ["call", "selfdestruct"] as const)
  .parametrize("second", ["call", "selfdestruct"] as const)
  .define(({ pre, first, second }) => {
    const address = pre.nonexistentAccount();
    const leaves = () => ({ [address]: { balance: 2 } });
    const making = first === "call" ? fundNewAccount(address) : inCall(pre, bequeathToNewAccount(address));
    const bequest = work(Op.SELFDESTRUCT(address), { execution: PUSH_GAS + SELFDESTRUCT_GAS, balance: 1, leaves });
    return metered(
      pre,
      inOrder(making, second === "call" ? send(address, WARM_ACCESS, { leaves }) : inCall(pre, bequest)),
    );
  });

tests
  .stateTest("touch_makes_no_account")
  .description("An address that a call without value has touched is still paid for when value follows.")
  .parametrize("isPrecompile", [false, true])
  .define(({ pre, isPrecompile }) => {
    const address = isPrecompile ? IDENTITY : pre.nonexistentAccount();
    const run = isPrecompile ? 15 : 0;
    const touch = work(Op.CALL({ gas: run, address }), {
      execution: 7 * PUSH_GAS + (isPrecompile ? WARM_ACCESS : COLD_ACCOUNT_ACCESS) + run,
    });
    return metered(
      pre,
      inOrder(touch, { ...fundNewAccount(address), execution: send(address, WARM_ACCESS).execution + run }),
    );
  });

tests
  .stateTest("account_is_new_again_after_failure")
  .description("An account whose funding was undone is paid for by the next transfer.")
  .parametrize("ending", FAILURES)
  .define(({ pre, ending }) => {
    const transfer = fundNewAccount(pre.nonexistentAccount());
    return metered(pre, inOrder(inCall(pre, transfer, { ending }), transfer));
  });

everyReservoir
  .stateTest("unfunded_call_refills")
  .description("A call whose value exceeds the balance gets the gas for the new account back.")
  .define(({ pre, reservoir }) => {
    const address = pre.nonexistentAccount();
    return metered(
      pre,
      send(address, COLD_ACCOUNT_ACCESS, { balance: 0, leaves: staysAbsent(address) }),
      reservoir.of(NEW_ACCOUNT_GAS),
    );
  });

everyReservoir
  .stateTest("unfunded_call_is_charged_first")
  .description("A call must afford the new account even when its value exceeds the balance.")
  .parametrize("shortfall", [0, 1])
  .define(({ pre, reservoir, shortfall }) => {
    const body = send(pre.nonexistentAccount(), COLD_ACCOUNT_ACCESS, { balance: 0 });
    const size = reservoir.of(NEW_ACCOUNT_GAS);
    const gas = body.execution + CALL_STIPEND + spill(NEW_ACCOUNT_GAS, size) - shortfall;
    return metered(pre, inCall(pre, body, { gas, halts: shortfall > 0 }), size);
  });

tests
  .stateTest("unfunded_call_to_existing_account")
  .description("A call that paid for no account is refilled nothing when its value exceeds the balance.")
  .define(({ pre }) =>
    metered(
      pre,
      inOrder(
        fundNewAccount(pre.nonexistentAccount()),
        send(pre.fundEoa(1).address, COLD_ACCOUNT_ACCESS, { balance: 0 }),
      ),
    ),
  );

everyReservoir
  .stateTest("value_for_precompile")
  .description("Value for a precompile without an account pays for one, and is refilled if the precompile fails.")
  .parametrize("shortfall", [0, 1])
  .define(({ pre, reservoir, shortfall }) => {
    const gas = 3_000 - shortfall;
    const call = work(Op.CALL({ gas: gas - CALL_STIPEND, address: ECRECOVER, value: 1 }), {
      execution: 7 * PUSH_GAS + WARM_ACCESS + ACCOUNT_WRITE + gas,
      state: shortfall ? 0 : NEW_ACCOUNT_GAS,
      balance: 1,
      leaves: () => ({ [ECRECOVER]: shortfall ? null : { balance: 1 } }),
    });
    return metered(pre, call, reservoir.of(NEW_ACCOUNT_GAS));
  });

everyReservoir
  .stateTest("account_is_charged_before_forwarding")
  .description("What a new account takes from the gas left is not forwarded, so a failing precompile cannot burn it.")
  .define(({ pre, reservoir }) => {
    const [gas, size] = [500_000, reservoir.of(NEW_ACCOUNT_GAS)];
    // BLAKE2 F refuses an empty input.
    const address = toBytes(9, 20) as Address;
    const before = 7 * PUSH_GAS + WARM_ACCESS + ACCOUNT_WRITE + CALL_STIPEND;
    const execution = before + allButOne64th(gas - before - spill(NEW_ACCOUNT_GAS, size));
    const call = work(Op.CALL({ gas, address, value: 1 }), { execution, balance: 1, leaves: staysAbsent(address) });
    return metered(pre, inCall(pre, call, { gas }), size);
  });

tests
  .stateTest("value_for_delegated_account")
  .description("Value for an account that delegates to a missing one pays for no account.")
  .define(({ pre }) => {
    const delegation = pre.nonexistentAccount();
    return metered(
      pre,
      send(pre.fundEoa({ delegation }).address, 2 * COLD_ACCOUNT_ACCESS, { leaves: staysAbsent(delegation) }),
    );
  });

tests
  .stateTest("value_for_coinbase")
  .description("The coinbase is warm, but is paid for like any other account while it does not exist.")
  .define(({ pre }) => {
    const feeRecipient = pre.nonexistentAccount();
    return { ...metered(pre, send(feeRecipient, WARM_ACCESS, { state: NEW_ACCOUNT_GAS })), env: { feeRecipient } };
  });

tests
  .stateTest("selfdestruct_to_existing_account")
  .description("A balance, a nonce or code each make a beneficiary exist, so that it costs no state gas.")
  .preAllocMutable()
  .parametrize("beneficiary", EXISTING)
  .define(({ pre, beneficiary }) => {
    const address = pre.nonexistentAccount();
    pre.set(address, beneficiary.account);
    const execution = PUSH_GAS + SELFDESTRUCT_GAS + COLD_ACCOUNT_ACCESS;
    return metered(pre, inCall(pre, work(Op.SELFDESTRUCT(address), { execution, balance: 1 })));
  });

tests
  .stateTest("selfdestruct_without_balance")
  .description("A SELFDESTRUCT with nothing to leave makes no account, and pays for none.")
  .define(({ pre }) => {
    const address = pre.nonexistentAccount();
    const execution = PUSH_GAS + SELFDESTRUCT_GAS + COLD_ACCOUNT_ACCESS;
    return metered(pre, inCall(pre, work(Op.SELFDESTRUCT(address), { execution, leaves: staysAbsent(address) })));
  });

everyReservoir
  .stateTest("selfdestruct_in_borrowed_code")
  .description("The balance that decides on a new beneficiary is that of the running account, not of the code's.")
  .parametrize("frame", [
    { name: "CALLCODE", opcode: Op.CALLCODE },
    { name: "DELEGATECALL", opcode: Op.DELEGATECALL },
  ])
  .define(({ pre, reservoir, frame }) =>
    metered(pre, inCall(pre, bequeathToNewAccount(pre.nonexistentAccount()), frame), reservoir.of(NEW_ACCOUNT_GAS)),
  );

everyReservoir
  .stateTest("selfdestruct_refills_nothing")
  .description("A contract that is made and destroyed in one transaction stays paid for, with its slots and its heir.")
  .validBefore("EIP4758")
  .withAllCreateOpcodes()
  .parametrize("hasNewHeir", [false, true])
  .define(({ pre, reservoir, createOpcode: opcode, hasNewHeir }) => {
    const toOrigin = work(Op.SELFDESTRUCT(Op.ORIGIN), { execution: 2 + SELFDESTRUCT_GAS });
    const init = inOrder(newSlot(), hasNewHeir ? bequeathToNewAccount(pre.nonexistentAccount()) : toOrigin);
    const creation = inCreation(init, { opcode });
    const leaves = (address: Address) => ({
      ...init.leaves(address, true),
      [computeCreateAddress({ address, nonce: 1, initcode: init.code, opcode })]: null,
    });
    return metered(pre, { ...creation, leaves }, reservoir.of(creation.state));
  });

tests
  .blockchainTest("account_from_earlier_in_chain")
  .description("An account that a transfer or a withdrawal has made is not paid for again.")
  .parametrize("madeBy", ["transaction", "withdrawal"] as const)
  .define(({ pre, madeBy }) => {
    const address = pre.nonexistentAccount();
    const again = running(pre, send(address, COLD_ACCOUNT_ACCESS));
    if (madeBy === "withdrawal") {
      return {
        blocks: [{ withdrawals: [{ address, amount: 1 }], headerVerify: { gasUsed: 0 } }, blockOf(again)],
        post: { [address]: { balance: 10 ** 9 + 1 } },
      };
    }
    const first = priced(pre, { to: address, value: 1 }, { state: NEW_ACCOUNT_GAS });
    return { blocks: [blockOf(first, again)], post: { [address]: { balance: 2 } } };
  });
