import { computeCreateAddress, expectWord, Initcode, Op, param, probe } from "evmfill";
import { call, create, deployFactory, toBytes } from "../../helpers/index.js";
import { NEW_ACCOUNT_GAS } from "../eip8037_state_gas/spec.js";
import { ACCOUNT_WRITE, COLD_ACCOUNT_ACCESS } from "../eip8038_state_access_gas/spec.js";
import { CALLED_FRAMES, CREATING_FRAMES, enter } from "../frames.js";
import { frameListing, listedIf, listing, metered, UNCHANGED } from "./entries.js";
import { eip7928, SELFDESTRUCT_GAS, SYSTEM_ADDRESS } from "./spec.js";

const { stateTest, blockchainTest } = eip7928.validFrom("Amsterdam");

stateTest("beneficiary")
  .description("A beneficiary is always listed, with a balance only if it gets some, and its delegate never is.")
  .parametrize("heirIs", ["absent", "eoa", "contract", "delegated", "precompile", "system_address"] as const)
  .parametrize("balance", [0, 3])
  .define(({ pre, heirIs, balance }) => {
    const contract = pre.deployContract({ code: Op.SLOAD(1) });
    const heir = {
      absent: () => pre.nonexistentAccount(),
      eoa: () => pre.fundEoa(5).address,
      contract: () => contract,
      delegated: () => pre.fundEoa({ amount: 5, delegation: contract }).address,
      precompile: () => toBytes(9, 20),
      system_address: () => SYSTEM_ADDRESS,
    }[heirIs]();
    const entered = enter(pre, "CALL", Op.SELFDESTRUCT(heir), { balance });
    return frameListing(entered, {
      [contract]: null,
      [heir]: balance ? { balance: { 1: Number(pre.get(heir)?.balance ?? 0) + balance } } : UNCHANGED,
      [entered.self]: balance ? { balance: { 1: 0 } } : UNCHANGED,
    });
  });

stateTest("older_account")
  .description("An account from before the transaction keeps its writes, and changes only by the balance that leaves.")
  .parametrize("frame", CALLED_FRAMES)
  .parametrize("toSelf", [false, true])
  .define(({ pre, frame, toSelf }) => {
    const heir = pre.fundEoa(1).address;
    const entered = enter(pre, frame, [Op.SSTORE(1, 7), Op.SELFDESTRUCT(toSelf ? Op.ADDRESS : heir)], { balance: 3 });
    return frameListing(entered, {
      [entered.self]: { writes: [[1, { 1: 7 }]], balance: toSelf ? {} : { 1: 0 } },
      [heir]: toSelf ? null : { balance: { 1: 4 } },
    });
  });

stateTest("in_init_code")
  .description("A contract that is destroyed at birth has no nonce or code change, and its slots are reads.")
  .validBefore("EIP4758")
  .parametrize("frame", CREATING_FRAMES)
  .parametrize("toSelf", [false, true])
  .parametrize("balance", [0, 5])
  .parametrize("value", [0, 3])
  .define(({ pre, frame, toSelf, balance, value }) => {
    const heir = pre.fundEoa(1).address;
    const code = [Op.SSTORE(1, 7), Op.SLOAD(2), Op.SELFDESTRUCT(toSelf ? Op.ADDRESS : heir)];
    const entered = enter(pre, frame, code, { balance, value });
    const kept = toSelf ? balance + value : 0;
    const left = balance + value - kept;
    return frameListing(entered, {
      [entered.self]: { reads: [1, 2], balance: kept === balance ? {} : { 1: kept } },
      [heir]: left ? { balance: { 1: 1 + left } } : listedIf(!toSelf),
    });
  });

stateTest("after_deployment")
  .description(
    "Code that is deployed and destroyed in one transaction is not listed, unless the destruction is undone.",
  )
  .validBefore("EIP4758")
  .withAllCreateOpcodes()
  .parametrize("isUndone", [false, true])
  .define(({ pre, createOpcode: opcode, isUndone }) => {
    const heir = pre.fundEoa(1).address;
    const deployCode = [Op.SSTORE(2, 7), Op.SELFDESTRUCT(heir)];
    const initcode = Initcode({ deployCode, initcodePrefix: Op.SSTORE(1, 7) });
    const { factory, created } = deployFactory(pre, initcode, { opcode, value: 3 });
    const destroyer = pre.deployContract({ code: [call(created), isUndone ? Op.REVERT(0, 0) : []] });
    const survivor = { nonce: { 1: 1 }, code: { 1: deployCode }, balance: { 1: 3 }, reads: [2] };
    return probe(
      pre,
      [expectWord(call(factory), true), expectWord(call(destroyer), !isUndone)],
      listing({
        [created]: isUndone ? { ...survivor, writes: [[1, { 1: 7 }]] } : { reads: [1, 2] },
        [heir]: isUndone ? UNCHANGED : { balance: { 1: 4 } },
      }),
    );
  });

stateTest("child_of_a_destroyed_contract")
  .description("A destroyed contract lists no nonce although it has created another, which is listed in full.")
  .validBefore("EIP4758")
  .parametrize("frame", CREATING_FRAMES)
  .define(({ pre, frame }) => {
    const entered = enter(pre, frame, [create(Initcode({ deployCode: Op.PUSH0 })), Op.SELFDESTRUCT(Op.ADDRESS)]);
    return frameListing(entered, {
      [entered.self]: UNCHANGED,
      [computeCreateAddress({ address: entered.self, nonce: 1 })]: { nonce: { 1: 1 }, code: { 1: Op.PUSH0 } },
    });
  });

stateTest("in_static_frame")
  .description("SELFDESTRUCT halts a static frame before it reaches its beneficiary.")
  .parametrize("balance", [0, 3])
  .define(({ pre, balance }) => {
    const heir = pre.nonexistentAccount();
    const entered = enter(pre, "STATICCALL", Op.SELFDESTRUCT(heir), { succeeds: false, balance });
    return frameListing(entered, { [heir]: null, [entered.self]: UNCHANGED });
  });

stateTest("beneficiary_needs_gas")
  .description("A beneficiary is listed only if the instruction and the access are paid for.")
  .parametrize("isWarm", [false, true])
  .parametrize("balance", [0, 3])
  .parametrize("shortfall", [0, 1])
  .define(({ pre, isWarm, balance, shortfall }) => {
    const heir = pre.fundEoa(1).address;
    return metered(pre, {
      code: Op.SELFDESTRUCT(heir),
      // EIP-2929 charges nothing for a warm beneficiary.
      gas: SELFDESTRUCT_GAS + (isWarm ? 0 : COLD_ACCOUNT_ACCESS) - shortfall,
      succeeds: !shortfall,
      balance,
      warm: isWarm ? [heir] : [],
      entries: () => ({ [heir]: balance && !shortfall ? { balance: { 1: 4 } } : listedIf(!shortfall) }),
    });
  });

stateTest("new_beneficiary_cost_comes_after")
  .description("A self-destruct that cannot pay for a new account has already listed it.")
  .parametrize(
    ["extraGas", "stateGasReservoir", "succeeds"],
    [
      param([0, 0, false], { id: "access_only" }),
      param([ACCOUNT_WRITE + NEW_ACCOUNT_GAS - 1, 0, false], { id: "short_of_account" }),
      param([ACCOUNT_WRITE + NEW_ACCOUNT_GAS, 0, true], { id: "exact" }),
      param([ACCOUNT_WRITE - 1, NEW_ACCOUNT_GAS, false], { id: "short_of_write_with_reservoir" }),
      param([ACCOUNT_WRITE, NEW_ACCOUNT_GAS, true], { id: "reservoir_exact" }),
    ],
  )
  .define(({ pre, extraGas, stateGasReservoir, succeeds }) => {
    const heir = pre.nonexistentAccount();
    return metered(pre, {
      code: Op.SELFDESTRUCT(heir),
      gas: SELFDESTRUCT_GAS + COLD_ACCOUNT_ACCESS + extraGas,
      stateGasReservoir,
      succeeds,
      balance: 3,
      entries: () => ({ [heir]: succeeds ? { balance: { 1: 3 } } : UNCHANGED }),
    });
  });

blockchainTest("created_earlier_in_the_block")
  .description("A contract from an earlier transaction of the block survives, and so do its changes.")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const deployCode = [Op.SSTORE(1, 8), Op.SELFDESTRUCT(sender)];
    const to = computeCreateAddress({ address: sender });
    const txs = [
      { sender, to: null, value: 3, data: Initcode({ deployCode, initcodePrefix: Op.SSTORE(1, 7) }) },
      { sender, to },
    ];
    const entry = { nonce: { 1: 1 }, code: { 1: deployCode }, balance: { 1: 3, 2: 0 } };
    return { blocks: [{ txs, ...listing({ [to]: { ...entry, writes: [[1, { 1: 7, 2: 8 }]] } }) }] };
  });

blockchainTest("funded_earlier_in_the_block")
  .description("An address that one transaction funds, and the next creates and destroys, falls back to zero.")
  .validBefore("EIP4758")
  .withAllCreateOpcodes()
  .define(({ pre, createOpcode: opcode }) => {
    const sender = pre.fundEoa();
    const { factory, created } = deployFactory(pre, Op.SELFDESTRUCT(Op.ORIGIN), { opcode });
    const txs = [
      { sender, to: created, value: 3 },
      { sender, to: factory },
    ];
    return { blocks: [{ txs, ...listing({ [created]: { balance: { 1: 3, 2: 0 } } }) }], post: { [created]: null } };
  });
