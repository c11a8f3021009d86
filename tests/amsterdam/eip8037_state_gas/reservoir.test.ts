import { computeCreateAddress, Op, TransactionException } from "evmfill";
import {
  call,
  create,
  errorIf,
  expectGas,
  expectWord,
  memoryGas,
  PUSH_GAS,
  probe,
  submit,
} from "../../helpers/index.js";
import { CALL_COST, TX_BASE_COST } from "../eip2780_intrinsic_gas/spec.js";
import { FLOOR_PER_BYTE } from "../eip7976_calldata_floor/spec.js";
import {
  ACCOUNT_WRITE,
  COLD_ACCOUNT_ACCESS,
  COLD_STORAGE_ACCESS,
  CREATE_ACCESS,
  STORAGE_WRITE,
} from "../eip8038_state_access_gas/spec.js";
import {
  CODE_HASH_WORD_GAS,
  CPSB,
  eip8037,
  NEW_ACCOUNT_GAS,
  NEW_SLOT_GAS,
  TX_MAX_GAS_LIMIT,
  TX_MAX_TOTAL_GAS_LIMIT,
} from "./spec.js";

const tests = eip8037.validFrom("Amsterdam");
const WRITE_GAS = COLD_STORAGE_ACCESS + STORAGE_WRITE;

// GAS shows what is left below the cap, and never the reservoir.
tests
  .stateTest("gas_excludes_reservoir")
  .define(({ pre }) =>
    probe(pre, expectWord(Op.GAS, TX_MAX_GAS_LIMIT - CALL_COST - 2), { tx: { stateGasReservoir: 1_000_000 } }),
  );

// A new slot is paid from the reservoir, and from the gas left as far as that falls short.
tests
  .stateTest("slot_spills_into_gas_left")
  .parametrize("reservoir", [0, 1, NEW_SLOT_GAS - 1, NEW_SLOT_GAS])
  .define(({ pre, reservoir }) => {
    const writer = pre.deployContract({ code: Op.SSTORE(0, 1) });
    const gas = COLD_ACCOUNT_ACCESS + 2 * PUSH_GAS + WRITE_GAS + NEW_SLOT_GAS - reservoir;
    return probe(pre, expectGas(Op.CALL({ address: writer }), gas), {
      tx: { stateGasReservoir: reservoir },
      post: { [writer]: { storage: { 0: 1 } } },
    });
  });

// With no reservoir, the gas limit must cover both kinds of gas to the last unit.
tests
  .stateTest("slot_exact_gas")
  .parametrize("shortfall", [0, 1])
  .define(({ pre, shortfall }) => {
    const to = pre.deployContract({ code: Op.SSTORE(0, 1) });
    const gasLimit = CALL_COST + 2 * PUSH_GAS + WRITE_GAS + NEW_SLOT_GAS - shortfall;
    return { tx: { sender: pre.fundEoa(), to, gasLimit }, post: { [to]: { storage: { 0: 1 - shortfall } } } };
  });

// A revert gives the state gas back. A halt burns the gas left, but not the reservoir.
tests
  .stateTest("failure_refills")
  .parametrize("ending", ["revert", "halt"] as const)
  .define(({ pre, ending }) => {
    const to = pre.deployContract({ code: [Op.SSTORE(0, 1), ending === "revert" ? Op.REVERT(0, 0) : Op.INVALID] });
    const gasUsed = ending === "revert" ? CALL_COST + 4 * PUSH_GAS + WRITE_GAS : TX_MAX_GAS_LIMIT;
    return {
      tx: { sender: pre.fundEoa(), to, stateGasReservoir: NEW_SLOT_GAS, expectedReceipt: { status: 0, gasUsed } },
      post: { [to]: { storage: {} } },
    };
  });

// A call pays for the account that it creates, and gets that back when it cannot afford the value.
tests
  .stateTest("call_creates_account")
  .parametrize("balance", [0, 1])
  .define(({ pre, balance }) => {
    const address = pre.nonexistentAccount();
    const gas = COLD_ACCOUNT_ACCESS + ACCOUNT_WRITE + balance * NEW_ACCOUNT_GAS;
    return probe(pre, expectGas(Op.CALL({ gas: 0, address, value: 1 }), gas), {
      balance,
      tx: { gasLimit: 1_000_000 },
      post: { [address]: balance ? { balance } : null },
    });
  });

// Code pays state gas by the byte and a hash by the word. A funded address pays for no new account.
tests
  .stateTest("code_deposit")
  .parametrize("size", [1, 32, 33])
  .parametrize("isFunded", [false, true])
  .define(({ pre, size, isFunded }) => {
    const sender = pre.fundEoa();
    const created = computeCreateAddress({ address: sender, nonce: 0 });
    if (isFunded) pre.fundAddress(created, 1);
    const data = Op.RETURN(0, size);
    const intrinsic = TX_BASE_COST + CREATE_ACCESS + 4 * 16 + 4 + 2;
    const execution = 2 * PUSH_GAS + memoryGas(size) + Math.ceil(size / 32) * CODE_HASH_WORD_GAS;
    const gasUsed = intrinsic + execution + size * CPSB + (isFunded ? 0 : NEW_ACCOUNT_GAS);
    return {
      tx: { sender, to: null, data, expectedReceipt: { gasUsed } },
      post: { [created]: { code: new Uint8Array(size) } },
    };
  });

// The account of a creation that reverts is not paid for, so the one reservoir serves a second creation.
tests.stateTest("failed_creation_refills").define(({ pre }) => {
  const reverting = pre.deployContract({ code: create(Op.REVERT(0, 0)) });
  return probe(pre, [Op.POP(call(reverting)), expectGas(Op.CREATE({ size: 0 }), CREATE_ACCESS)], {
    tx: { stateGasReservoir: NEW_ACCOUNT_GAS },
  });
});

// The gas limit may pass EIP-7825's cap, up to a bound of its own.
tests
  .stateTest("gas_limit_bound")
  .parametrize("gasLimit", [TX_MAX_GAS_LIMIT + 1, TX_MAX_TOTAL_GAS_LIMIT, TX_MAX_TOTAL_GAS_LIMIT + 1])
  .define(({ pre, gasLimit }) => {
    const error = errorIf(gasLimit > TX_MAX_TOTAL_GAS_LIMIT, TransactionException.GAS_LIMIT_EXCEEDS_MAXIMUM);
    return submit(pre, { gasLimit, error }, { gasLimit: 2 ** 33 });
  });

// The calldata floor must fit under the cap, however high the gas limit is.
tests
  .stateTest("floor_under_cap")
  .parametrize("extraBytes", [0, 1])
  .define(({ pre, extraBytes }) => {
    const data = new Uint8Array(Math.floor((TX_MAX_GAS_LIMIT - CALL_COST) / FLOOR_PER_BYTE) + extraBytes);
    const error = errorIf(extraBytes > 0, [
      TransactionException.INTRINSIC_GAS_TOO_LOW,
      TransactionException.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST,
    ]);
    return submit(pre, { data, gasLimit: 2 * TX_MAX_GAS_LIMIT, error });
  });
