import { bytecode, computeCreateAddress, expectExactGas, expectWord, Initcode, Macros, Op, probe } from "evmfill";
import { CPSB, codeHashGas, NEW_ACCOUNT_GAS, withoutReservoir } from "../../amsterdam/eip8037_state_gas/spec.js";
import { CREATE_ACCESS } from "../../amsterdam/eip8038_state_access_gas/spec.js";
import {
  create,
  deployFactory,
  extraGasOf,
  MAX_NONCE,
  memoryGas,
  NO_RESULT,
  PUSH_GAS,
  resultOf,
  returning,
} from "../../helpers/index.js";
import { Gas, yellowPaper } from "./spec.js";

const { stateTest } = yellowPaper;
const everyCreate = yellowPaper.withAllCreateOpcodes();

everyCreate
  .stateTest("deploys_output")
  .description("A creation stores its init code's output at the derived address, with the value sent.")
  .parametrize("size", [0, 1, 33])
  .define(({ pre, createOpcode: opcode, size }) => {
    const deployCode = Op.JUMPDEST.repeat(size);
    const { factory, created } = deployFactory(pre, Initcode({ deployCode }), { opcode, value: 3 });
    return probe(pre, expectWord(resultOf(factory), created), {
      post: { [created]: { code: deployCode, balance: 3 }, [factory]: { nonce: 2, balance: 0 } },
    });
  });

everyCreate
  .stateTest("initcode_context")
  .description("Init code runs at the new address with no input, and the account has no code yet.")
  .define(({ pre, createOpcode: opcode }) => {
    const fields = [Op.ADDRESS, Op.CALLER, Op.CALLVALUE, Op.CALLDATASIZE, Op.EXTCODESIZE(Op.ADDRESS), Op.CODESIZE];
    const initcode = bytecode(fields.map((field, slot) => Op.SSTORE(slot, field)));
    const { factory, created } = deployFactory(pre, initcode, { opcode, value: 3 });
    const storage = { 0: created, 1: factory, 2: 3, 3: 0, 4: 0, 5: initcode.length };
    return { tx: { sender: pre.fundEoa(), to: factory, data: "0xff" }, post: { [created]: { storage } } };
  });

stateTest("address_by_nonce")
  .description("CREATE's address follows the creator's nonce, across the sizes of its encoding.")
  .parametrize("nonce", [1n, 0x7fn, 0x80n, 0xffn, 0x100n, 2n ** 32n, MAX_NONCE - 1n])
  .define(({ pre, nonce }) => {
    const address = pre.deployContract({ code: returning(create([])), nonce });
    return probe(pre, expectWord(resultOf(address), computeCreateAddress({ address, nonce })), {
      post: { [address]: { nonce: nonce + 1n } },
    });
  });

everyCreate
  .stateTest("balance_too_low")
  .description("A creation that cannot be funded gives 0 and does not use a nonce.")
  .define(({ pre, createOpcode: opcode }) => {
    const factory = pre.deployContract({ code: returning(create([], { opcode, value: 2 })), balance: 1 });
    return probe(pre, expectWord(resultOf(factory), 0), { post: { [factory]: { nonce: 1, balance: 1 } } });
  });

everyCreate
  .stateTest("initcode_fails")
  .description("Init code that halts leaves no account, and the creator's nonce is still used.")
  .define(({ pre, fork, createOpcode: opcode }) => {
    const { factory, created } = deployFactory(pre, [Op.SSTORE(0, 1), Op.INVALID], { opcode, value: 1 });
    // Before EIP-150 the init code takes all of the factory's gas, so the factory fails too.
    const survives = fork.gte("TangerineWhistle");
    return probe(pre, expectWord(resultOf(factory), survives ? 0 : NO_RESULT), {
      post: { [created]: null, [factory]: { nonce: survives ? 2 : 1, balance: 1 } },
    });
  });

everyCreate
  .stateTest("address_with_balance")
  .description("An address that has only a balance is free, and the contract keeps that balance.")
  .define(({ pre, createOpcode: opcode }) => {
    const { factory, created } = deployFactory(pre, Initcode({ deployCode: Op.STOP }), { opcode, value: 1 });
    pre.fundAddress(created, 10);
    return probe(pre, expectWord(resultOf(factory), created), { post: { [created]: { balance: 11, code: Op.STOP } } });
  });

everyCreate
  .stateTest("collision")
  .description("A creation fails at an address that has a nonce or code.")
  .validFrom("TangerineWhistle") // Before it, the failure takes all of the factory's gas.
  .preAllocMutable()
  .parametrize(
    "account",
    [
      { nonce: 1, code: "0x" },
      { nonce: 0, code: "0x00" },
    ],
    { ids: ["nonce", "code"] },
  )
  .define(({ pre, createOpcode: opcode, account }) => {
    const { factory, created } = deployFactory(pre, Initcode({ deployCode: Op.JUMPDEST }), { opcode });
    pre.set(created, account);
    return probe(pre, expectWord(resultOf(factory), 0), { post: { [created]: account, [factory]: { nonce: 2 } } });
  });

stateTest("create_exact_gas")
  .description("CREATE of nothing costs 32,000 gas, or under EIP-8037 its access and its account.")
  .define(({ pre, fork }) => {
    const gas = fork.isEipEnabled("EIP8037") ? CREATE_ACCESS + NEW_ACCOUNT_GAS : Gas.create;
    return probe(
      pre,
      expectExactGas(pre.deployContract({ code: Op.CREATE(0, 0, 0) }), 3 * PUSH_GAS + gas),
      withoutReservoir(fork),
    );
  });

stateTest("code_deposit_gas")
  .description("Each byte of deployed code costs 200 gas, or under EIP-8037 its state gas and its hash.")
  .parametrize("size", [1, 32, 255])
  .define(({ pre, fork, size }) => {
    const gas = fork.isEipEnabled("EIP8037") ? CPSB * size + codeHashGas(size) : Gas.codeDepositByte * size;
    const [returningCode, returningNothing] = [Op.RETURN(0, size), Op.RETURN(0, 0)];
    const createFrom = (offset: number) => Op.CREATE({ offset, size: returningCode.length });
    return probe(
      pre,
      [
        [Macros.MSTORE(returningCode, 0), Macros.MSTORE(returningNothing, 32)],
        expectWord(extraGasOf(createFrom(0), createFrom(32)), gas + memoryGas(size)),
      ],
      withoutReservoir(fork),
    );
  });
