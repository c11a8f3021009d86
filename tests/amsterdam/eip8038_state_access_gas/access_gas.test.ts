import {
  AT_FORK,
  acrossFork,
  BEFORE_FORK,
  computeCreateAddress,
  expectExactGas,
  expectGas,
  expectWarm,
  expectWord,
  gasOf,
  label,
  Op,
  probe,
  TransactionException,
} from "evmfill";
import { SELFDESTRUCT_GAS } from "../../berlin/eip2929_cold_and_warm_access/spec.js";
import { call, MAX_WORD, memoryGas, PUSH_GAS, resultOf, returning, succeeds } from "../../helpers/index.js";
import { initcodeCost } from "../../shanghai/eip3860_initcode_limit/spec.js";
import { allButOne64th } from "../../tangerine_whistle/eip150_io_gas/spec.js";
import { upfrontGas } from "../eip2780_intrinsic_gas/spec.js";
import { metered } from "../eip8037_state_gas/metered.js";
import { codeHashGas, NEW_ACCOUNT_GAS } from "../eip8037_state_gas/spec.js";
import { end, FAILURES, inCall, NOTHING, work } from "../eip8037_state_gas/work.js";
import {
  ACCESS_OPCODES,
  ACCOUNT_ACCESSES,
  ACCOUNT_WRITE,
  accountAccessGas,
  CALL_STIPEND,
  COLD_ACCOUNT_ACCESS,
  CREATE_ACCESS,
  codeReadGas,
  eip8038,
  WARM_ACCESS,
} from "./spec.js";

const tests = eip8038.validFrom("Amsterdam");
const everyAccess = tests.parametrize("opcode", ACCESS_OPCODES);
const valueCalls = tests.parametrize("opcode", [Op.CALL, Op.CALLCODE]);
/** With state gas in the reservoir, GAS measures execution alone. */
const WITH_RESERVOIR = { tx: { stateGasReservoir: 10 * NEW_ACCOUNT_GAS }, balance: 10 };

everyAccess
  .stateTest("account_of_any_kind")
  .description("An access costs the same for an EOA, a contract of the largest size and a precompile's cold neighbour.")
  .checklist("gas_cost_changes/test/gas_updates_measurement")
  .parametrize("account", ["eoa", "largest_contract", "after_last_precompile"] as const)
  .define(({ pre, opcode, account }) => {
    const address = {
      eoa: () => pre.fundEoa(1),
      largest_contract: () => pre.deployContract({ code: new Uint8Array(0x1_0000) }),
      after_last_precompile: () => 0x101,
    }[account]();
    const access = ACCOUNT_ACCESSES[opcode](address);
    return probe(pre, [
      expectGas(access, COLD_ACCOUNT_ACCESS + codeReadGas(opcode), "cold"),
      expectGas(access, WARM_ACCESS + codeReadGas(opcode), "warm"),
    ]);
  });

everyAccess
  .stateTest("warm_from_the_start")
  .description("An account that starts warm costs the warm price, and the second read of its code all the same.")
  .parametrize("warmedAs", ["sender", "coinbase", "listed", "authority"] as const)
  .define(({ pre, opcode, warmedAs }) => {
    const account = pre.fundEoa();
    const options = {
      sender: { tx: { sender: account } },
      coinbase: { env: { feeRecipient: account.address } },
      listed: { tx: { accessList: [{ address: account }] } },
      authority: { tx: { authorizationList: [{ signer: account, address: 0 }] } },
    }[warmedAs];
    return probe(pre, expectGas(ACCOUNT_ACCESSES[opcode](account), WARM_ACCESS + codeReadGas(opcode)), options);
  });

everyAccess
  .stateTest("warm_exact_gas")
  .description("A warm access runs on exactly its gas, and the reservoir does not make up for one gas less.")
  .define(({ pre, opcode }) => {
    const sender = pre.fundEoa();
    const code = ACCOUNT_ACCESSES[opcode](sender);
    const gas = code.maxStackHeight * PUSH_GAS + WARM_ACCESS + codeReadGas(opcode);
    return probe(pre, expectExactGas(pre.deployContract({ code }), gas), { tx: { ...WITH_RESERVOIR.tx, sender } });
  });

everyAccess
  .stateTest("cold_again_after_failure")
  .description("An account that only a failed frame has read costs the cold price again.")
  .parametrize("ending", FAILURES)
  .define(({ pre, opcode, ending }) => {
    const access = ACCOUNT_ACCESSES[opcode](pre.fundEoa(1));
    return probe(pre, [
      expectWord(succeeds(pre, [access, end(ending).code]), false),
      expectGas(access, COLD_ACCOUNT_ACCESS + codeReadGas(opcode)),
    ]);
  });

tests
  .stateTest("cold_again_after_any_call")
  .description("Borrowed code and static calls that fail also leave the accounts that they read at the cold price.")
  .withAllCallOpcodes({ selector: (opcode) => opcode !== Op.CALL })
  .define(({ pre, callOpcode: opcode }) => {
    const read = Op.BALANCE(pre.fundEoa(1));
    return probe(pre, [
      expectWord(succeeds(pre, [read, Op.REVERT(0, 0)], { opcode }), false),
      expectGas(read, COLD_ACCOUNT_ACCESS),
    ]);
  });

tests
  .stateTest("reads_do_not_follow_delegation")
  .description("Reading a delegated account pays for that account alone, and leaves its delegate cold.")
  .parametrize("opcode", ["BALANCE", "EXTCODEHASH", "EXTCODESIZE", "EXTCODECOPY"] as const)
  .define(({ pre, opcode }) => {
    const delegation = pre.deployContract({ code: Op.STOP });
    return probe(pre, [
      expectGas(ACCOUNT_ACCESSES[opcode](pre.fundEoa({ delegation })), COLD_ACCOUNT_ACCESS + codeReadGas(opcode)),
      expectWarm(delegation, false),
    ]);
  });

tests
  .stateTest("extcodecopy_by_size")
  .description("EXTCODECOPY pays for its two reads, its words and its memory, to the last unit.")
  .parametrize("size", [1, 32, 33])
  .parametrize("isWarm", [false, true])
  .define(({ pre, size, isWarm }) => {
    const address = pre.deployContract({ code: Op.JUMPDEST });
    const gas = 4 * PUSH_GAS + accountAccessGas(isWarm) + WARM_ACCESS + 3 * Math.ceil(size / 32) + memoryGas(size);
    return probe(pre, [
      isWarm ? Op.BALANCE(address) : [],
      expectExactGas(pre.deployContract({ code: Op.EXTCODECOPY({ address, size }) }), gas),
    ]);
  });

tests
  .stateTest("own_code_has_no_second_read")
  .description("CODESIZE, CODECOPY and SELFBALANCE keep their prices, while the EXT forms pay for the running account.")
  .define(({ pre }) =>
    probe(pre, [
      expectGas(Op.CODESIZE(), 2),
      expectGas(Op.CODECOPY(0, 0, 0), 3),
      expectGas(Op.SELFBALANCE(), 5),
      expectGas(Op.EXTCODESIZE(Op.ADDRESS), 2 * WARM_ACCESS),
      expectGas(Op.EXTCODECOPY({ address: Op.ADDRESS }), 2 * WARM_ACCESS),
    ]),
  );

tests
  .stateTest("call_to_delegated_exact_gas")
  .description("A call pays for the account and for its delegate, each cold or warm, and halts one gas short.")
  .withAllCallOpcodes()
  .parametrize("isAccountWarm", [false, true])
  .parametrize("isDelegateWarm", [false, true])
  .define(({ pre, callOpcode, isAccountWarm, isDelegateWarm }) => {
    const delegation = pre.deployContract({ code: Op.STOP });
    const address = pre.fundEoa({ delegation });
    const code = callOpcode({ gas: 0, address });
    return probe(pre, [
      isAccountWarm ? Op.BALANCE(address) : [],
      isDelegateWarm ? Op.BALANCE(delegation) : [],
      expectExactGas(
        pre.deployContract({ code }),
        code.maxStackHeight * PUSH_GAS + accountAccessGas(isAccountWarm) + accountAccessGas(isDelegateWarm),
      ),
    ]);
  });

tests
  .stateTest("call_warms_delegate")
  .description("A call leaves the delegate warm however its code ends, unless the calling frame itself fails.")
  .withAllCallOpcodes()
  .parametrize("failing", ["none", "callee", "caller"] as const)
  .define(({ pre, callOpcode: opcode, failing }) => {
    const delegation = pre.deployContract({ code: failing === "callee" ? Op.REVERT(0, 0) : Op.STOP });
    const code = [call(pre.fundEoa({ delegation }), { opcode }), failing === "caller" ? Op.REVERT(0, 0) : Op.STOP];
    return probe(pre, [
      expectWord(succeeds(pre, code), failing !== "caller"),
      expectWarm(delegation, failing !== "caller"),
    ]);
  });

valueCalls
  .stateTest("unfunded_call_warms_delegate")
  .description("A call whose value exceeds the balance has paid for the delegate, and leaves it warm.")
  .define(({ pre, opcode }) => {
    const delegation = pre.deployContract({ code: Op.STOP });
    const transfer = opcode({ gas: 0, address: pre.fundEoa({ delegation }), value: 1 });
    return probe(pre, [expectGas(transfer, 2 * COLD_ACCOUNT_ACCESS + ACCOUNT_WRITE), expectWarm(delegation, true)]);
  });

tests
  .stateTest("call_to_self_delegated")
  .description("An account that delegates to itself is cold once, and then warm as its own delegate.")
  .withAllCallOpcodes()
  .define(({ pre, callOpcode }) =>
    probe(
      pre,
      expectGas(
        callOpcode({ gas: 0, address: pre.fundEoa({ delegation: "Self" }) }),
        COLD_ACCOUNT_ACCESS + WARM_ACCESS,
      ),
    ),
  );

tests
  .stateTest("forwarding_after_all_charges")
  .description(
    "A callee gets all but a 64th of what is left after the accesses, the write and memory, and the stipend.",
  )
  .parametrize(["opcode", "value"], [
    [Op.CALL, 0],
    [Op.CALL, 1],
    [Op.CALLCODE, 0],
    [Op.CALLCODE, 1],
    [Op.DELEGATECALL, 0],
    [Op.STATICCALL, 0],
  ] as const)
  .parametrize("isDelegated", [false, true])
  .define(({ pre, opcode, value, isDelegated }) => {
    const reporter = pre.deployContract({ code: returning(Op.GAS) });
    const address = isDelegated ? pre.fundEoa({ delegation: reporter }) : reporter;
    const inner = call(address, { opcode, gas: MAX_WORD, retSize: 320, ...(value ? { value } : {}) });
    const caller = pre.deployContract({ code: [inner, Op.RETURN(0, 32)], balance: 1 });
    const charges =
      inner.maxStackHeight * PUSH_GAS +
      (isDelegated ? 2 : 1) * COLD_ACCOUNT_ACCESS +
      value * (ACCOUNT_WRITE + CALL_STIPEND) +
      memoryGas(320);
    return probe(
      pre,
      expectWord(resultOf(caller, { gas: 100_000 }), allButOne64th(100_000 - charges) + value * CALL_STIPEND - 2),
    );
  });

valueCalls
  .stateTest("every_transfer_pays_for_the_write")
  .description(
    "Each call with value pays for the write, also to an account written before, to the sender or to itself.",
  )
  .parametrize("recipient", ["other", "sender", "itself"] as const)
  .define(({ pre, opcode, recipient }) => {
    const address = { other: pre.fundEoa(1), sender: Op.ORIGIN, itself: Op.ADDRESS }[recipient];
    const transfer = opcode({ gas: 0, address, value: 1 });
    // Called with value, the probe stops after CALLVALUE, ISZERO, a push and JUMPI.
    const start = label("start");
    const guard = [Op.JUMPI(start, Op.ISZERO(Op.CALLVALUE)), Op.STOP, start.jumpdest];
    const run = recipient === "itself" ? 2 + 3 + PUSH_GAS + 10 : 0;
    return probe(
      pre,
      [
        guard,
        expectGas(transfer, accountAccessGas(recipient !== "other") + ACCOUNT_WRITE + run),
        expectGas(transfer, WARM_ACCESS + ACCOUNT_WRITE + run),
      ],
      WITH_RESERVOIR,
    );
  });

valueCalls
  .stateTest("transfer_exact_gas")
  .description(
    "A call with value needs the access, the write, the stipend and its memory, whether or not it is funded.",
  )
  .checklist("gas_cost_changes/test/out_of_gas")
  .parametrize("isWarm", [false, true])
  .parametrize("balance", [0, 1])
  .define(({ pre, opcode, isWarm, balance }) => {
    const address = pre.fundEoa(1);
    const caller = pre.deployContract({ code: opcode({ gas: 0, address, value: 1, argsSize: 64 }), balance });
    const gas = 7 * PUSH_GAS + accountAccessGas(isWarm) + ACCOUNT_WRITE + CALL_STIPEND + memoryGas(64);
    return probe(pre, [isWarm ? Op.BALANCE(address) : [], expectExactGas(caller, gas)], {
      post: { [address.address]: { balance: opcode === Op.CALL ? 1 + balance : 1 } },
    });
  });

valueCalls
  .stateTest("write_is_not_refunded")
  .description("The write of a call with value stays paid when the callee fails.")
  .parametrize("ending", FAILURES)
  .define(({ pre, opcode, ending }) => metered(pre, inCall(pre, NOTHING, { opcode, ending, value: 1 })));

tests
  .stateTest("callcode_with_value_in_static_call")
  .description("CALLCODE may carry value in a static call, and pays for the write there too.")
  .define(({ pre }) => {
    const transfer = work(Op.CALLCODE({ gas: 0, address: pre.fundEoa(1), value: 1 }), {
      execution: 7 * PUSH_GAS + COLD_ACCOUNT_ACCESS + ACCOUNT_WRITE,
      balance: 1,
    });
    return metered(pre, inCall(pre, transfer, { opcode: Op.STATICCALL }));
  });

tests
  .stateTest("call_without_value_in_static_call")
  .description("CALL without value runs in a static call and pays for no write, whatever its other arguments are.")
  .define(({ pre }) => {
    const code = Op.CALL({ gas: 1, address: pre.fundEoa(1), argsOffset: 1, argsSize: 1, retOffset: 1, retSize: 1 });
    const body = work(code, { execution: 7 * PUSH_GAS + COLD_ACCOUNT_ACCESS, memory: 2 });
    return metered(pre, inCall(pre, body, { opcode: Op.STATICCALL }));
  });

tests
  .stateTest("delegatecall_pays_no_write")
  .description("DELEGATECALL passes on its frame's value without a write or a stipend.")
  .define(({ pre }) => metered(pre, inCall(pre, inCall(pre, NOTHING, { opcode: Op.DELEGATECALL }), { value: 1 })));

const TOO_FAR = [
  { name: "unaffordable", offset: 2n ** 32n },
  { name: "price_overflows", offset: 2n ** 40n },
];

tests
  .stateTest("memory_out_of_reach")
  .description("A repriced instruction halts when its memory costs too much, also where that price overflows 64 bits.")
  .parametrize("opcode", [
    "CALL",
    "CALLCODE",
    "DELEGATECALL",
    "STATICCALL",
    "CREATE",
    "CREATE2",
    "EXTCODECOPY",
  ] as const)
  .parametrize("memory", TOO_FAR)
  .define(({ pre, opcode, memory: { offset } }) => {
    const code =
      opcode === "EXTCODECOPY"
        ? Op.EXTCODECOPY({ destOffset: offset, size: 1 })
        : opcode === "CREATE" || opcode === "CREATE2"
          ? Op[opcode]({ offset, size: 1 })
          : call(pre.fundEoa(1), { opcode: Op[opcode], argsOffset: offset, argsSize: 1 });
    return metered(pre, inCall(pre, work(code), { halts: true }), NEW_ACCOUNT_GAS);
  });

tests
  .stateTest("create_exact_gas")
  .description("A creation needs its flat access, and its init code's words and memory, with or without value.")
  .checklist("gas_cost_changes/test/out_of_gas")
  .withAllCreateOpcodes()
  .parametrize(
    ["size", "value"],
    [
      [0, 1],
      [1, 0],
      [32, 0],
      [33, 0],
    ],
  )
  .define(({ pre, createOpcode, size, value }) => {
    const code = createOpcode({ size, value });
    const gas =
      code.maxStackHeight * PUSH_GAS +
      CREATE_ACCESS +
      initcodeCost(size) +
      memoryGas(size) +
      (createOpcode === Op.CREATE2 ? codeHashGas(size) : 0);
    const factory = pre.deployContract({ code, balance: value });
    return probe(pre, expectExactGas(factory, gas), {
      ...WITH_RESERVOIR,
      post: { [factory]: { nonce: 2, balance: 0 } },
    });
  });

tests
  .stateTest("create_at_warm_address")
  .description("A creation costs the same when its destination is in the access list.")
  .withAllCreateOpcodes()
  .define(({ pre, createOpcode: opcode }) => {
    const factory = pre.deployContract({ code: returning(gasOf(opcode({ size: 0 }))) });
    const address = computeCreateAddress({ address: factory, nonce: 1, initcode: [], opcode });
    return probe(pre, expectWord(resultOf(factory), CREATE_ACCESS), {
      tx: { ...WITH_RESERVOIR.tx, accessList: [{ address }] },
      post: { [address]: { nonce: 1 } },
    });
  });

tests
  .stateTest("selfdestruct_exact_gas")
  .description("SELFDESTRUCT pays for a cold beneficiary, and for a write only when it leaves a balance to a dead one.")
  .parametrize("isWarm", [false, true])
  .parametrize("exists", [false, true])
  .parametrize("balance", [0, 1])
  .define(({ pre, isWarm, exists, balance }) => {
    const heir = exists ? pre.fundEoa(1).address : pre.nonexistentAccount();
    // A warm beneficiary is free, as under EIP-2929.
    const gas =
      PUSH_GAS + SELFDESTRUCT_GAS + (isWarm ? 0 : COLD_ACCOUNT_ACCESS) + (balance && !exists ? ACCOUNT_WRITE : 0);
    const total = balance + Number(exists);
    return probe(
      pre,
      [
        isWarm ? Op.BALANCE(heir) : [],
        expectExactGas(pre.deployContract({ code: Op.SELFDESTRUCT(heir), balance }), gas),
        expectWarm(heir, true),
      ],
      {
        ...WITH_RESERVOIR,
        post: { [heir]: total ? { balance: total } : null },
      },
    );
  });

tests
  .stateTest("selfdestruct_to_special_account")
  .description(
    "SELFDESTRUCT pays nothing more for itself, no delegate's access, and the write for an unfunded precompile.",
  )
  .parametrize(["heir", "extra"], [
    ["itself", 0],
    ["delegated", COLD_ACCOUNT_ACCESS],
    ["precompile", ACCOUNT_WRITE],
  ] as const)
  .define(({ pre, heir, extra }) => {
    const address = {
      itself: Op.ADDRESS,
      delegated: pre.fundEoa({ delegation: pre.nonexistentAccount() }),
      precompile: 1,
    }[heir];
    const victim = pre.deployContract({ code: Op.SELFDESTRUCT(address), balance: 1 });
    return probe(
      pre,
      expectExactGas(victim, (heir === "itself" ? 2 : PUSH_GAS) + SELFDESTRUCT_GAS + extra),
      WITH_RESERVOIR,
    );
  });

const transition = eip8038.validAtTransitionTo("Amsterdam");

transition
  .blockchainTest("access_is_repriced")
  .description("A cold access costs 2,600 gas up to the fork, and from it 3,000 and any second read.")
  .checklist("gas_cost_changes/test/fork_transition")
  .parametrize("opcode", ACCESS_OPCODES)
  .define(({ pre, opcode }) =>
    acrossFork(pre, gasOf(ACCOUNT_ACCESSES[opcode](pre.nonexistentAccount())), {
      before: 2_600,
      after: COLD_ACCOUNT_ACCESS + codeReadGas(opcode),
    }),
  );

transition
  .blockchainTest("transfer_is_repriced")
  .description("Value costs 6,700 gas and the stipend up to the fork, and 9,000 and the stipend from it.")
  .parametrize("opcode", [Op.CALL, Op.CALLCODE])
  .define(({ pre, opcode }) =>
    acrossFork(pre, gasOf(opcode({ gas: 0, address: Op.ORIGIN, value: 1 })), {
      before: WARM_ACCESS + 6_700,
      after: WARM_ACCESS + ACCOUNT_WRITE,
    }),
  );

transition
  .blockchainTest("access_list_is_repriced")
  .description("On each side of the fork, a listed address and key need that side's prices to the last unit.")
  .checklist("modified_transaction_validity_constraint/test/fork_transition")
  .define(({ pre }) => {
    const tx = { sender: pre.fundEoa(), accessList: [{ address: 0xabcd, storageKeys: [1] }] };
    const error = TransactionException.INTRINSIC_GAS_TOO_LOW;
    const atLimit = (timestamp: number, gasLimit: number) => [
      { timestamp, txs: [{ ...tx, gasLimit: gasLimit - 1, error }] },
      { timestamp, txs: [{ ...tx, gasLimit }] },
    ];
    return {
      blocks: [...atLimit(BEFORE_FORK, 21_000 + 2_400 + 1_900), ...atLimit(AT_FORK, upfrontGas(tx).intrinsic)],
      post: { [tx.sender.address]: { nonce: 2 } },
    };
  });
