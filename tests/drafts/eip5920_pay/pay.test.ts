import { deployProbe, expectExactGas, expectGas, expectWarm, expectWord, type Fork, Op, probe } from "evmfill";
import { transferLog } from "../../amsterdam/eip7708_transfer_logs/spec.js";
import { NEW_ACCOUNT_GAS, withoutReservoir } from "../../amsterdam/eip8037_state_gas/spec.js";
import { call, PUSH_GAS, succeeds } from "../../helpers/index.js";
import { eip5920, GAS_CALL_VALUE, GAS_NEW_ACCOUNT } from "./spec.js";

const accessGas = (fork: Fork, isWarm: boolean) => fork.gasCosts()[isWarm ? "warmAccess" : "coldAccountAccess"];
const newAccountGas = (fork: Fork) => (fork.isEipEnabled("EIP8037") ? NEW_ACCOUNT_GAS : GAS_NEW_ACCOUNT);

eip5920
  .stateTest("runs_no_code")
  .description("The ether reaches an account, a contract and a precompile, and none of them runs.")
  .define(({ pre }) => {
    const contract = pre.deployContract({ code: [Op.SSTORE(0, 1), Op.INVALID] });
    const recipients = [pre.nonexistentAccount(), contract, "0x0000000000000000000000000000000000000008"] as const;
    const post = Object.fromEntries(recipients.map((address) => [address, { balance: 3, storage: {} }]));
    const steps = recipients.map((address) => expectWord(Op.PAY(address, 3), true));
    return probe(pre, [steps, expectWord(Op.SELFBALANCE, 1)], { balance: 10, post });
  });

eip5920
  .stateTest("balance")
  .description("It pays the whole balance, and with one wei more it pushes 0 and pays nothing.")
  .parametrize("value", [10, 11])
  .define(({ pre, value }) => {
    const address = pre.nonexistentAccount();
    const post = { [address]: value === 10 ? { balance: 10 } : null };
    return probe(pre, [expectWord(Op.PAY(address, value), value === 10), expectWarm(address, true)], {
      balance: 10,
      post,
    });
  });

eip5920
  .stateTest("to_itself")
  .description("A payment to the payer succeeds just if the balance covers it, and changes nothing.")
  .define(({ pre }) => {
    const steps = [expectWord(Op.PAY(Op.ADDRESS, 10), true), expectWord(Op.PAY(Op.ADDRESS, 11), false)];
    return probe(pre, [steps, expectWord(Op.SELFBALANCE, 10)], { balance: 10 });
  });

eip5920
  .stateTest("wide_address")
  .description("A word with any of its high 12 bytes set halts the frame.")
  .parametrize("word", [2n ** 160n - 1n, 2n ** 160n, 2n ** 255n + 1n], {
    ids: ["highest", "lowest_bit", "highest_bit"],
  })
  .define(({ pre, word }) => probe(pre, expectWord(succeeds(pre, Op.PAY(word, 0)), word < 2n ** 160n)));

eip5920
  .stateTest("static_frame")
  .description("It halts a static frame, even with no value.")
  .define(({ pre }) => {
    const payer = pre.deployContract({ code: Op.PAY(Op.CALLER, 0) });
    return probe(pre, [expectWord(call(payer, { opcode: Op.STATICCALL }), false), expectWord(call(payer), true)]);
  });

eip5920
  .stateTest("stack_underflow")
  .description("It needs two words.")
  .define(({ pre }) => probe(pre, expectWord(succeeds(pre, [Op.CALLER, Op.PAY]), false)));

eip5920
  .stateTest("delegated")
  .description("Under DELEGATECALL the account that runs the code pays.")
  .define(({ pre }) => {
    const address = pre.nonexistentAccount();
    const library = pre.deployContract({ code: Op.PAY(address, 3), balance: 20 });
    const steps = [expectWord(call(library, { opcode: Op.DELEGATECALL }), true), expectWord(Op.SELFBALANCE, 7)];
    return probe(pre, steps, { balance: 10, post: { [address]: { balance: 3 }, [library]: { balance: 20 } } });
  });

eip5920
  .stateTest("reverted")
  .description("A revert undoes the payment and the warmth of its recipient.")
  .define(({ pre }) => {
    const address = pre.nonexistentAccount();
    const payer = pre.deployContract({ code: [Op.PAY(address, 3), Op.REVERT(0, 0)], balance: 10 });
    const steps = [expectWord(call(payer), false), expectWarm(address, false)];
    return probe(pre, steps, { post: { [address]: null, [payer]: { balance: 10 } } });
  });

eip5920
  .stateTest("gas")
  .description("The price is the sum of the access, a new account that gets ether, and a value.")
  .parametrize("isWarm", [false, true])
  .parametrize("exists", [false, true])
  .parametrize("value", [0, 1])
  .define(({ pre, fork, isWarm, exists, value }) => {
    const address = exists ? pre.fundEoa(1).address : pre.nonexistentAccount();
    const gas = accessGas(fork, isWarm) + value * (GAS_CALL_VALUE + (exists ? 0 : newAccountGas(fork)));
    const payer = pre.deployContract({ code: Op.PAY(address, value), balance: 1 });
    const steps = [isWarm ? Op.POP(Op.BALANCE(address)) : [], expectExactGas(payer, 2 * PUSH_GAS + gas)];
    const post = { [address]: exists || value > 0 ? { balance: Number(exists) + value } : null };
    return probe(pre, steps, { ...withoutReservoir(fork), post });
  });

eip5920
  .stateTest("gas_without_funds")
  .description("A payment that fails for lack of funds still pays for its value.")
  .define(({ pre, fork }) => probe(pre, expectGas(Op.PAY(pre.fundEoa(1), 1), accessGas(fork, false) + GAS_CALL_VALUE)));

eip5920
  .stateTest("log_and_access_list")
  .validFrom("Amsterdam")
  .description("Only ether that moves is logged, and every recipient enters the block access list.")
  .define(({ pre }) => {
    const [paid, unpaid, refused] = [pre.fundEoa(1).address, pre.fundEoa(1).address, pre.fundEoa(1).address];
    const steps = [
      expectWord(Op.PAY(paid, 3), true),
      expectWord(Op.PAY(unpaid, 0), true),
      expectWord(Op.PAY(refused, 8), false),
    ];
    const { address: to, post } = deployProbe(pre, steps, 10);
    const accountExpectations = {
      [to]: { balanceChanges: [{ postBalance: 7 }] },
      [paid]: { balanceChanges: [{ postBalance: 4 }] },
      [unpaid]: { empty: true },
      [refused]: { empty: true },
    } as const;
    return {
      tx: { sender: pre.fundEoa(), to, expectedReceipt: { logs: [transferLog(to, paid, 3)] } },
      post,
      expectedBlockAccessList: { accountExpectations },
    };
  });
