import { bytecode, computeCreateAddress, expectExactGas, expectWord, Initcode, Op, probe } from "evmfill";
import { transferLog } from "../../amsterdam/eip7708_transfer_logs/spec.js";
import { NEW_ACCOUNT_GAS, withoutReservoir } from "../../amsterdam/eip8037_state_gas/spec.js";
import { ACCOUNT_WRITE, COLD_ACCOUNT_ACCESS } from "../../amsterdam/eip8038_state_access_gas/spec.js";
import { call, create, PUSH_GAS } from "../../helpers/index.js";
import { eip4758 } from "./spec.js";

const SELFDESTRUCT_GAS = 5_000;

eip4758
  .stateTest("existing_contract")
  .description("The balance moves, the frame ends, and the code, the storage and the nonce stay.")
  .define(({ pre }) => {
    const target = pre.fundEoa(1).address;
    const account = { code: bytecode(Op.SELFDESTRUCT(target), Op.SSTORE(1, 1)), storage: { 0: 7 }, nonce: 3 };
    const to = pre.deployContract({ ...account, balance: 5 });
    return { tx: { sender: pre.fundEoa(), to }, post: { [to]: { ...account, balance: 0 }, [target]: { balance: 6 } } };
  });

eip4758
  .stateTest("new_contract")
  .description("A contract that the same transaction created keeps its code and its storage too.")
  .define(({ pre }) => {
    const target = pre.fundEoa(1).address;
    const code = bytecode(Op.SSTORE(0, 7), Op.SELFDESTRUCT(target));
    const creation = create(Initcode({ deployCode: code }), { value: 5 });
    const to = pre.deployContract({ code: [Op.MSTORE(0x100, creation), call(Op.MLOAD(0x100))], balance: 5 });
    const created = computeCreateAddress({ address: to, nonce: 1 });
    return {
      tx: { sender: pre.fundEoa(), to },
      post: { [created]: { code, storage: { 0: 7 }, nonce: 1, balance: 0 }, [target]: { balance: 6 } },
    };
  });

eip4758
  .stateTest("in_initcode")
  .description("Init code that sends all leaves an account with its nonce and its storage, and no code.")
  .parametrize("toSelf", [false, true])
  .define(({ pre, toSelf }) => {
    const sender = pre.fundEoa();
    const created = computeCreateAddress({ address: sender });
    const target = pre.fundEoa(1).address;
    return {
      tx: { sender, to: null, value: 5, data: [Op.SSTORE(0, 7), Op.SELFDESTRUCT(toSelf ? created : target)] },
      post: {
        [created]: { nonce: 1, code: "0x", storage: { 0: 7 }, balance: toSelf ? 5 : 0 },
        [target]: { balance: toSelf ? 1 : 6 },
      },
    };
  });

eip4758
  .stateTest("static_frame")
  .description("It fails in a static frame, even with nothing to send.")
  .define(({ pre }) => {
    const address = pre.deployContract({ code: Op.SELFDESTRUCT(Op.CALLER) });
    return probe(pre, [expectWord(call(address, { opcode: Op.STATICCALL }), false), expectWord(call(address), true)]);
  });

const onAmsterdam = eip4758.validFrom("Amsterdam");

onAmsterdam
  .stateTest("gas")
  .description("The price is that of SELFDESTRUCT: for a cold target, and for a new one that gets ether.")
  .parametrize(
    ["target", "balance", "extra"],
    [
      ["warm", 1, 0],
      ["cold", 1, COLD_ACCOUNT_ACCESS],
      ["absent", 0, COLD_ACCOUNT_ACCESS],
      ["absent", 1, COLD_ACCOUNT_ACCESS + ACCOUNT_WRITE + NEW_ACCOUNT_GAS],
    ],
  )
  .define(({ pre, fork, target, balance, extra }) => {
    const address = target === "absent" ? pre.nonexistentAccount() : pre.fundEoa(1).address;
    const contract = pre.deployContract({ code: Op.SELFDESTRUCT(address), balance });
    const warming = target === "warm" ? Op.POP(Op.BALANCE(address)) : [];
    return probe(pre, [warming, expectExactGas(contract, PUSH_GAS + SELFDESTRUCT_GAS + extra)], withoutReservoir(fork));
  });

onAmsterdam
  .stateTest("transfer_log")
  .description("The ether that moves is logged and listed as any other transfer is.")
  .define(({ pre }) => {
    const target = pre.fundEoa(1).address;
    const to = pre.deployContract({ code: Op.SELFDESTRUCT(target), balance: 5 });
    const accountExpectations = {
      [to]: { balanceChanges: [{ postBalance: 0 }], codeChanges: [], nonceChanges: [] },
      [target]: { balanceChanges: [{ postBalance: 6 }] },
    };
    return {
      tx: { sender: pre.fundEoa(), to, expectedReceipt: { logs: [transferLog(to, target, 5)] } },
      expectedBlockAccessList: { accountExpectations },
    };
  });
