import { Op, param, TransactionException } from "evmfill";
import { AT_FORK, BEFORE_FORK, errorIf, submit } from "../../helpers/index.js";
import { DELEGATION_GAS, NEW_ACCOUNT_GAS } from "../eip8037_state_gas/spec.js";
import { ACCOUNT_WRITE, COLD_ACCOUNT_ACCESS, CREATE_ACCESS, WARM_ACCESS } from "../eip8038_state_access_gas/spec.js";
import { CALL_COST, EXECUTION_PER_AUTH_BASE_COST, eip2780, TX_BASE_COST, TX_VALUE_COST } from "./spec.js";

const tests = eip2780.validFrom("Amsterdam");

// The EIP's reference cases, each with exactly the gas that it uses.
tests
  .stateTest("reference_cases")
  .parametrize(["recipient", "value", "gasUsed"], [
    ["self", 1, TX_BASE_COST],
    ["existing", 0, CALL_COST],
    ["absent", 0, CALL_COST],
    ["existing", 1, CALL_COST + TX_VALUE_COST],
    ["delegated", 0, CALL_COST + COLD_ACCOUNT_ACCESS],
    ["delegated", 1, CALL_COST + TX_VALUE_COST + COLD_ACCOUNT_ACCESS],
    ["absent", 1, CALL_COST + TX_VALUE_COST + NEW_ACCOUNT_GAS],
    ["creation", 0, TX_BASE_COST + CREATE_ACCESS + NEW_ACCOUNT_GAS],
    ["creation", 1, TX_BASE_COST + CREATE_ACCESS + NEW_ACCOUNT_GAS],
  ] as const)
  .define(({ pre, recipient, value, gasUsed }) => {
    const sender = pre.fundEoa();
    const to = {
      self: () => sender,
      existing: () => pre.fundEoa(1),
      absent: () => pre.nonexistentAccount(),
      delegated: () => pre.fundEoa({ delegation: pre.deployContract({ code: Op.STOP }) }),
      creation: () => null,
    }[recipient]();
    return submit(pre, { sender, to, value, gasLimit: gasUsed, expectedReceipt: { status: 1, gasUsed } });
  });

// Only the part of the cost that needs no state decides validity.
tests
  .stateTest("validity")
  .parametrize(
    ["isCreation", "value", "intrinsic"],
    [
      [false, 0, CALL_COST],
      [false, 1, CALL_COST + TX_VALUE_COST],
      [true, 1, TX_BASE_COST + CREATE_ACCESS],
    ],
  )
  .parametrize("shortfall", [0, 1])
  .define(({ pre, isCreation, value, intrinsic, shortfall }) =>
    submit(pre, {
      to: isCreation ? null : pre.nonexistentAccount(),
      value,
      gasLimit: intrinsic - shortfall,
      error: errorIf(shortfall > 0, TransactionException.INTRINSIC_GAS_TOO_LOW),
    }),
  );

// A transaction that cannot pay for its recipient's creation is valid, fails, and moves nothing.
tests.stateTest("new_account_one_gas_short").define(({ pre }) => {
  const to = pre.nonexistentAccount();
  const gasLimit = CALL_COST + TX_VALUE_COST + NEW_ACCOUNT_GAS - 1;
  return {
    tx: { sender: pre.fundEoa(), to, value: 1, gasLimit, expectedReceipt: { status: 0, gasUsed: gasLimit } },
    post: { [to]: null },
  };
});

// A delegate that is warm already, here the sender, costs the warm price.
tests.stateTest("warm_delegate").define(({ pre }) => {
  const sender = pre.fundEoa();
  const to = pre.fundEoa({ delegation: sender });
  return submit(pre, { sender, to, expectedReceipt: { gasUsed: CALL_COST + WARM_ACCESS } });
});

// An authorization pays for what it writes. One gas short of that, it is undone.
tests
  .stateTest("authorization")
  .parametrize(["authority", "runtimeGas"], [
    ["absent", ACCOUNT_WRITE + NEW_ACCOUNT_GAS + DELEGATION_GAS],
    ["existing", ACCOUNT_WRITE + DELEGATION_GAS],
    ["delegated", ACCOUNT_WRITE],
    ["sender", DELEGATION_GAS],
  ] as const)
  .parametrize("shortfall", [param(0, { id: "exact" }), param(1, { id: "short" })])
  .define(({ pre, authority, runtimeGas, shortfall }) => {
    const sender = pre.fundEoa();
    const to = pre.deployContract({ code: Op.STOP });
    const signer = {
      absent: () => pre.fundEoa(0),
      existing: () => pre.fundEoa(1),
      delegated: () => pre.fundEoa({ delegation: sender }),
      sender: () => sender,
    }[authority]();
    const gasLimit = CALL_COST + EXECUTION_PER_AUTH_BASE_COST + runtimeGas - shortfall;
    const unchanged = authority === "absent" ? null : { code: pre.get(signer)?.code };
    return {
      tx: {
        sender,
        to,
        gasLimit,
        authorizationList: [{ signer, address: to }],
        expectedReceipt: { status: !shortfall, gasUsed: gasLimit },
      },
      post: { [signer.address]: shortfall ? unchanged : { code: `0xef0100${to.slice(2)}` } },
    };
  });

// A second authorization of one account pays neither for the write nor for the code again.
tests.stateTest("repeated_authority").define(({ pre }) => {
  const to = pre.deployContract({ code: Op.STOP });
  const signer = pre.fundEoa(1);
  const gasUsed = CALL_COST + 2 * EXECUTION_PER_AUTH_BASE_COST + ACCOUNT_WRITE + DELEGATION_GAS;
  return {
    tx: {
      sender: pre.fundEoa(),
      to,
      authorizationList: [
        { signer, address: signer },
        { signer, address: to },
      ],
      expectedReceipt: { gasUsed },
    },
    post: { [signer.address]: { nonce: 2 } },
  };
});

// A call with no value gets cheaper at the fork.
eip2780
  .blockchainTest("activates")
  .validAtTransitionTo("Amsterdam")
  .define(({ pre }) => {
    const call = { sender: pre.fundEoa(), to: pre.fundEoa(1) };
    return {
      blocks: [
        { timestamp: BEFORE_FORK, txs: [{ ...call, expectedReceipt: { gasUsed: 21_000 } }] },
        { timestamp: AT_FORK, txs: [{ ...call, expectedReceipt: { gasUsed: CALL_COST } }] },
      ],
    };
  });
