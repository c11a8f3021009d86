import { Op, TransactionException } from "evmfill";
import { errorIf, PUSH_GAS, range } from "../../helpers/index.js";
import { CALL_COST } from "../eip2780_intrinsic_gas/spec.js";
import { COLD_STORAGE_ACCESS, STORAGE_WRITE } from "../eip8038_state_access_gas/spec.js";
import { EXIT_CONTRACT } from "../eip8282_builder_requests/spec.js";
import { eip8037, NEW_SLOT_GAS, SYSTEM_CALL_GAS, SYSTEM_MAX_SSTORES_PER_CALL } from "./spec.js";

const tests = eip8037.validFrom("Amsterdam");
const WRITE_GAS = 2 * PUSH_GAS + COLD_STORAGE_ACCESS + STORAGE_WRITE;

// The header shows the larger of the two kinds of gas; receipts show their sum.
tests
  .blockchainTest("header_shows_bottleneck")
  .parametrize("plainCalls", [0, 6])
  .define(({ pre, plainCalls }) => {
    const sender = pre.fundEoa();
    const to = pre.deployContract({ code: Op.SSTORE(0, 1) });
    const write = { sender, to, expectedReceipt: { gasUsed: CALL_COST + WRITE_GAS + NEW_SLOT_GAS } };
    const gasUsed = Math.max(NEW_SLOT_GAS, (1 + plainCalls) * CALL_COST + WRITE_GAS);
    return { blocks: [{ txs: [write, ...range(1, plainCalls).map(() => ({ sender }))], headerVerify: { gasUsed } }] };
  });

// A transaction's whole gas limit must fit into the state gas that the block has left.
tests
  .blockchainTest("state_gas_allowance")
  .parametrize("excess", [0, 1])
  .define(({ pre, excess }) => {
    const gasLimit = 1_000_000;
    const sender = pre.fundEoa();
    const write = { sender, to: pre.deployContract({ code: Op.SSTORE(0, 1) }), gasLimit };
    const error = errorIf(excess > 0, TransactionException.GAS_ALLOWANCE_EXCEEDED);
    return {
      genesisEnvironment: { gasLimit },
      blocks: [{ txs: [write, { sender, gasLimit: gasLimit - NEW_SLOT_GAS + excess, error }] }],
      post: { [sender.address]: { nonce: error ? 0 : 2 } },
    };
  });

// A system call has a reservoir for sixteen new slots; the next one comes out of its gas.
tests
  .blockchainTest("system_call_reservoir")
  .preAllocMutable()
  .define(({ pre }) => {
    const slots = range(1, SYSTEM_MAX_SSTORES_PER_CALL + 1);
    pre.set(EXIT_CONTRACT, { nonce: 1, code: [slots.map((slot) => Op.SSTORE(slot, 1)), Op.SSTORE(0, Op.GAS)] });
    const gasLeft = SYSTEM_CALL_GAS - slots.length * WRITE_GAS - NEW_SLOT_GAS - 2;
    const storage = { ...Object.fromEntries(slots.map((slot) => [slot, 1])), 0: gasLeft };
    return { blocks: [{}], post: { [EXIT_CONTRACT]: { storage } } };
  });
