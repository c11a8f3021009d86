import {
  type Address,
  AT_FORK,
  BEFORE_FORK,
  bytecode,
  Conditional,
  computeCreateAddress,
  expectWord,
  Initcode,
  keccak256,
  type LogSpec,
  Macros,
  Op,
  probe,
  type TransactionSpec,
} from "evmfill";
import { call, create, deployFactory, resultOf } from "../../helpers/index.js";
import { CALL_COST, TX_BASE_COST, TX_VALUE_COST } from "../eip2780_intrinsic_gas/spec.js";
import { transferLog } from "../eip7708_transfer_logs/spec.js";
import { listing } from "../eip7928_block_access_lists/entries.js";
import { SELFDESTRUCT_GAS } from "../eip7928_block_access_lists/spec.js";
import { NEW_ACCOUNT_GAS } from "../eip8037_state_gas/spec.js";
import { CREATE_ACCESS } from "../eip8038_state_access_gas/spec.js";
import { CREATING_FRAMES, ENDINGS, enter } from "../frames.js";
import { eip8246 } from "./spec.js";

const { stateTest, blockchainTest } = eip8246.validFrom("Amsterdam").validBefore("EIP4758");

const TO_SELF = Op.SELFDESTRUCT(Op.ADDRESS);
/** What a destroyed account leaves behind. */
const remains = (balance: number) => (balance ? ({ balance, nonce: 0, code: "0x", storage: {} } as const) : null);

stateTest("in_init_code")
  .description(
    "A new contract that names itself keeps its balance and loses its nonce and slots, or goes if it has none.",
  )
  .parametrize("frame", CREATING_FRAMES)
  .parametrize("balance", [0, 5])
  .parametrize("value", [0, 3])
  .define(({ pre, frame, balance, value }) => {
    const { tx, post, self } = enter(pre, frame, [Op.SSTORE(0, 1), TO_SELF], { balance, value });
    return { tx, post: { ...post, [self]: remains(balance + value) } };
  });

stateTest("nonce_is_reset")
  .description("A destroyed contract's nonce returns to zero although it has created others, which stay.")
  .parametrize("frame", CREATING_FRAMES)
  .parametrize("toSelf", [true, false])
  .define(({ pre, frame, toSelf }) => {
    const code = [Op.CREATE(1, 0, 0), Op.CREATE(1, 0, 0), toSelf ? TO_SELF : Op.SELFDESTRUCT(pre.fundEoa(1))];
    const { tx, post, self } = enter(pre, frame, code, { value: 5 });
    const children = [1, 2].map((nonce) => [computeCreateAddress({ address: self, nonce }), { nonce: 1, balance: 1 }]);
    return { tx, post: { ...post, ...Object.fromEntries(children), [self]: remains(toSelf ? 3 : 0) } };
  });

/** With input it destroys itself for the address there, and without it takes what it is sent. */
const DESTRUCTIBLE = Conditional({ condition: Op.CALLDATASIZE, ifTrue: Op.SELFDESTRUCT(Op.CALLDATALOAD(0)) });
const BIRTH = Initcode({ deployCode: DESTRUCTIBLE, initcodePrefix: Op.SSTORE(0, 1) });
const destroy = (victim: Address, heir: Address) => [Op.MSTORE(0, heir), Op.POP(call(victim, { argsSize: 32 }))];

/** The sequences of the EIP's test cases. */
const SEQUENCES = [
  ...["self", "other"],
  ...["self_self", "self_other", "other_self", "other_other"],
  ...["self", "other"].flatMap((first) =>
    ["pay", "pay_pay", "pay_other", "pay_self"].map((rest) => `${first}_${rest}`),
  ),
];

stateTest("sequence")
  .description("No order of self-destructs and payments loses ether, and only moves between accounts are logged.")
  .withAllCreateOpcodes()
  .parametrize("steps", SEQUENCES)
  .parametrize("value", [0, 5])
  .define(({ pre, createOpcode: opcode, steps, value }) => {
    const heir = pre.fundEoa(1).address;
    const { factory, created } = deployFactory(pre, BIRTH, { opcode, value });
    const payer = pre.deployContract({ code: call(created, { value: 3 }), balance: 6 });
    const logs: LogSpec[] = value ? [transferLog(factory, created, value)] : [];
    let [held, inherited] = [value, 0];
    const code = steps.split("_").map((step) => {
      if (step === "self") return destroy(created, created);
      if (step === "pay") {
        logs.push(transferLog(payer, created, 3));
        held += 3;
        return call(payer);
      }
      if (held > 0) logs.push(transferLog(created, heir, held));
      [held, inherited] = [0, inherited + held];
      return destroy(created, heir);
    });
    return probe(pre, [expectWord(call(factory), true), code, expectWord(Op.BALANCE(created), held)], {
      tx: { expectedReceipt: { logs } },
      post: { [created]: remains(held), [heir]: { balance: 1 + inherited } },
      ...listing({ [created]: { reads: [0], balance: held ? { 1: held } : {} } }),
    });
  });

stateTest("undone")
  .description("A self-destruct that an outer frame undoes leaves the whole account, unless an earlier one stands.")
  .parametrize("first", ["none", "self", "other"] as const)
  .parametrize("toSelf", [true, false])
  .parametrize("ending", ["revert", "halt"] as const)
  .define(({ pre, first, toSelf, ending }) => {
    const heir = pre.fundEoa(1).address;
    const { factory, created } = deployFactory(pre, BIRTH, { value: 5 });
    const failing = pre.deployContract({
      code: [call(created, { value: 3 }), destroy(created, toSelf ? created : heir), ENDINGS[ending]],
      balance: 3,
    });
    const steps = [
      expectWord(call(factory), true),
      first === "none" ? [] : destroy(created, first === "self" ? created : heir),
      expectWord(call(failing), false),
    ];
    const whole = { nonce: 1, balance: 5, code: DESTRUCTIBLE, storage: { 0: 1 } };
    const account = { none: whole, self: remains(5), other: null }[first];
    return probe(pre, steps, { post: { [created]: account, [heir]: { balance: first === "other" ? 6 : 1 } } });
  });

stateTest("needs_gas")
  .description("Naming itself costs only the instruction, and a contract that cannot pay that stays whole.")
  .parametrize("value", [0, 5])
  .parametrize("shortfall", [0, 1])
  .define(({ pre, value, shortfall }) => {
    const { factory, created } = deployFactory(pre, Initcode({ deployCode: TO_SELF }), { value });
    const steps = [
      expectWord(call(factory), true),
      expectWord(call(created, { gas: 2 + SELFDESTRUCT_GAS - shortfall }), !shortfall),
    ];
    return probe(pre, steps, {
      post: { [created]: shortfall ? { nonce: 1, balance: value, code: TO_SELF } : remains(value) },
    });
  });

stateTest("whole_until_the_end")
  .description("Until its transaction ends, a destroyed contract shows its code and balance, and its address is taken.")
  .parametrize("look", ["BALANCE", "EXTCODEHASH", "EXTCODESIZE", "CREATE2"] as const)
  .define(({ pre, look }) => {
    const { factory, created } = deployFactory(pre, BIRTH, { opcode: Op.CREATE2, value: 5 });
    pre.fundAddress(created, 1);
    const seen = {
      BALANCE: expectWord(Op.BALANCE(created), 6),
      EXTCODEHASH: expectWord(Op.EXTCODEHASH(created), keccak256(DESTRUCTIBLE)),
      EXTCODESIZE: expectWord(Op.EXTCODESIZE(created), DESTRUCTIBLE.length),
      CREATE2: expectWord(resultOf(factory, { value: 5 }), 0, "collides"),
    }[look];
    const steps = [expectWord(call(factory), true), destroy(created, created), seen];
    return probe(pre, steps, { balance: 5, post: { [created]: remains(6) } });
  });

stateTest("through_borrowed_code")
  .description("Borrowed code that names the running account destroys that account, which keeps its balance.")
  .parametrize("opcode", [Op.CALLCODE, Op.DELEGATECALL])
  .parametrize("frame", CREATING_FRAMES)
  .define(({ pre, opcode, frame }) => {
    const library = pre.deployContract({ code: TO_SELF, balance: 1 });
    // The init code goes on to return code, which goes too.
    const initcode = Initcode({ deployCode: Op.PUSH0, initcodePrefix: Op.POP(call(library, { opcode })) });
    const { tx, post, self } = enter(pre, frame, initcode, { value: 5 });
    return { tx, post: { ...post, [self]: remains(5), [library]: { balance: 1, code: TO_SELF } } };
  });

stateTest("heir_is_destroyed_too")
  .description("Ether that one destroyed contract leaves to another stays with that one.")
  .parametrize("heirGoesFirst", [true, false])
  .define(({ pre, heirGoesFirst }) => {
    const [first, second] = [deployFactory(pre, BIRTH, { value: 5 }), deployFactory(pre, BIRTH, { value: 3 })];
    const deaths = [destroy(second.created, second.created), destroy(first.created, second.created)];
    const births = [first, second].map(({ factory }) => expectWord(call(factory), true));
    return probe(pre, [births, heirGoesFirst ? deaths : deaths.toReversed()], {
      post: { [first.created]: null, [second.created]: remains(8) },
    });
  });

stateTest("coinbase_is_destroyed")
  .description("A coinbase that is created and destroyed in a transaction keeps that transaction's tip.")
  .parametrize("toSelf", [true, false])
  .parametrize("tip", [0, 1])
  .define(({ pre, toSelf, tip }) => {
    const sender = pre.fundEoa();
    const coinbase = computeCreateAddress({ address: sender });
    const data = bytecode(toSelf ? Op.ADDRESS : Op.CALLER, Op.SELFDESTRUCT);
    const gas = TX_BASE_COST + CREATE_ACCESS + 16 * data.length + 2 + NEW_ACCOUNT_GAS + 2 + SELFDESTRUCT_GAS;
    const tx = { sender, to: null, data, value: 5, gasPrice: 7 + tip, expectedReceipt: { status: true } };
    return { env: { coinbase }, tx, post: { [coinbase]: remains((toSelf ? 5 : 0) + tip * gas) } };
  });

stateTest("older_account")
  .description("An account from before the transaction that names itself keeps everything.")
  .parametrize("frame", ["transaction", "CALL", "DELEGATECALL", "delegated_call"] as const)
  .define(({ pre, frame }) => {
    const { tx, post, self } = enter(pre, frame, [Op.SSTORE(0, 1), TO_SELF], { balance: 5 });
    return { tx, post: { ...post, [self]: { nonce: 1, balance: 5, code: pre.get(self)?.code, storage: { 0: 1 } } } };
  });

stateTest("delegated_in_the_same_transaction")
  .description(
    "An account that a transaction's authorization brings into being was not created by it, and is not destroyed.",
  )
  .define(({ pre }) => {
    const signer = pre.fundEoa(0);
    const address = pre.deployContract({ code: [Op.SSTORE(0, 1), TO_SELF] });
    return {
      tx: { sender: pre.fundEoa(), to: signer, value: 5, authorizationList: [{ signer, address }] },
      post: { [signer.address]: { nonce: 1, balance: 5, code: ["0xef0100", address], storage: { 0: 1 } } },
    };
  });

/** Two transactions, in one block or in two. */
const GAPS = ["same_block", "next_block"] as const;
const apart = <Tx>(gap: (typeof GAPS)[number], txs: Tx[]) =>
  gap === "same_block" ? [{ txs }] : txs.map((tx) => ({ txs: [tx] }));

blockchainTest("created_again")
  .description("CREATE2 can use the address again in a later transaction, and finds the balance but none of the slots.")
  .parametrize("gap", GAPS)
  .parametrize("second", ["destroyed", "survives", "reverts"] as const)
  .define(({ pre, gap, second }) => {
    const sender = pre.fundEoa();
    const initcode = [
      Op.SSTORE(0, Op.ADD(Op.SLOAD(0), Op.SELFBALANCE)),
      Conditional({ condition: Op.EQ(Op.CALLVALUE, 5), ifTrue: TO_SELF }),
      { destroyed: TO_SELF, survives: Op.STOP, reverts: ENDINGS.revert }[second],
    ];
    const to = pre.deployContract({
      code: [Macros.MSTORE(initcode), Op.CREATE2({ value: Op.CALLVALUE, size: bytecode(initcode).length })],
    });
    const account = {
      destroyed: remains(8),
      survives: { nonce: 1, balance: 8, storage: { 0: 8 } },
      reverts: remains(5),
    };
    return {
      blocks: apart(
        gap,
        [5, 3].map((value) => ({ sender, to, value })),
      ),
      post: { [computeCreateAddress({ address: to, initcode, opcode: Op.CREATE2 })]: account[second] },
    };
  });

blockchainTest("remains_are_an_account")
  .description("Afterwards the address runs no code, and a transfer pays for a new account only if nothing was left.")
  .parametrize("gap", GAPS)
  .parametrize("value", [0, 5])
  .define(({ pre, gap, value }) => {
    const sender = pre.fundEoa();
    const { factory, created } = deployFactory(pre, Initcode({ deployCode: TO_SELF }), { value });
    const to = pre.deployContract({ code: [call(factory), call(created)] });
    const gasUsed = CALL_COST + TX_VALUE_COST + (value ? 0 : NEW_ACCOUNT_GAS);
    const txs: TransactionSpec[] = [
      { sender, to },
      { sender, to: created, value: 1, expectedReceipt: { gasUsed } },
    ];
    return { blocks: apart(gap, txs), post: { [created]: remains(value + 1) } };
  });

eip8246
  .blockchainTest("activates")
  .description("Ether that a destroyed contract keeps, or gets afterwards, is burnt until the fork.")
  .validAtTransitionTo("Amsterdam")
  .parametrize("way", ["kept", "paid_afterwards"] as const)
  .define(({ pre, way }) => {
    const sender = pre.fundEoa();
    const code =
      way === "kept"
        ? create(TO_SELF, { value: 5 })
        : [Op.TSTORE(0, create(Op.SELFDESTRUCT(Op.ORIGIN))), call(Op.TLOAD(0), { value: 5 })];
    const to = pre.deployContract({ code, balance: 10 });
    const created = (nonce: number) => computeCreateAddress({ address: to, nonce });
    return {
      blocks: [BEFORE_FORK, AT_FORK].map((timestamp) => ({ timestamp, txs: [{ sender, to }] })),
      post: { [to]: { balance: 0 }, [created(1)]: null, [created(2)]: remains(5) },
    };
  });
