import {
  bytecode,
  type Code,
  computeCreateAddress,
  type Eoa,
  expectWarm,
  expectWord,
  Initcode,
  keccak256,
  Op,
  type Pre,
  probe,
} from "evmfill";
import { WRITING_INSTRUCTIONS } from "../../byzantium/eip214_staticcall/spec.js";
import { instructionsOn, withOperands } from "../../frontier/opcodes/spec.js";
import {
  call,
  create,
  deployFactory,
  NO_RESULT,
  repeatByte,
  resultOf,
  returning,
  submit,
} from "../../helpers/index.js";
import { eip7702, indicator } from "./spec.js";

const { stateTest } = eip7702.validFrom("Prague");

function delegatingTo(pre: Pre, code: Code): Eoa {
  return pre.fundEoa({ delegation: pre.deployContract({ code }) });
}

stateTest("every_call_follows")
  .description("Every kind of call runs the target's code, in the account where it would run any other.")
  .withAllCallOpcodes()
  .define(({ pre, callOpcode: opcode }) => {
    const account = delegatingTo(pre, returning(Op.ADDRESS));
    const runsHere = opcode === Op.CALLCODE || opcode === Op.DELEGATECALL;
    return probe(pre, expectWord(Op.EQ(resultOf(account, { opcode }), runsHere ? Op.ADDRESS : account), true));
  });

stateTest("seen_from_outside")
  .description("The EXTCODE instructions see the indicator, and do not warm its target.")
  .define(({ pre }) => {
    const target = pre.deployContract({ code: returning(1) });
    const account = pre.fundEoa({ delegation: target });
    return probe(pre, [
      expectWord(Op.EXTCODESIZE(account), 23),
      expectWord(Op.EXTCODEHASH(account), keccak256(indicator(target))),
      Op.EXTCODECOPY({ address: account, destOffset: 9, size: 23 }),
      expectWord(Op.MLOAD(0), indicator(target)),
      expectWarm(target, false),
    ]);
  });

stateTest("seen_from_inside")
  .description("CODESIZE and CODECOPY see the target's code.")
  .define(({ pre }) => {
    const code = bytecode(
      Op.SSTORE(0, Op.CODESIZE),
      Op.SSTORE(1, Op.EXTCODESIZE(Op.ADDRESS)),
      Op.CODECOPY({ destOffset: 31, size: 1 }),
      Op.SSTORE(2, Op.MLOAD(0)),
    );
    const to = delegatingTo(pre, code);
    return {
      tx: { sender: pre.fundEoa(), to },
      post: { [to.address]: { storage: { 0: code.length, 1: 23, 2: Op.CODESIZE.byte } } },
    };
  });

stateTest("to_a_precompile")
  .description("A delegation to a precompile runs no code, and succeeds on no gas.")
  .withAllPrecompiles()
  .define(({ pre, precompile }) =>
    probe(pre, [
      expectWord(call(pre.fundEoa({ delegation: precompile }), { gas: 0, argsSize: 32 }), true),
      expectWord(Op.RETURNDATASIZE, 0),
    ]),
  );

stateTest("to_no_code")
  .description("A delegation to an address without code succeeds, and makes no account there.")
  .define(({ pre }) => {
    const target = pre.nonexistentAccount();
    const account = pre.fundEoa({ amount: 0, delegation: target });
    return probe(pre, expectWord(call(account, { value: 1 }), true), {
      balance: 1,
      post: { [target]: null, [account.address]: { balance: 1 } },
    });
  });

stateTest("one_hop_only")
  .description("A target that delegates too is run as it is, and halts on 0xef.")
  .parametrize("shape", ["chain", "loop"])
  .define(({ pre, shape }) =>
    probe(
      pre,
      expectWord(call(pre.fundEoa({ delegation: shape === "loop" ? "Self" : delegatingTo(pre, Op.STOP) })), false),
    ),
  );

stateTest("static_context")
  .description("Delegated code cannot write in a static frame.")
  .define(({ pre }) =>
    probe(pre, expectWord(call(delegatingTo(pre, Op.SSTORE(0, 1)), { opcode: Op.STATICCALL }), false)),
  );

stateTest("sends_transactions")
  .description("An account that delegates may still send a transaction of any type.")
  .withAllTxTypes()
  .define(({ pre, txType }) => submit(pre, { type: txType, sender: delegatingTo(pre, Op.INVALID) }));

stateTest("creates_contracts")
  .description("A creation by delegated code uses the account's own nonce.")
  .withAllCreateOpcodes()
  .define(({ pre, createOpcode: opcode }) => {
    const account = delegatingTo(pre, returning(create([], { opcode })));
    return probe(
      pre,
      expectWord(resultOf(account), computeCreateAddress({ address: account, nonce: 1, initcode: [], opcode })),
      { post: { [account.address]: { nonce: 2 } } },
    );
  });

stateTest("selfdestruct")
  .description("SELFDESTRUCT empties an account that the transaction itself delegated, and does not delete it.")
  .define(({ pre }) => {
    const [signer, heir] = [pre.fundEoa(0), pre.nonexistentAccount()];
    const address = pre.deployContract({ code: Op.SELFDESTRUCT(heir) });
    return {
      tx: { sender: pre.fundEoa(), to: signer, value: 5, authorizationList: [{ signer, address }] },
      post: { [signer.address]: { balance: 0, code: indicator(address) }, [heir]: { balance: 5 } },
    };
  });

stateTest("target_made_later")
  .description("The target's code is read at each call, so it may be deployed after the delegation.")
  .define(({ pre }) => {
    const { factory, created } = deployFactory(pre, Initcode({ deployCode: returning(7) }));
    const account = pre.fundEoa({ delegation: created });
    return probe(pre, [expectWord(resultOf(account), NO_RESULT), call(factory), expectWord(resultOf(account), 7)]);
  });

stateTest("writes_as_the_account")
  .description("Delegated code may run each instruction that writes, and leaves its own account alone.")
  .parametrizeByFork("instruction", (fork) =>
    instructionsOn(fork).filter(({ name }) => WRITING_INSTRUCTIONS.includes(name)),
  )
  .define(({ pre, instruction }) => {
    const delegation = pre.deployContract({ code: withOperands(instruction), balance: 1, storage: { 0: 1 } });
    return probe(pre, expectWord(call(pre.fundEoa({ delegation })), true), {
      post: { [delegation]: { nonce: 1, balance: 1, storage: { 0: 1 } } },
    });
  });

stateTest("transaction_to_a_precompile_delegate")
  .description("A transaction to an account that it delegates to a precompile runs no code either.")
  .withAllPrecompiles()
  .define(({ pre, precompile }) => {
    const signer = pre.fundEoa(0);
    // Most precompiles would fail on this input.
    return {
      tx: {
        sender: pre.fundEoa(),
        to: signer,
        data: "0xff",
        value: 1,
        authorizationList: [{ signer, address: precompile }],
      },
      post: { [signer.address]: { balance: 1, code: indicator(precompile) } },
    };
  });

stateTest("every_type_follows")
  .description("A transaction of any type runs its recipient's delegated code, with its own input and value.")
  .withAllTxTypes()
  .define(({ pre, txType }) => {
    const to = delegatingTo(pre, Op.SSTORE(Op.CALLDATASIZE, Op.CALLVALUE));
    return {
      tx: { type: txType, sender: pre.fundEoa(), to, data: "0x00", value: 7 },
      post: { [to.address]: { storage: { 1: 7 } } },
    };
  });

stateTest("as_beneficiary")
  .description("Value that comes by SELFDESTRUCT runs no delegated code.")
  .define(({ pre }) => {
    const heir = pre.fundEoa({ amount: 0, delegation: pre.deployContract({ code: Op.SSTORE(0, 1) }) });
    return probe(pre, expectWord(call(pre.deployContract({ code: Op.SELFDESTRUCT(heir), balance: 5 })), true), {
      post: { [heir.address]: { balance: 5, storage: {} } },
    });
  });

eip7702
  .blockchainTest("to_a_system_contract")
  .description("A delegation to a system contract runs its code on the account's storage, and makes no request.")
  .validFrom("Prague")
  .withAllSystemContracts()
  .define(({ pre, systemContract }) => {
    const [sender, to] = [pre.fundEoa(), pre.fundEoa({ delegation: systemContract })];
    // The inputs of a withdrawal request and of a consolidation request.
    const txs = [56, 96].map((size) => ({ sender, to, value: 1, data: repeatByte(1, size) }));
    return { blocks: [{ txs, requests: [] }], post: { [systemContract]: { balance: 0 } } };
  });
