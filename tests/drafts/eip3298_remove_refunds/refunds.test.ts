import { type Code, Op } from "evmfill";
import { CALL_COST, upfrontGas } from "../../amsterdam/eip2780_intrinsic_gas/spec.js";
import { NEW_SLOT_GAS } from "../../amsterdam/eip8037_state_gas/spec.js";
import { COLD_STORAGE_ACCESS, STORAGE_WRITE, WARM_ACCESS } from "../../amsterdam/eip8038_state_access_gas/spec.js";
import { call, PUSH_GAS, range } from "../../helpers/index.js";
import { eip3298 } from "./spec.js";

const [X, Y, Z] = [1, 2, 3];

/** Writes to one slot, and what they cost apart from STORAGE_WRITE and state gas. */
function writes(slot: number, values: readonly number[]): { code: Code; accessGas: number } {
  return {
    code: values.map((value) => Op.SSTORE(slot, value)),
    accessGas: values.length * 2 * PUSH_GAS + COLD_STORAGE_ACCESS + (values.length - 1) * WARM_ACCESS,
  };
}

eip3298
  .stateTest("sequence")
  .description("Each sequence of the text's table pays its net write cost, and clearing a slot refunds nothing.")
  .parametrize(
    ["original", "values", "netWrites"],
    [
      [0, [X], 1],
      [0, [X, 0], 0],
      [X, [0], 1],
      [X, [0, X], 0],
      [X, [Y, X], 0],
      [X, [Y, 0], 1],
      [X, [Y, X, Z], 1],
      [X, [0, X, 0], 1],
    ],
    { ids: ["0_x", "0_x_0", "x_0", "x_0_x", "x_y_x", "x_y_0", "x_y_x_z", "x_0_x_0"] },
  )
  .define(({ pre, original, values, netWrites }) => {
    const { code, accessGas } = writes(0, values);
    const last = values.at(-1) ?? 0;
    const to = pre.deployContract({ code, storage: { 0: original } });
    const stateGas = original === 0 && last !== 0 ? NEW_SLOT_GAS : 0;
    const gasUsed = CALL_COST + accessGas + netWrites * STORAGE_WRITE + stateGas;
    return {
      tx: { sender: pre.fundEoa(), to, expectedReceipt: { gasUsed } },
      post: { [to]: { storage: { 0: last } } },
    };
  });

eip3298
  .stateTest("many_cleared_slots")
  .description("Clearing many slots earns no refund.")
  .define(({ pre }) => {
    const slots = range(1, 20);
    const storage = Object.fromEntries(slots.map((slot) => [slot, X]));
    const to = pre.deployContract({ code: slots.map((slot) => writes(slot, [0]).code), storage });
    const gasUsed = CALL_COST + slots.length * (writes(0, [0]).accessGas + STORAGE_WRITE);
    return { tx: { sender: pre.fundEoa(), to, expectedReceipt: { gasUsed } }, post: { [to]: { storage: {} } } };
  });

eip3298
  .blockchainTest("uncapped")
  .description("A refund of most of the gas reaches the sender in full, and makes no room in the block.")
  .define(({ pre }) => {
    const slots = range(1, 10);
    const storage = Object.fromEntries(slots.map((slot) => [slot, X]));
    const to = pre.deployContract({ code: slots.map((slot) => writes(slot, [Y, X]).code), storage });
    const gasUsed = CALL_COST + slots.length * writes(0, [Y, X]).accessGas;
    const [funds, gasPrice] = [10n ** 18n, 10n];
    const sender = pre.fundEoa(funds);
    const txs = [{ sender, to, gasPrice, expectedReceipt: { gasUsed } }];
    return {
      blocks: [{ txs, headerVerify: { gasUsed: gasUsed + slots.length * STORAGE_WRITE } }],
      post: { [sender.address]: { balance: funds - BigInt(gasUsed) * gasPrice } },
    };
  });

eip3298
  .stateTest("floor_binds")
  .description("A refund that would take the gas below the calldata floor stops at the floor.")
  .define(({ pre }) => {
    const { code, accessGas } = writes(0, [Y, X]);
    const tx = {
      sender: pre.fundEoa(),
      to: pre.deployContract({ code, storage: { 0: X } }),
      data: new Uint8Array(100),
    };
    const { intrinsic, floor } = upfrontGas(tx);
    if (floor <= intrinsic + accessGas || floor >= intrinsic + accessGas + STORAGE_WRITE)
      throw new Error("the floor must lie within the refund");
    return { tx: { ...tx, expectedReceipt: { gasUsed: floor } } };
  });

eip3298
  .stateTest("reverted_frame")
  .description("The refund of a frame that reverts is dropped.")
  .define(({ pre, fork }) => {
    const { code, accessGas } = writes(0, [Y, X]);
    const revert = Op.REVERT(0, 0);
    const calling = call(pre.deployContract({ code: [code, revert], storage: { 0: X } }));
    const gasUsed = CALL_COST + calling.gasCost(fork) + accessGas + STORAGE_WRITE + revert.gasCost(fork);
    return { tx: { sender: pre.fundEoa(), to: pre.deployContract({ code: calling }), expectedReceipt: { gasUsed } } };
  });
