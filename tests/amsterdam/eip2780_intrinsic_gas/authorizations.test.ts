import { type Address, type AuthorizationSpec, type Eoa, Op, type Pre } from "evmfill";
import { MAX_NONCE, PUSH_GAS, range, SECP256K1_ORDER } from "../../helpers/index.js";
import { indicator, ZERO_ADDRESS } from "../../prague/eip7702_set_code/spec.js";
import { RESERVOIRS } from "../eip8037_state_gas/cases.js";
import { alone, atLeastGas, blockOf, costs, halted, priced } from "../eip8037_state_gas/metered.js";
import { DELEGATION_GAS, NEW_ACCOUNT_GAS, NEW_SLOT_GAS, spill, TX_MAX_GAS_LIMIT } from "../eip8037_state_gas/spec.js";
import { end, FAILURES, inOrder, newSlot, write } from "../eip8037_state_gas/work.js";
import { ACCOUNT_WRITE, COLD_ACCOUNT_ACCESS, WARM_ACCESS } from "../eip8038_state_access_gas/spec.js";
import { eip2780, upfrontGas } from "./spec.js";

const tests = eip2780.validFrom("Amsterdam");
const everyReservoir = tests.parametrize("reservoir", RESERVOIRS);

const FIRST: Address = "0x00000000000000000000000000000000000d0001";
const SECOND: Address = "0x00000000000000000000000000000000000d0002";
const NEW_AUTHORITY_GAS = NEW_ACCOUNT_GAS + DELEGATION_GAS;

const SIGNERS = {
  absent: (pre: Pre) => pre.fundEoa(0),
  existing: (pre: Pre) => pre.fundEoa(),
  delegated: (pre: Pre) => pre.fundEoa({ delegation: FIRST }),
};
const everySigner = tests.parametrize("authority", ["absent", "existing", "delegated"] as const);

/** The state gas for all of one authority's valid authorizations. */
function stateGasOf(authority: keyof typeof SIGNERS, addresses: readonly Address[]): number {
  const setsCode = authority !== "delegated" && addresses.some((address) => address !== ZERO_ADDRESS);
  return (authority === "absent" ? NEW_ACCOUNT_GAS : 0) + (setsCode ? DELEGATION_GAS : 0);
}

const codeFor = (address: Address) => (address === ZERO_ADDRESS ? "0x" : indicator(address));

function unchanged(pre: Pre, signer: Eoa) {
  const account = pre.get(signer);
  return { [signer.address]: account ? { nonce: account.nonce, code: account.code } : null };
}

tests
  .stateTest("intrinsic_gas")
  .description("Each authorization needs 7,816 gas up front, on top of the cost of the recipient and the value.")
  .parametrize("count", [1, 3])
  .parametrize("kind", ["self", "call", "transfer"] as const)
  .parametrize("shortfall", [0, 1])
  .define(({ pre, count, kind, shortfall }) => {
    const sender = pre.fundEoa();
    const authorizationList = range(1, count).map(() => ({ signer: pre.fundEoa(), address: FIRST, nonce: 1 }));
    return atLeastGas(
      pre,
      { sender, to: kind === "self" ? sender : pre.fundEoa(), value: Number(kind === "transfer"), authorizationList },
      shortfall,
    );
  });

everySigner
  .stateTest("exact_gas")
  .description("An authorization pays for what it writes, and one gas short of that it is undone.")
  .checklist("gas_cost_changes/test/out_of_gas")
  .parametrize("address", [FIRST, SECOND, ZERO_ADDRESS], { ids: ["set", "set_other", "clear"] })
  .parametrize("shortfall", [0, 1])
  .define(({ pre, authority, address, shortfall }) => {
    // An account that does not delegate yet has no other delegate, so there it names itself.
    const signer = SIGNERS[authority](pre);
    const target = address === SECOND && authority !== "delegated" ? signer.address : address;
    const authorizationList = [{ signer, address: target }];
    const state = stateGasOf(authority, [target]);
    const tx = {
      authorizationList,
      gasLimit: upfrontGas({ authorizationList }).intrinsic + ACCOUNT_WRITE + state - shortfall,
    };
    if (shortfall) return alone(halted(pre, tx, { post: unchanged(pre, signer) }));
    const post = { [signer.address]: { code: codeFor(target), nonce: authority === "delegated" ? 2 : 1 } };
    return costs(pre, tx, { execution: ACCOUNT_WRITE, state, post });
  });

everySigner
  .stateTest("repeated_authority")
  .description("An authority pays at most once for its account, its write and its code, and clearing refills nothing.")
  .parametrize(
    "addresses",
    [
      [FIRST, FIRST],
      [FIRST, SECOND],
      [FIRST, ZERO_ADDRESS],
      [ZERO_ADDRESS, FIRST],
      [ZERO_ADDRESS, ZERO_ADDRESS],
      [FIRST, ZERO_ADDRESS, SECOND],
    ],
    { ids: ["set_same", "set_other", "set_clear", "clear_set", "clear_clear", "set_clear_set"] },
  )
  .define(({ pre, authority, addresses }) => {
    const signer = SIGNERS[authority](pre);
    const post = {
      [signer.address]: {
        code: codeFor(addresses.at(-1) ?? ZERO_ADDRESS),
        nonce: addresses.length + Number(authority === "delegated"),
      },
    };
    return costs(
      pre,
      { authorizationList: addresses.map((address) => ({ signer, address })) },
      { execution: ACCOUNT_WRITE, state: stateGasOf(authority, addresses), post },
    );
  });

tests
  .stateTest("authorities_are_tracked_apart")
  .description("Each of several authorities pays once, also when their authorizations alternate.")
  .define(({ pre }) => {
    const signers = Object.values(SIGNERS).map((make) => make(pre));
    const authorizationList = [FIRST, SECOND].flatMap((address) => signers.map((signer) => ({ signer, address })));
    const post = Object.fromEntries(signers.map(({ address }) => [address, { code: indicator(SECOND) }]));
    return costs(
      pre,
      { authorizationList },
      { execution: 3 * ACCOUNT_WRITE, state: NEW_ACCOUNT_GAS + 2 * DELEGATION_GAS, post },
    );
  });

tests
  .stateTest("sender_as_authority")
  .description("The sender's write is part of the base cost, so its authorization pays only for new code.")
  .parametrize("authority", ["existing", "delegated"] as const)
  .parametrize("address", [SECOND, ZERO_ADDRESS], { ids: ["set", "clear"] })
  .parametrize("isRecipient", [false, true])
  .define(({ pre, authority, address, isRecipient }) => {
    const sender = SIGNERS[authority](pre);
    const tx = { sender, to: isRecipient ? sender : pre.fundEoa(), authorizationList: [{ signer: sender, address }] };
    const execution = isRecipient && address !== ZERO_ADDRESS ? COLD_ACCOUNT_ACCESS : 0;
    return costs(pre, tx, {
      execution,
      state: stateGasOf(authority, [address]),
      post: { [sender.address]: { code: codeFor(address) } },
    });
  });

everySigner
  .stateTest("recipient_as_authority")
  .description("The recipient's write is paid for only by value, and its account once, by the authorization.")
  .parametrize("value", [0, 1])
  .parametrize("address", [SECOND, ZERO_ADDRESS], { ids: ["set", "clear"] })
  .define(({ pre, authority, value, address }) => {
    const to = SIGNERS[authority](pre);
    const execution = (value ? 0 : ACCOUNT_WRITE) + (address === ZERO_ADDRESS ? 0 : COLD_ACCOUNT_ACCESS);
    const post = { [to.address]: { code: codeFor(address) } };
    return costs(
      pre,
      { to, value, authorizationList: [{ signer: to, address }] },
      { execution, state: stateGasOf(authority, [address]), post },
    );
  });

tests
  .stateTest("value_pays_for_no_other_authority")
  .description("The value of a transaction does not pay for the write to an authority that is not its recipient.")
  .define(({ pre }) =>
    costs(
      pre,
      { to: pre.fundEoa(), value: 1, authorizationList: [{ signer: pre.fundEoa(), address: FIRST }] },
      { execution: ACCOUNT_WRITE, state: DELEGATION_GAS },
    ),
  );

tests
  .stateTest("warm_authority_has_no_discount")
  .description("An authority that is listed or is the coinbase pays as much as any other.")
  .parametrize("warmedBy", ["access_list", "coinbase"] as const)
  .define(({ pre, warmedBy }) => {
    const signer = pre.fundEoa();
    const tx = {
      authorizationList: [{ signer, address: FIRST }],
      accessList: warmedBy === "access_list" ? [{ address: signer }] : [],
    };
    const spec = costs(pre, tx, {
      execution: ACCOUNT_WRITE,
      state: DELEGATION_GAS,
      post: { [signer.address]: { code: indicator(FIRST) } },
    });
    return { ...spec, env: warmedBy === "coinbase" ? { feeRecipient: signer.address } : {} };
  });

const FAULTS: { name: string; fields: Partial<AuthorizationSpec>; warms: boolean }[] = [
  { name: "wrong_nonce", fields: { nonce: 1 }, warms: true },
  { name: "max_nonce", fields: { nonce: MAX_NONCE }, warms: false },
  { name: "wrong_chain", fields: { chainId: 2 ** 40 }, warms: false },
  { name: "high_s", fields: { nonce: 0, s: SECP256K1_ORDER / 2n + 1n }, warms: false },
];

tests
  .stateTest("invalid_authorization")
  .description(
    "An invalid authorization pays its intrinsic gas and no more, and warms its signer only once it is read.",
  )
  .parametrize("fault", FAULTS)
  .define(({ pre, fault }) => {
    const signer = pre.fundEoa(0);
    const tx = {
      to: pre.deployContract({ code: Op.BALANCE(signer) }),
      authorizationList: [{ signer, address: FIRST, ...fault.fields }],
    };
    return costs(pre, tx, {
      execution: PUSH_GAS + (fault.warms ? WARM_ACCESS : COLD_ACCOUNT_ACCESS),
      post: { [signer.address]: null },
    });
  });

tests
  .stateTest("authority_with_code")
  .description("An authorization whose signer is a contract is skipped, and pays for no write.")
  .preAllocMutable()
  .define(({ pre }) => {
    const signer = pre.fundEoa({ code: Op.STOP });
    return costs(pre, { authorizationList: [{ signer, address: FIRST }] }, { post: unchanged(pre, signer) });
  });

everySigner
  .stateTest("invalid_authorization_pays_for_nothing")
  .description("A skipped authorization does not count as the first write, so the valid one after it pays in full.")
  .define(({ pre, authority }) => {
    const signer = SIGNERS[authority](pre);
    const authorizationList = [
      { signer, address: FIRST, nonce: 7 },
      { signer, address: SECOND, nonce: pre.get(signer)?.nonce ?? 0 },
    ];
    return costs(
      pre,
      { authorizationList },
      {
        execution: ACCOUNT_WRITE,
        state: stateGasOf(authority, [SECOND]),
        post: { [signer.address]: { code: indicator(SECOND) } },
      },
    );
  });

tests
  .stateTest("later_charge_undoes_delegations")
  .description("Running out of gas at any later charge before the first frame undoes the delegations already made.")
  .parametrize("charge", ["second_authorization", "new_recipient", "delegate"] as const)
  .parametrize("shortfall", [0, 1])
  .define(({ pre, charge, shortfall }) => {
    const [sender, signer] = [pre.fundEoa(), pre.fundEoa(0)];
    const first = { signer, address: FIRST };
    const later = {
      second_authorization: {
        tx: { authorizationList: [first, { signer: pre.fundEoa(), address: FIRST }] },
        execution: ACCOUNT_WRITE,
        state: DELEGATION_GAS,
      },
      new_recipient: { tx: { to: pre.nonexistentAccount(), value: 1 }, execution: 0, state: NEW_ACCOUNT_GAS },
      delegate: { tx: { to: SIGNERS.delegated(pre) }, execution: COLD_ACCOUNT_ACCESS, state: 0 },
    }[charge];
    const fields = { sender, authorizationList: [first], ...later.tx };
    const [execution, state] = [ACCOUNT_WRITE + later.execution, NEW_AUTHORITY_GAS + later.state];
    const tx = { ...fields, gasLimit: upfrontGas(fields).intrinsic + execution + state - shortfall };
    const post = { [sender.address]: { nonce: 1 }, [signer.address]: shortfall ? null : { code: indicator(FIRST) } };
    return shortfall ? alone(halted(pre, tx, { post })) : costs(pre, tx, { execution, state, post });
  });

tests
  .stateTest("undone_authorization_of_sender")
  .description("When the sender's own authorization is undone, its nonce still moves once, for the transaction.")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const fields = { sender, to: sender, authorizationList: [{ signer: sender, address: FIRST }] };
    const gasLimit = upfrontGas(fields).intrinsic + DELEGATION_GAS + COLD_ACCOUNT_ACCESS - 1;
    return alone(halted(pre, { ...fields, gasLimit }, { post: { [sender.address]: { nonce: 1, code: "0x" } } }));
  });

tests
  .stateTest("no_cheaper_authorization_after_failure")
  .description("An authorization that runs out of gas ends the transaction, even if the next would be free.")
  .define(({ pre }) => {
    const sender = SIGNERS.delegated(pre);
    const fields = {
      sender,
      authorizationList: [
        { signer: pre.fundEoa(0), address: FIRST },
        { signer: sender, address: SECOND },
      ],
    };
    const tx = { ...fields, gasLimit: upfrontGas(fields).intrinsic + NEW_ACCOUNT_GAS };
    return alone(halted(pre, tx, { post: { [sender.address]: { nonce: 2, code: indicator(FIRST) } } }));
  });

tests
  .stateTest("undone_authorizations_refill_reservoir")
  .description("Running out of gas before the first frame gives the reservoir back, and a write cannot draw on it.")
  .parametrize("shortfall", [0, 4])
  .define(({ pre, shortfall }) => {
    // The access list takes the gas below the cap down to what the two writes need.
    const signer = pre.fundEoa(0);
    const fields = {
      authorizationList: [
        { signer, address: FIRST },
        { signer: pre.fundEoa(), address: FIRST },
      ],
      accessList: [{ address: 0, storageKeys: range(1, 4_130).map(() => 0) }],
      stateGasReservoir: 1_000_000,
    };
    const zeros = (TX_MAX_GAS_LIMIT - upfrontGas(fields).intrinsic - 2 * ACCOUNT_WRITE + shortfall) / 4;
    const tx = { ...fields, data: new Uint8Array(zeros) };
    const post = { [signer.address]: shortfall ? null : { code: indicator(FIRST) } };
    return shortfall
      ? alone(halted(pre, tx, { post }))
      : costs(pre, tx, { execution: 2 * ACCOUNT_WRITE, state: NEW_AUTHORITY_GAS + DELEGATION_GAS, post });
  });

everyReservoir
  .stateTest("paid_from_reservoir_first")
  .description("An authorization's state gas comes from the reservoir first, and its write from the gas left.")
  .parametrize("authority", ["absent", "existing"] as const)
  .define(({ pre, reservoir, authority }) => {
    const state = stateGasOf(authority, [FIRST]);
    const to = pre.deployContract({ code: Op.SSTORE(0, Op.GAS), storage: { 0: 1 } });
    const tx = {
      to,
      authorizationList: [{ signer: SIGNERS[authority](pre), address: FIRST }],
      stateGasReservoir: reservoir.of(state),
    };
    const gas = TX_MAX_GAS_LIMIT - upfrontGas(tx).intrinsic - ACCOUNT_WRITE - spill(state, tx.stateGasReservoir) - 2;
    return costs(pre, tx, {
      execution: ACCOUNT_WRITE + write(gas, { original: 1 }).execution - 1,
      state,
      post: { [to]: { storage: { 0: gas } } },
    });
  });

everyReservoir
  .stateTest("delegation_outlives_failed_frame")
  .description(
    "A delegation and its state gas stay when the first frame fails, while that frame's own state is refilled.",
  )
  .parametrize("authority", ["absent", "existing"] as const)
  .parametrize("ending", FAILURES)
  .define(({ pre, reservoir, authority, ending }) => {
    const [signer, body, state] = [
      SIGNERS[authority](pre),
      inOrder(newSlot(), end(ending)),
      stateGasOf(authority, [FIRST]),
    ];
    const to = pre.deployContract({ code: body.code });
    const tx = {
      to,
      authorizationList: [{ signer, address: FIRST }],
      stateGasReservoir: reservoir.of(state + NEW_SLOT_GAS),
    };
    const post = { [signer.address]: { code: indicator(FIRST) }, [to]: { storage: {} } };
    return ending === "halt"
      ? alone(halted(pre, tx, { state, post }))
      : costs(pre, tx, { execution: ACCOUNT_WRITE + body.execution, state, status: false, post });
  });

tests
  .stateTest("new_recipient_outlives_failed_frame")
  .description(
    "A recipient that its own authorization made stays paid for when its code fails and the value goes back.",
  )
  .parametrize("ending", FAILURES)
  .define(({ pre, ending }) => {
    const [to, address] = [pre.fundEoa(0), pre.deployContract({ code: end(ending).code })];
    const tx = { to, value: 1, authorizationList: [{ signer: to, address }], stateGasReservoir: NEW_AUTHORITY_GAS };
    const outcome = { state: NEW_AUTHORITY_GAS, post: { [to.address]: { balance: 0, code: indicator(address) } } };
    return ending === "halt"
      ? alone(halted(pre, tx, outcome))
      : costs(pre, tx, { ...outcome, execution: COLD_ACCOUNT_ACCESS + end(ending).execution, status: false });
  });

everyReservoir
  .stateTest("recipient_is_refilled_and_authority_is_not")
  .description("When a precompile fails, the account that value would have made is refilled, and a delegation is not.")
  .define(({ pre, reservoir }) => {
    const signer = pre.fundEoa();
    const tx = {
      to: 9,
      value: 1,
      authorizationList: [{ signer, address: FIRST }],
      stateGasReservoir: reservoir.of(NEW_AUTHORITY_GAS),
    };
    return alone(halted(pre, tx, { state: DELEGATION_GAS, post: { [signer.address]: { code: indicator(FIRST) } } }));
  });

tests
  .stateTest("call_pays_for_authority_again")
  .description("Value for a new authority pays for the write again, but not for the account.")
  .define(({ pre }) => {
    const signer = pre.fundEoa(0);
    const to = pre.deployContract({ code: Op.CALL({ gas: 0, address: signer, value: 1 }), balance: 1 });
    const execution = 2 * ACCOUNT_WRITE + 7 * PUSH_GAS + WARM_ACCESS;
    return costs(
      pre,
      { to, authorizationList: [{ signer, address: ZERO_ADDRESS }] },
      { execution, state: NEW_ACCOUNT_GAS, post: { [signer.address]: { balance: 1 } } },
    );
  });

tests
  .blockchainTest("each_transaction_pays_anew")
  .description("Each transaction pays for the write, and for the code if the one before it left none.")
  .parametrize("between", [SECOND, ZERO_ADDRESS], { ids: ["changed", "cleared"] })
  .define(({ pre, between }) => {
    const signer = pre.fundEoa(0);
    const step = (address: Address, state: number) =>
      priced(pre, { authorizationList: [{ signer, address }] }, { execution: ACCOUNT_WRITE, state });
    return {
      blocks: [
        blockOf(
          step(FIRST, NEW_AUTHORITY_GAS),
          step(between, 0),
          step(FIRST, between === ZERO_ADDRESS ? DELEGATION_GAS : 0),
        ),
      ],
      post: { [signer.address]: { nonce: 3, code: indicator(FIRST) } },
    };
  });

tests
  .blockchainTest("undone_authorization_can_be_sent_again")
  .description("An authorization that ran out of gas is still valid for the next transaction, which pays in full.")
  .define(({ pre }) => {
    const signer = pre.fundEoa(0);
    const authorizationList = [{ signer, address: FIRST, nonce: 0 }];
    const fields = { authorizationList, to: pre.nonexistentAccount(), value: 1 };
    const short = halted(pre, {
      ...fields,
      gasLimit: upfrontGas(fields).intrinsic + ACCOUNT_WRITE + NEW_AUTHORITY_GAS,
    });
    const enough = priced(pre, { authorizationList }, { execution: ACCOUNT_WRITE, state: NEW_AUTHORITY_GAS });
    return { blocks: [blockOf(short, enough)], post: { [signer.address]: { nonce: 1, code: indicator(FIRST) } } };
  });
