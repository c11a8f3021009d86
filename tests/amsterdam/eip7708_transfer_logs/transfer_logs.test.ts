import { Conditional, computeCreateAddress, Op } from "evmfill";
import { AT_FORK, BEFORE_FORK, call, deployFactory, submit } from "../../helpers/index.js";
import { eip7708, transferLog } from "./spec.js";

const tests = eip7708.validFrom("Amsterdam");

// The transaction's own transfer is logged before anything that its code logs. Fees are not logged.
tests
  .stateTest("transaction")
  .withAllTxTypes()
  .define(({ pre, txType }) => {
    const sender = pre.fundEoa();
    const to = pre.deployContract({ code: Op.LOG0(0, 0) });
    return submit(pre, {
      type: txType,
      sender,
      to,
      value: 7,
      expectedReceipt: { logs: [transferLog(sender, to, 7), { address: to }] },
    });
  });

// Nothing is logged where no ether changes hands, or where the move is undone.
tests
  .stateTest("no_log")
  .parametrize("reason", ["no_value", "to_self", "callcode", "reverted", "selfdestruct_to_self"] as const)
  .define(({ pre, reason }) => {
    const code = {
      no_value: () => call(pre.fundEoa(1)),
      to_self: () => call(Op.ADDRESS, { gas: 0, value: 1 }),
      callcode: () => call(pre.fundEoa(1), { opcode: Op.CALLCODE, value: 1 }),
      reverted: () => call(pre.deployContract({ code: Op.REVERT(0, 0) }), { value: 1 }),
      selfdestruct_to_self: () => Op.SELFDESTRUCT(Op.ADDRESS),
    }[reason]();
    // The call to itself must succeed, so it stops at once when it brings value.
    const to = pre.deployContract({
      code: Conditional({ condition: Op.ISZERO(Op.CALLVALUE), ifTrue: code }),
      balance: 1,
    });
    return submit(pre, { to, expectedReceipt: { status: 1, logs: [] } });
  });

// A call and a self-destruct are logged in the order that they happen.
tests.stateTest("call_and_selfdestruct").define(({ pre }) => {
  const [payee, heir] = [pre.fundEoa(1), pre.nonexistentAccount()];
  const to = pre.deployContract({ code: [call(payee, { value: 3 }), Op.SELFDESTRUCT(heir)], balance: 10 });
  return submit(pre, { to, expectedReceipt: { logs: [transferLog(to, payee, 3), transferLog(to, heir, 7)] } });
});

// An endowment is logged as a transfer to the new contract.
tests
  .stateTest("create")
  .withAllCreateOpcodes()
  .define(({ pre, createOpcode }) => {
    const { factory, created } = deployFactory(pre, Op.STOP, { opcode: createOpcode, value: 5 });
    return submit(pre, { to: factory, expectedReceipt: { logs: [transferLog(factory, created, 5)] } });
  });

// So is the value of a transaction that creates a contract.
tests.stateTest("creating_transaction").define(({ pre }) => {
  const sender = pre.fundEoa();
  const logs = [transferLog(sender, computeCreateAddress({ address: sender, nonce: 0 }), 5)];
  return submit(pre, { sender, to: null, value: 5, expectedReceipt: { logs } });
});

// Transfers are logged from the fork on.
eip7708
  .blockchainTest("activates")
  .validAtTransitionTo("Amsterdam")
  .define(({ pre }) => {
    const transfer = { sender: pre.fundEoa(), to: pre.fundEoa(1), value: 1 };
    return {
      blocks: [
        { timestamp: BEFORE_FORK, txs: [{ ...transfer, expectedReceipt: { logs: [] } }] },
        {
          timestamp: AT_FORK,
          txs: [{ ...transfer, expectedReceipt: { logs: [transferLog(transfer.sender, transfer.to, 1)] } }],
        },
      ],
    };
  });
