import { BlockException, Op } from "evmfill";
import { EXIT_CONTRACT } from "../eip8282_builder_requests/spec.js";
import { tests } from "./cases.js";
import { NEW_SLOT_GAS, SYSTEM_CALL_GAS, SYSTEM_MAX_SSTORES_PER_CALL, spill } from "./spec.js";
import { FAILURES, frameGas, inCall, inOrder, NOTHING, newSlots, spend, storageAfter } from "./work.js";

const RESERVOIR = SYSTEM_MAX_SSTORES_PER_CALL * NEW_SLOT_GAS;
/** The deposit contract and the CREATE2 factory. */
const NEVER_CALLED = [0x00000000219ab540356cbb839cbe05303d7705fan, 0x4e59b44847b379578588920ca78fbf26c0b4956cn];
const system = tests.preAllocMutable();

system
  .blockchainTest("reservoir")
  .description(
    "Each system call has a reservoir for sixteen slots beside 30 million gas, and the block counts neither.",
  )
  .withAllSystemContracts({ selector: (address) => !NEVER_CALLED.includes(BigInt(address)) })
  .parametrize("slots", [SYSTEM_MAX_SSTORES_PER_CALL, SYSTEM_MAX_SSTORES_PER_CALL + 1])
  .define(({ pre, systemContract, slots }) => {
    const body = newSlots(slots);
    pre.set(systemContract, { nonce: 1, code: [body.code, Op.SSTORE(0, Op.GAS)] });
    const storage = { ...body.writes, 0: SYSTEM_CALL_GAS - frameGas(body) - spill(body.state, RESERVOIR) - 2 };
    return { blocks: [{ headerVerify: { gasUsed: 0 } }], post: { [systemContract]: { storage } } };
  });

system
  .blockchainTest("reservoir_pays_no_execution")
  .description("A system call may execute on 30 million gas, and one more makes the block invalid.")
  .parametrize("excess", [0, 1])
  .define(({ pre, excess }) => {
    const start = inOrder(newSlots(1), inCall(pre, NOTHING, { ending: "halt", gas: 29_400_000 }));
    pre.set(EXIT_CONTRACT, { nonce: 1, code: [start.code, spend(SYSTEM_CALL_GAS - frameGas(start) + excess).code] });
    return {
      blocks: [excess ? { exception: BlockException.SYSTEM_CONTRACT_CALL_FAILED } : {}],
      post: { [EXIT_CONTRACT]: { storage: storageAfter(start, !excess) } },
    };
  });

system
  .blockchainTest("inner_failure_refills")
  .description("A call that fails within a system call gives the system call's reservoir back.")
  .parametrize("ending", FAILURES)
  .define(({ pre, ending }) => {
    const slots = newSlots(SYSTEM_MAX_SSTORES_PER_CALL);
    const body = inOrder(inCall(pre, slots, { ending }), slots);
    pre.set(EXIT_CONTRACT, { nonce: 1, code: [body.code, Op.SSTORE(0, Op.GAS)] });
    return {
      blocks: [{}],
      post: { [EXIT_CONTRACT]: { storage: { ...slots.writes, 0: SYSTEM_CALL_GAS - frameGas(body) - 2 } } },
    };
  });
