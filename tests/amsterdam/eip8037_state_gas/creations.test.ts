import { computeCreateAddress, expectWarm, expectWord, Op, type Pre, probe, type StateTestSpec } from "evmfill";
import { SELFDESTRUCT_GAS } from "../../berlin/eip2929_cold_and_warm_access/spec.js";
import { type CreateOpcode, call, MAX_NONCE, PUSH_GAS } from "../../helpers/index.js";
import { allButOne64th } from "../../tangerine_whistle/eip150_io_gas/spec.js";
import { upfrontGas } from "../eip2780_intrinsic_gas/spec.js";
import { MAX_CODE_SIZE } from "../eip7954_contract_size/spec.js";
import { ACCOUNT_WRITE, COLD_ACCOUNT_ACCESS, WARM_ACCESS } from "../eip8038_state_access_gas/spec.js";
import { everyReservoir, tests } from "./cases.js";
import { alone, costs, halted, metered, running } from "./metered.js";
import { CPSB, NEW_ACCOUNT_GAS, NEW_SLOT_GAS, spill } from "./spec.js";
import {
  deposit,
  end,
  frameGas,
  fundNewAccount,
  HALTING_GAS,
  inCall,
  inCreation,
  inHaltingCreation,
  inOrder,
  leastToForward,
  NOTHING,
  newSlot,
  startCreation,
  type Work,
  work,
} from "./work.js";

const everyCreate = tests.withAllCreateOpcodes();
const everyCreateAndReservoir = everyReservoir.withAllCreateOpcodes();

/** Calls a factory that runs `body`, and gives the address at which it creates from `initcode`. */
function viaFactory(pre: Pre, body: Work, opcode: CreateOpcode, initcode: Work, nonce: bigint = 1n) {
  const factory = pre.deployContract({ code: body.code, nonce });
  const execution = 7 * PUSH_GAS + COLD_ACCOUNT_ACCESS + frameGas(body);
  return {
    factory,
    created: computeCreateAddress({ address: factory, nonce, initcode: initcode.code, opcode }),
    creation: work(Op.CALL({ gas: HALTING_GAS, address: factory }), { execution, state: body.state }),
  };
}

function expecting(spec: StateTestSpec, post: StateTestSpec["post"]): StateTestSpec {
  return { ...spec, post: { ...spec.post, ...post } };
}

everyCreate
  .stateTest("code_deposit")
  .description("Code costs state gas by the byte, and execution gas by the word for its hash.")
  .parametrize("size", [0, 1, 32, 33])
  .define(({ pre, createOpcode: opcode, size }) =>
    metered(pre, inCreation(deposit(size), { opcode }), NEW_ACCOUNT_GAS + size * CPSB),
  );

tests
  .stateTest("code_deposit_in_transaction")
  .description("A transaction's code costs the same, and an address with a balance saves the gas for the account.")
  .parametrize("size", [1, 32, 33])
  .parametrize("isFunded", [false, true])
  .define(({ pre, size, isFunded }) => {
    const [sender, init] = [pre.fundEoa(), deposit(size)];
    const created = computeCreateAddress({ address: sender, nonce: 0 });
    if (isFunded) pre.fundAddress(created, 1);
    const state = init.state + (isFunded ? 0 : NEW_ACCOUNT_GAS);
    return costs(
      pre,
      { sender, to: null, data: init.code },
      { execution: frameGas(init), state, post: { [created]: { code: new Uint8Array(size) } } },
    );
  });

everyCreate
  .stateTest("code_deposit_exact_gas")
  .description("Init code must keep enough for the hash and for what the reservoir lacks, or the creation alone fails.")
  .checklist("gas_cost_changes/test/out_of_gas")
  .parametrize("forCode", [0, 1, 100 * CPSB - 1, 100 * CPSB])
  .parametrize("shortfall", [0, 1])
  .define(({ pre, createOpcode: opcode, forCode, shortfall }) => {
    const init = deposit(100);
    const reservoir = NEW_ACCOUNT_GAS + forCode;
    const gas =
      frameGas(startCreation(init.code, opcode)) + leastToForward(frameGas(init) + init.state - forCode) - shortfall;
    const attempt = shortfall
      ? inHaltingCreation(pre, init, { opcode, reservoir, gas })
      : inCall(pre, inCreation(init, { opcode }), { gas });
    return metered(pre, attempt, reservoir);
  });

tests
  .stateTest("code_deposit_exact_gas_limit")
  .description("A creating transaction that is one gas short of its code loses all its gas, as execution gas.")
  .parametrize("shortfall", [0, 1])
  .define(({ pre, shortfall }) => {
    const init = deposit(100);
    const gasLimit =
      upfrontGas({ to: null, data: init.code }).intrinsic + NEW_ACCOUNT_GAS + frameGas(init) + init.state - shortfall;
    return alone(running(pre, init, { entry: "creation", tx: { gasLimit }, halts: shortfall > 0 }));
  });

const REFUSED_CODE = [
  { name: "starts_with_ef", init: work([Op.MSTORE8(0, 0xef), Op.RETURN(0, 1)]) },
  { name: "too_long", init: deposit(MAX_CODE_SIZE + 1) },
  { name: "unaffordable", init: deposit(MAX_CODE_SIZE) },
];

everyCreateAndReservoir
  .stateTest("refused_code_refills")
  .description("A creation whose code is refused keeps no state gas: none for the code, the account or its slots.")
  .parametrize("code", REFUSED_CODE)
  .define(({ pre, reservoir, createOpcode: opcode, code }) => {
    const size = reservoir.of(NEW_ACCOUNT_GAS + NEW_SLOT_GAS);
    return metered(pre, inHaltingCreation(pre, inOrder(newSlot(), code.init), { opcode, reservoir: size }), size);
  });

everyReservoir
  .stateTest("refused_code_in_transaction")
  .description("A transaction whose code is refused loses the gas below the cap, and keeps its reservoir.")
  .parametrize("code", REFUSED_CODE)
  .define(({ pre, reservoir, code }) =>
    alone(
      running(pre, inOrder(newSlot(), code.init), {
        entry: "creation",
        halts: true,
        reservoir: reservoir.of(NEW_ACCOUNT_GAS + NEW_SLOT_GAS),
      }),
    ),
  );

everyCreate
  .stateTest("same_code_is_paid_again")
  .description("Code that another account already has costs as much as new code.")
  .define(({ pre, createOpcode: opcode }) => {
    pre.deployContract({ code: new Uint8Array(40) });
    return metered(pre, inOrder(inCreation(deposit(40), { opcode }), inCall(pre, inCreation(deposit(40), { opcode }))));
  });

everyCreateAndReservoir
  .stateTest("funded_destination")
  .description("A destination with a balance is not paid for, so nothing is refilled for it when the creation fails.")
  .parametrize("ending", ["success", "revert", "halt"] as const)
  .define(({ pre, reservoir, createOpcode: opcode, ending }) => {
    const init = inOrder(newSlot(), ending === "success" ? deposit(1) : end(ending));
    const start = startCreation(init.code, opcode);
    const used = ending === "halt" ? allButOne64th(HALTING_GAS - frameGas(start)) : frameGas(init);
    const body = { ...start, execution: start.execution + used, state: ending === "success" ? init.state : 0 };
    const { created, creation } = viaFactory(pre, body, opcode, init);
    pre.fundAddress(created, 1);
    const account = { balance: 1, nonce: ending === "success" ? 1 : 0 };
    return expecting(metered(pre, creation, reservoir.of(NEW_SLOT_GAS)), { [created]: account });
  });

everyCreate
  .stateTest("destination_funded_in_transaction")
  .description("A transfer to the destination pays for its account, and the creation there does not pay again.")
  .define(({ pre, createOpcode: opcode }) => {
    const { created, creation } = viaFactory(pre, startCreation([], opcode), opcode, NOTHING);
    return expecting(metered(pre, inOrder(fundNewAccount(created), creation)), { [created]: { balance: 1, nonce: 1 } });
  });

everyCreate
  .stateTest("value_for_created_account")
  .description("A contract with no code and no balance exists by its nonce, so value for it costs no state gas.")
  .define(({ pre, createOpcode: opcode }) => {
    const { created, creation } = viaFactory(pre, inCreation(NOTHING, { opcode }), opcode, NOTHING);
    const transfer = { ...fundNewAccount(created), execution: 7 * PUSH_GAS + WARM_ACCESS + ACCOUNT_WRITE, state: 0 };
    return metered(pre, inOrder(creation, transfer));
  });

everyCreateAndReservoir
  .stateTest("collision")
  .description("A collision pays no state gas, burns the gas that was forwarded, and leaves the reservoir.")
  .preAllocMutable()
  .parametrize("account", [{ nonce: 1 }, { code: Op.STOP }], { ids: ["nonce", "code"] })
  .define(({ pre, reservoir, createOpcode: opcode, account }) => {
    const start = startCreation([], opcode);
    const body = { ...start, execution: start.execution + allButOne64th(HALTING_GAS - start.execution) };
    const { factory, created, creation } = viaFactory(pre, body, opcode, NOTHING);
    pre.set(created, account);
    return expecting(metered(pre, inOrder(creation, newSlot()), reservoir.of(NEW_SLOT_GAS)), {
      [created]: account,
      [factory]: { nonce: 2 },
    });
  });

tests
  .stateTest("collision_in_transaction")
  .description("A transaction that collides loses its gas up to the cap, and keeps its reservoir.")
  .preAllocMutable()
  .parametrize("account", [{ nonce: 1 }, { code: Op.STOP }], { ids: ["nonce", "code"] })
  .parametrize("stateGasReservoir", [0, NEW_ACCOUNT_GAS])
  .define(({ pre, account, stateGasReservoir }) => {
    const sender = pre.fundEoa();
    const created = computeCreateAddress({ address: sender, nonce: 0 });
    pre.set(created, account);
    return alone(
      halted(
        pre,
        { sender, to: null, stateGasReservoir },
        { post: { [created]: account, [sender.address]: { nonce: 1 } } },
      ),
    );
  });

everyReservoir
  .stateTest("second_create2_collides")
  .description("A CREATE2 that collides with one of the same transaction does not refill that one's account.")
  .validBefore("EIP4758")
  .parametrize("isDestroyed", [false, true])
  .define(({ pre, reservoir, isDestroyed }) => {
    const init = isDestroyed ? work(Op.SELFDESTRUCT(Op.ORIGIN), { execution: 2 + SELFDESTRUCT_GAS }) : NOTHING;
    const size = reservoir.of(NEW_ACCOUNT_GAS);
    const both = inOrder(inCreation(init, { opcode: Op.CREATE2 }), startCreation(init.code, Op.CREATE2));
    const burnt = allButOne64th(HALTING_GAS - frameGas(both) - spill(NEW_ACCOUNT_GAS, size));
    const { created, creation } = viaFactory(pre, { ...both, execution: both.execution + burnt }, Op.CREATE2, init);
    return expecting(metered(pre, creation, size), { [created]: isDestroyed ? null : { nonce: 1 } });
  });

const REFUSALS = [
  { name: "balance", value: 1, nonce: 1n },
  { name: "nonce", value: 0, nonce: MAX_NONCE },
];
const refused = everyCreate.preAllocMutable().parametrize("refusal", REFUSALS);

refused
  .stateTest("refused_creation_needs_no_state_gas")
  .description("A creation that lacks the balance or a nonce never reads its destination, and runs without gas for it.")
  .define(({ pre, createOpcode: opcode, refusal: { value, nonce } }) => {
    const start = startCreation([], opcode, value);
    const { factory, created, creation } = viaFactory(
      pre,
      inOrder(start, work(Op.LOG0(0, 0), { execution: 2 * PUSH_GAS + 375 })),
      opcode,
      NOTHING,
      nonce,
    );
    const code = Op.CALL({ gas: start.execution + 1_000, address: factory });
    return expecting(metered(pre, { ...creation, code }), { [created]: null, [factory]: { nonce } });
  });

refused
  .stateTest("refused_creation_results")
  .description("A creation that lacks the balance or a nonce gives zero, clears the return data and warms nothing.")
  .define(({ pre, createOpcode: opcode, refusal: { value, nonce } }) => {
    const code = [call(4, { argsSize: 32 }), Op.SSTORE(0, opcode({ value, size: 1 })), Op.SSTORE(1, Op.RETURNDATASIZE)];
    const factory = pre.deployContract({ code, nonce, storage: { 0: 1, 1: 1 } });
    const created = computeCreateAddress({ address: factory, nonce, initcode: "0x00", opcode });
    return probe(pre, [expectWord(call(factory), true), expectWarm(created, false)], {
      post: { [factory]: { storage: {}, nonce } },
    });
  });

everyCreateAndReservoir
  .stateTest("account_is_charged_before_forwarding")
  .description("Init code gets all but a 64th of what is left after its account has been paid for.")
  .define(({ pre, reservoir, createOpcode: opcode }) => {
    const [initcode, size] = [Op.SSTORE(0, Op.GAS), reservoir.of(NEW_ACCOUNT_GAS)];
    const start = startCreation(initcode, opcode);
    const factory = pre.deployContract({ code: start.code });
    const gas = allButOne64th(HALTING_GAS - frameGas(start) - spill(NEW_ACCOUNT_GAS, size)) - 2;
    return probe(pre, expectWord(call(factory, { gas: HALTING_GAS }), true), {
      tx: { stateGasReservoir: size },
      post: { [computeCreateAddress({ address: factory, nonce: 1, initcode, opcode })]: { storage: { 0: gas } } },
    });
  });

everyCreateAndReservoir
  .stateTest("retry_after_revert")
  .description("The gas that a reverted creation gave back pays for the next creation.")
  .define(({ pre, reservoir, createOpcode: opcode }) =>
    metered(
      pre,
      inOrder(inCreation(NOTHING, { opcode, ending: "revert" }), inCreation(NOTHING, { opcode, nonce: 2 })),
      reservoir.of(NEW_ACCOUNT_GAS),
    ),
  );

everyCreateAndReservoir
  .stateTest("inner_creation_reverts")
  .description("A creation that reverts inside init code refills its own account, and not that of its creator.")
  .define(({ pre, reservoir, createOpcode: opcode }) =>
    metered(
      pre,
      inCreation(inCreation(newSlot(), { opcode, ending: "revert" }), { opcode }),
      reservoir.of(2 * NEW_ACCOUNT_GAS),
    ),
  );

everyCreate
  .stateTest("reverted_bytes_are_no_code")
  .description("The bytes with which init code reverts are neither hashed nor paid for as state.")
  .define(({ pre, createOpcode: opcode }) => {
    const init = work(Op.REVERT(0, 64), { execution: 2 * PUSH_GAS, memory: 64 });
    const start = startCreation(init.code, opcode);
    return metered(pre, { ...start, execution: start.execution + frameGas(init) });
  });

everyCreate
  .stateTest("destroyed_code_stays_paid")
  .description("Code that is deployed and destroyed in one transaction is not refilled.")
  .validBefore("EIP4758")
  .define(({ pre, createOpcode: opcode }) => {
    const deployCode = Op.SELFDESTRUCT(Op.ORIGIN);
    const init = work([Op.MSTORE(0, deployCode.bytes), Op.RETURN(32 - deployCode.length, deployCode.length)], {
      ...deposit(deployCode.length),
      execution: 3 * PUSH_GAS + deposit(deployCode.length).execution,
    });
    const { created, creation } = viaFactory(pre, inCreation(init, { opcode }), opcode, init);
    const destroy = work(Op.CALL({ gas: 10_000, address: created }), {
      execution: 7 * PUSH_GAS + WARM_ACCESS + 2 + SELFDESTRUCT_GAS,
    });
    return expecting(metered(pre, inOrder(creation, destroy)), { [created]: null });
  });
