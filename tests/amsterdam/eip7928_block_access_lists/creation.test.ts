import { bytecode, type Code, computeCreateAddress, expectWord, Initcode, Op, param, probe } from "evmfill";
import {
  call,
  create,
  deployFactory,
  MAX_NONCE,
  memoryGas,
  resultOf,
  returning,
  submit,
  succeeds,
} from "../../helpers/index.js";
import { TX_BASE_COST } from "../eip2780_intrinsic_gas/spec.js";
import { CODE_HASH_WORD_GAS, CPSB, NEW_ACCOUNT_GAS } from "../eip8037_state_gas/spec.js";
import { CREATE_ACCESS } from "../eip8038_state_access_gas/spec.js";
import { CREATING_FRAMES, ENDINGS, enter, namesOf } from "../frames.js";
import { designator, frameListing, listedIf, listing, metered, UNCHANGED } from "./entries.js";
import { eip7928 } from "./spec.js";

const { stateTest, blockchainTest } = eip7928.validFrom("Amsterdam");

const MAX_CODE_SIZE = 0x10000;
const deployCode = Op.PUSH0;

const OUTCOMES = {
  code: Initcode({ deployCode }),
  no_code: Op.STOP,
  revert: ENDINGS.revert,
  halt: ENDINGS.halt,
  reserved_prefix: Initcode({ deployCode: "0xef" }),
  code_too_long: Op.RETURN(0, MAX_CODE_SIZE + 1),
  deposit_too_dear: Op.RETURN(0, MAX_CODE_SIZE),
} satisfies Record<string, Code>;

stateTest("outcomes")
  .description("A new contract has its nonce, code and balance listed; a failed one has only its address and reads.")
  .parametrize("frame", CREATING_FRAMES)
  .parametrize("outcome", namesOf(OUTCOMES))
  .parametrize("funds", ["none", "endowed", "prefunded"] as const)
  .define(({ pre, frame, outcome, funds }) => {
    const succeeds = outcome === "code" || outcome === "no_code";
    const [value, balance] = [funds === "endowed" ? 3 : 0, funds === "prefunded" ? 5 : 0];
    const entered = enter(pre, frame, OUTCOMES[outcome], { succeeds, value, balance });
    const isPaid = succeeds && value > 0;
    return frameListing(entered, {
      [entered.self]: succeeds
        ? { nonce: { 1: 1 }, code: outcome === "code" ? { 1: deployCode } : {}, balance: isPaid ? { 1: value } : {} }
        : UNCHANGED,
      // The creator's nonce rises whether or not the init code succeeds.
      [entered.caller]:
        frame === "creating_transaction"
          ? { nonce: { 1: 1 }, balance: "any" }
          : { nonce: { 1: 2 }, balance: isPaid ? { 1: 0 } : {} },
    });
  });

stateTest("collision")
  .description("An address that is taken is listed unchanged, with none of its slots, and the creator's nonce rises.")
  .preAllocMutable()
  .parametrize("frame", CREATING_FRAMES)
  .parametrize("occupant", ["nonce", "code", "delegation"] as const)
  .define(({ pre, frame, occupant }) => {
    const delegate = pre.deployContract({ code: Op.STOP });
    const entered = enter(pre, frame, Op.SSTORE(1, 2), { succeeds: false, value: 3 });
    const account = {
      nonce: { nonce: 1 },
      code: { code: Op.STOP },
      delegation: { nonce: 1, code: designator(delegate) },
    };
    pre.set(entered.self, { ...account[occupant], storage: { 1: 1 } });
    return frameListing(entered, {
      [entered.self]: UNCHANGED,
      [delegate]: null,
      [entered.caller]: frame === "creating_transaction" ? { nonce: { 1: 1 }, balance: "any" } : { nonce: { 1: 2 } },
    });
  });

stateTest("endowment_must_be_there")
  .description("A creation that lacks its endowment never reaches the new address, whether or not that is funded.")
  .withAllCreateOpcodes()
  .parametrize("isPrefunded", [false, true])
  .parametrize("shortfall", [0, 1])
  .define(({ pre, createOpcode: opcode, isPrefunded, shortfall }) => {
    const factory = pre.deployContract({ code: returning(opcode({ value: 3 })), balance: 3 - shortfall });
    const created = computeCreateAddress({ address: factory, nonce: 1, opcode });
    if (isPrefunded) pre.fundAddress(created, 5);
    const entries = shortfall
      ? { [created]: null, [factory]: UNCHANGED }
      : {
          [created]: { nonce: { 1: 1 }, balance: { 1: isPrefunded ? 8 : 3 } },
          [factory]: { nonce: { 1: 2 }, balance: { 1: 0 } },
        };
    return probe(pre, expectWord(resultOf(factory), shortfall ? 0 : created), listing(entries));
  });

stateTest("nonce_at_its_limit")
  .description("A creator can reach the largest nonce, and from there never reaches another new address.")
  .withAllCreateOpcodes()
  .parametrize("nonce", [MAX_NONCE - 1n, MAX_NONCE], { ids: ["last", "exhausted"] })
  .define(({ pre, createOpcode: opcode, nonce }) => {
    const factory = pre.deployContract({ code: returning(opcode({ value: 0 })), nonce });
    const created = computeCreateAddress({ address: factory, nonce, opcode });
    const entries =
      nonce < MAX_NONCE
        ? { [created]: { nonce: { 1: 1 } }, [factory]: { nonce: { 1: MAX_NONCE } } }
        : { [created]: null, [factory]: UNCHANGED };
    return probe(pre, expectWord(resultOf(factory), nonce < MAX_NONCE ? created : 0), listing(entries));
  });

stateTest("halts_before_the_address")
  .description("A creation in a static frame, or with too much init code, never reaches the new address.")
  .withAllCreateOpcodes()
  .parametrize("fault", ["static", "initcode_too_long"] as const)
  .define(({ pre, createOpcode: opcode, fault }) => {
    const size = fault === "static" ? 1 : 2 * MAX_CODE_SIZE + 1;
    const { factory, created } = deployFactory(pre, Op.STOP, { opcode, size });
    const attempt = call(factory, { opcode: fault === "static" ? Op.STATICCALL : Op.CALL });
    return probe(pre, expectWord(attempt, false), listing({ [created]: null, [factory]: UNCHANGED }));
  });

stateTest("address_needs_gas")
  .description("The new address is listed once the access, memory and init code are paid, and before the account is.")
  .withAllCreateOpcodes()
  .parametrize("size", [0, 65])
  .parametrize(
    ["extraGas", "stateGasReservoir", "outcome"],
    [
      param([-1, 0, "unlisted"], { id: "short_of_access" }),
      param([0, 0, "listed"], { id: "access_only" }),
      param([NEW_ACCOUNT_GAS - 1, 0, "listed"], { id: "short_of_account" }),
      param([NEW_ACCOUNT_GAS, 0, "created"], { id: "exact" }),
      param([-1, NEW_ACCOUNT_GAS, "unlisted"], { id: "short_of_access_with_reservoir" }),
      param([0, NEW_ACCOUNT_GAS, "created"], { id: "reservoir_exact" }),
    ],
  )
  .define(({ pre, createOpcode: opcode, size, extraGas, stateGasReservoir, outcome }) => {
    const wordGas = opcode === Op.CREATE2 ? 2 + 6 : 2;
    const succeeds = outcome === "created";
    return metered(pre, {
      code: opcode({ size }),
      gas: CREATE_ACCESS + memoryGas(size) + wordGas * Math.ceil(size / 32) + extraGas,
      stateGasReservoir,
      succeeds,
      entries: (self) => ({
        [self]: succeeds ? { nonce: { 1: 2 } } : UNCHANGED,
        [computeCreateAddress({ address: self, nonce: 1, initcode: new Uint8Array(size), opcode })]: succeeds
          ? { nonce: { 1: 1 } }
          : listedIf(outcome === "listed"),
      }),
    });
  });

stateTest("transaction_always_lists_its_address")
  .description("A creating transaction lists the new address even if it cannot pay for the account.")
  .withAllContractCreatingTxTypes()
  .parametrize("shortfall", [1, NEW_ACCOUNT_GAS])
  .define(({ pre, txType, shortfall }) => {
    const sender = pre.fundEoa();
    const gasLimit = TX_BASE_COST + CREATE_ACCESS + NEW_ACCOUNT_GAS - shortfall;
    return {
      ...submit(pre, { type: txType, sender, to: null, gasLimit, expectedReceipt: { status: false } }),
      ...listing({ [computeCreateAddress({ address: sender })]: UNCHANGED }),
    };
  });

stateTest("code_needs_gas")
  .description("Code is listed only if its deposit is paid for to the last unit.")
  .parametrize("shortfall", [0, 1])
  .define(({ pre, shortfall }) => {
    const sender = pre.fundEoa();
    const data = bytecode(Op.PUSH1(1), Op.PUSH0, Op.RETURN);
    const intrinsic = TX_BASE_COST + CREATE_ACCESS + 16 * data.length + 2;
    const gasLimit = intrinsic + NEW_ACCOUNT_GAS + 3 + 2 + memoryGas(1) + CODE_HASH_WORD_GAS + CPSB - shortfall;
    const entry = shortfall ? UNCHANGED : { nonce: { 1: 1 }, code: { 1: "0x00" as const } };
    return {
      ...submit(pre, { sender, to: null, data, gasLimit, expectedReceipt: { status: !shortfall } }),
      ...listing({ [computeCreateAddress({ address: sender })]: entry }),
    };
  });

stateTest("creation_undone")
  .description(
    "A contract that goes with an outer frame leaves its address and its slots as reads, and no nonce rises.",
  )
  .withAllCreateOpcodes()
  .parametrize("ending", ["revert", "halt"] as const)
  .parametrize("isPrefunded", [false, true])
  .define(({ pre, createOpcode: opcode, ending, isPrefunded }) => {
    const initcode = Initcode({ deployCode, initcodePrefix: Op.SSTORE(1, 1) });
    const code = [create(initcode, { opcode, value: 3 }), ENDINGS[ending]];
    const entered = enter(pre, "CALL", code, { succeeds: false, balance: 3 });
    const created = computeCreateAddress({ address: entered.self, nonce: 1, initcode, opcode });
    if (isPrefunded) pre.fundAddress(created, 5);
    return frameListing(entered, { [created]: { reads: [1] }, [entered.self]: UNCHANGED });
  });

stateTest("nonce_undone_beside_a_kept_change")
  .description("A creator whose balance changes for good lists no nonce for a creation that is undone.")
  .withAllCreateOpcodes()
  .define(({ pre, createOpcode: opcode }) => {
    const library = pre.deployContract({ code: [create([], { opcode }), ENDINGS.revert] });
    const creator = pre.deployContract({ code: call(library, { opcode: Op.DELEGATECALL }) });
    return {
      tx: { sender: pre.fundEoa(), to: creator, value: 1 },
      post: { [creator]: { nonce: 1, balance: 1 } },
      ...listing({ [creator]: { balance: { 1: 1 } } }),
    };
  });

stateTest("creator_is_the_running_account")
  .description("The nonce that rises, twice for two creations, is that of the account that the code acts on.")
  .withAllCreateOpcodes()
  .parametrize("frame", [
    "CALLCODE",
    "DELEGATECALL",
    "delegated_transaction",
    "delegated_call",
    ...CREATING_FRAMES,
  ] as const)
  .define(({ pre, createOpcode: opcode, frame }) => {
    const initcodes = [Op.STOP, Op.PUSH0];
    const entered = enter(
      pre,
      frame,
      initcodes.map((initcode) => create(initcode, { opcode })),
    );
    const created = initcodes.map((initcode, at) =>
      computeCreateAddress({ address: entered.self, nonce: 1 + at, initcode, opcode }),
    );
    return frameListing(entered, {
      ...Object.fromEntries(created.map((address) => [address, { nonce: { 1: 1 } }])),
      ...(entered.library && { [entered.library]: UNCHANGED }),
      [entered.self]: { nonce: { 1: 3 } },
    });
  });

stateTest("second_attempt")
  .description("A creation that fails and then succeeds at one address keeps the first attempt's slot as a read.")
  .define(({ pre }) => {
    const failing = bytecode(Op.SSTORE(Op.CALLVALUE, 7), Op.RETURNDATACOPY(0, 0, Op.ISZERO(Op.CALLVALUE)));
    const attempts = [0, 1].map((value) => create(failing, { opcode: Op.CREATE2, value }));
    const factory = pre.deployContract({ code: attempts, balance: 1 });
    const created = computeCreateAddress({ address: factory, initcode: failing, opcode: Op.CREATE2 });
    const entry = { nonce: { 1: 1 }, balance: { 1: 1 }, reads: [0], writes: [[1, { 1: 7 }]] } as const;
    return probe(pre, expectWord(call(factory), true), listing({ [created]: entry }));
  });

stateTest("code_of_each_encoding")
  .description("Code is listed as a string of bytes, on both sides of each change in that encoding.")
  .parametrize(
    ["size", "byte"],
    [
      [1, 0x00],
      [1, 0x7f],
      [1, 0x80],
      [55, 0x00],
      [56, 0x00],
      [256, 0x00],
    ],
  )
  .define(({ pre, size, byte }) => {
    const code = new Uint8Array(size).fill(byte);
    const entered = enter(pre, "CREATE", Initcode({ deployCode: code }));
    return frameListing(entered, { [entered.self]: { nonce: { 1: 1 }, code: { 1: code } } });
  });

blockchainTest("largest_code")
  .description("The list holds code of the largest size that EIP-7954 allows.")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const stateGasReservoir = NEW_ACCOUNT_GAS + MAX_CODE_SIZE * CPSB;
    const entry = { nonce: { 1: 1 }, code: { 1: new Uint8Array(MAX_CODE_SIZE) } };
    const txs = [{ sender, to: null, data: Op.RETURN(0, MAX_CODE_SIZE), stateGasReservoir }];
    return { blocks: [{ txs, ...listing({ [computeCreateAddress({ address: sender })]: entry }) }] };
  });

blockchainTest("code_that_exists_elsewhere")
  .description("Each new contract lists its code, even if the state or the same block already has that code.")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const original = pre.deployContract({ code: deployCode });
    const tx = { sender, to: null, data: Initcode({ deployCode }) };
    const entries = [1, 2].map((index) => [
      computeCreateAddress({ address: sender, nonce: index - 1 }),
      { nonce: { [index]: 1 }, code: { [index]: deployCode } },
    ]);
    return { blocks: [{ txs: [tx, tx], ...listing({ ...Object.fromEntries(entries), [original]: null }) }] };
  });

stateTest("paid_after_an_undone_creation")
  .description(
    "An address whose creation is undone, and that is then paid, lists the balance and neither nonce nor code.",
  )
  .withAllCreateOpcodes()
  .parametrize("balance", [0, 5])
  .define(({ pre, createOpcode: opcode, balance }) => {
    const { factory, created } = deployFactory(pre, Initcode({ deployCode }), { opcode });
    if (balance) pre.fundAddress(created, balance);
    const steps = [
      expectWord(succeeds(pre, [call(factory), ENDINGS.revert]), false),
      expectWord(call(created, { value: 3 }), true),
    ];
    return probe(pre, steps, {
      balance: 3,
      post: { [created]: { nonce: 0, code: "0x" } },
      ...listing({ [created]: { balance: { 1: balance + 3 } } }),
    });
  });
