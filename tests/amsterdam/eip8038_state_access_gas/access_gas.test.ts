import { Op, TransactionException } from "evmfill";
import { acrossFork, BALLAST, errorIf, expectGas, gasOf, PUSH_GAS, probe, submit } from "../../helpers/index.js";
import { CALL_COST } from "../eip2780_intrinsic_gas/spec.js";
import { ADDRESS_DATA_COST, STORAGE_KEY_DATA_COST } from "../eip7981_access_list_cost/spec.js";
import { NEW_ACCOUNT_GAS, NEW_SLOT_GAS } from "../eip8037_state_gas/spec.js";
import {
  ACCESS_LIST_ADDRESS_COST,
  ACCESS_LIST_STORAGE_KEY_COST,
  ACCESS_OPCODES,
  ACCOUNT_ACCESSES,
  ACCOUNT_WRITE,
  COLD_ACCOUNT_ACCESS,
  COLD_STORAGE_ACCESS,
  CREATE_ACCESS,
  eip8038,
  STORAGE_CLEAR_REFUND,
  STORAGE_WRITE,
  WARM_ACCESS,
} from "./spec.js";

const tests = eip8038.validFrom("Amsterdam");
/** With state gas in the reservoir, GAS measures execution alone. */
const WITH_RESERVOIR = { tx: { stateGasReservoir: 10 * NEW_ACCOUNT_GAS }, balance: 10 };

// Each way to reach an account, cold and then warm. Reading code costs a second warm access.
tests
  .stateTest("account_access")
  .parametrize("opcode", ACCESS_OPCODES)
  .define(({ pre, opcode }) => {
    const address = pre.fundEoa(1);
    const access = ACCOUNT_ACCESSES[opcode](address);
    const surcharge = opcode === "EXTCODESIZE" || opcode === "EXTCODECOPY" ? WARM_ACCESS : 0;
    return probe(pre, [
      expectGas(access, COLD_ACCOUNT_ACCESS + surcharge, "cold"),
      expectGas(access, WARM_ACCESS + surcharge, "warm"),
    ]);
  });

// Every call with value pays for the write; the stipend that it also pays for comes back unused.
tests
  .stateTest("call_with_value")
  .parametrize("opcode", ["CALL", "CALLCODE"] as const)
  .define(({ pre, opcode }) => {
    const transfer = Op[opcode]({ gas: 0, address: pre.fundEoa(1), value: 1 });
    const steps = [
      expectGas(transfer, COLD_ACCOUNT_ACCESS + ACCOUNT_WRITE),
      expectGas(transfer, WARM_ACCESS + ACCOUNT_WRITE),
    ];
    return probe(pre, steps, WITH_RESERVOIR);
  });

// The execution gas of a creation with no init code.
tests
  .stateTest("create")
  .withAllCreateOpcodes()
  .define(({ pre, createOpcode }) => probe(pre, expectGas(createOpcode({ size: 0 }), CREATE_ACCESS), WITH_RESERVOIR));

// Sending a balance to a dead account pays for the write and for the account.
tests.stateTest("selfdestruct_to_new_account").define(({ pre }) => {
  const beneficiary = pre.nonexistentAccount();
  const to = pre.deployContract({ code: Op.SELFDESTRUCT(beneficiary), balance: 1 });
  const gasUsed = CALL_COST + PUSH_GAS + 5_000 + COLD_ACCOUNT_ACCESS + ACCOUNT_WRITE + NEW_ACCOUNT_GAS;
  return { tx: { sender: pre.fundEoa(), to, expectedReceipt: { gasUsed } }, post: { [beneficiary]: { balance: 1 } } };
});

// The EIP's table for SSTORE, as the net cost above the accesses.
tests
  .stateTest("sstore")
  .parametrize(
    ["original", "first", "second", "netCost"],
    [
      [0, 0, 0, 0],
      [0, 1, 1, STORAGE_WRITE + NEW_SLOT_GAS],
      [0, 1, 2, STORAGE_WRITE + NEW_SLOT_GAS],
      [0, 1, 0, 0],
      [1, 1, 2, STORAGE_WRITE],
      [1, 2, 3, STORAGE_WRITE],
      [1, 2, 1, 0],
      [1, 0, 0, STORAGE_WRITE - STORAGE_CLEAR_REFUND],
      [1, 2, 0, STORAGE_WRITE - STORAGE_CLEAR_REFUND],
      [1, 0, 1, 0],
      [1, 0, 2, STORAGE_WRITE],
    ],
  )
  .define(({ pre, original, first, second, netCost }) => {
    const to = pre.deployContract({
      code: [BALLAST.code, Op.SSTORE(0, first), Op.SSTORE(0, second)],
      storage: { 0: original },
    });
    const gasUsed = CALL_COST + BALLAST.gas + 4 * PUSH_GAS + COLD_STORAGE_ACCESS + WARM_ACCESS + netCost;
    return {
      tx: { sender: pre.fundEoa(), to, expectedReceipt: { gasUsed } },
      post: { [to]: { storage: { 0: second } } },
    };
  });

// Reading a slot costs what it did.
tests
  .stateTest("sload")
  .define(({ pre }) => probe(pre, [expectGas(Op.SLOAD(1), COLD_STORAGE_ACCESS), expectGas(Op.SLOAD(1), WARM_ACCESS)]));

// The new prices of access list entries decide validity.
tests
  .stateTest("access_list")
  .parametrize("shortfall", [0, 1])
  .define(({ pre, shortfall }) => {
    const entries =
      ACCESS_LIST_ADDRESS_COST + ADDRESS_DATA_COST + 2 * (ACCESS_LIST_STORAGE_KEY_COST + STORAGE_KEY_DATA_COST);
    return submit(pre, {
      accessList: [{ address: pre.nonexistentAccount(), storageKeys: [1, 2] }],
      gasLimit: CALL_COST + entries - shortfall,
      error: errorIf(shortfall > 0, TransactionException.INTRINSIC_GAS_TOO_LOW),
    });
  });

// A cold access gets dearer at the fork.
eip8038
  .blockchainTest("activates")
  .validAtTransitionTo("Amsterdam")
  .define(({ pre }) =>
    acrossFork(pre, gasOf(Op.BALANCE(pre.nonexistentAccount())), { before: 2_600, after: COLD_ACCOUNT_ACCESS }),
  );
