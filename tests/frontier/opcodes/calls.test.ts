import { type Bytecode, Conditional, expectExactGas, expectWord, Op, probe, type StackArgument } from "evmfill";
import { NEW_ACCOUNT_GAS, withoutReservoir } from "../../amsterdam/eip8037_state_gas/spec.js";
import { ACCOUNT_WRITE } from "../../amsterdam/eip8038_state_access_gas/spec.js";
import { call, extraGasOf, MAX_WORD, memoryGas, NO_RESULT, PATTERN, resultOf, returning } from "../../helpers/index.js";
import { CALL_DEPTH_LIMIT, Gas, yellowPaper } from "./spec.js";

const { stateTest } = yellowPaper;
const everyCall = yellowPaper.withAllCallOpcodes();
const valueCalls = yellowPaper.parametrize("opcode", [Op.CALL, Op.CALLCODE]);

everyCall
  .stateTest("context")
  .description("Each kind of call gives its callee the right address, caller, value and origin.")
  .define(({ pre, callOpcode: opcode }) => {
    const seen = (field: Bytecode) => resultOf(pre.deployContract({ code: returning(field) }), { opcode });
    const isDelegate = opcode === Op.DELEGATECALL;
    return probe(
      pre,
      [
        expectWord(Op.EQ(seen(Op.ADDRESS), Op.ADDRESS), isDelegate || opcode === Op.CALLCODE, "keeps the address"),
        expectWord(Op.EQ(seen(Op.CALLER), isDelegate ? Op.CALLER : Op.ADDRESS), true, "caller"),
        expectWord(seen(Op.CALLVALUE), isDelegate ? 7 : 0, "value"),
        expectWord(Op.EQ(seen(Op.ORIGIN), Op.ORIGIN), true, "origin"),
      ],
      { tx: { value: 7 } },
    );
  });

everyCall
  .stateTest("storage_owner")
  .description("CALLCODE and DELEGATECALL use the caller's storage, and the others the callee's.")
  .define(({ pre, callOpcode: opcode }) => {
    const callee = pre.deployContract({ code: returning(Op.SLOAD(0)), storage: { 0: 2 } });
    const usesCallers = opcode === Op.CALLCODE || opcode === Op.DELEGATECALL;
    return probe(pre, [
      Op.SSTORE(0, 1),
      expectWord(resultOf(callee, { opcode }), usesCallers ? 1 : 2),
      Op.SSTORE(0, 0),
    ]);
  });

everyCall
  .stateTest("output_buffer")
  .description("Output is cut to the buffer's size, and a short one leaves the rest of the buffer alone.")
  .parametrize(
    ["returned", "retSize"],
    [
      [32, 32],
      [32, 4],
      [4, 32],
      [0, 32],
    ],
  )
  .define(({ pre, callOpcode: opcode, returned, retSize }) => {
    const callee = pre.deployContract({ code: [Op.MSTORE(0, PATTERN), Op.RETURN(0, returned)] });
    const untouched = MAX_WORD >> BigInt(8 * Math.min(returned, retSize));
    return probe(pre, [
      Op.MSTORE(0, MAX_WORD),
      call(callee, { opcode, retSize }),
      expectWord(Op.MLOAD(0), PATTERN | untouched),
    ]);
  });

everyCall
  .stateTest("input_buffer")
  .description("The callee's input is the range given, which the output may overlap.")
  .define(({ pre, callOpcode: opcode }) => {
    const echo = pre.deployContract({ code: returning(Op.CALLDATALOAD(0)) });
    return probe(pre, [
      Op.MSTORE(0, PATTERN),
      call(echo, { opcode, argsOffset: 1, argsSize: 2, retSize: 32 }),
      expectWord(Op.MLOAD(0), 0x0203n << 240n),
    ]);
  });

everyCall
  .stateTest("account_without_code")
  .description("A call to an account without code succeeds on no gas.")
  .define(({ pre, callOpcode: opcode }) =>
    probe(
      pre,
      [pre.fundEoa(), pre.nonexistentAccount()].map((address) => expectWord(call(address, { opcode, gas: 0 }), true)),
    ),
  );

everyCall
  .stateTest("unused_gas_returns")
  .description("A callee that stops returns its unused gas, and one that fails does not.")
  .define(({ pre, callOpcode: opcode }) => {
    const [failing, stopping] = [pre.deployContract({ code: Op.INVALID }), pre.deployContract({ code: Op.STOP })];
    return probe(
      pre,
      expectWord(extraGasOf(call(failing, { opcode, gas: 5_000 }), call(stopping, { opcode, gas: 5_000 })), 5_000),
    );
  });

valueCalls
  .stateTest("value_transfer")
  .description("CALL moves the value and CALLCODE keeps it; both fail, without halting, when the balance is short.")
  .parametrize("value", [9, 10, 11])
  .define(({ pre, opcode, value }) => {
    const callee = pre.deployContract({ code: returning(Op.CALLVALUE) });
    const moved = opcode === Op.CALL && value <= 10 ? value : 0;
    return probe(
      pre,
      [
        expectWord(resultOf(callee, { opcode, value }), value <= 10 ? value : NO_RESULT),
        expectWord(Op.BALANCE(Op.ADDRESS), 10 - moved),
      ],
      { balance: 10, post: { [callee]: { balance: moved } } },
    );
  });

valueCalls
  .stateTest("stipend")
  .description("A call with value gives its callee 2,300 gas more than it asks for.")
  .parametrize("gas", [0, 1_000])
  .define(({ pre, opcode, gas }) => {
    const callee = pre.deployContract({ code: returning(Op.GAS) });
    return probe(pre, expectWord(resultOf(callee, { opcode, gas, value: 1 }), gas + Gas.callStipend - 2), {
      balance: 1,
    });
  });

valueCalls
  .stateTest("value_gas")
  .description("Value costs gas, of which the unused stipend comes back, also when the balance is short.")
  .parametrize("balance", [0, 1])
  .define(({ pre, fork, opcode, balance }) => {
    const gas = fork.isEipEnabled("EIP8038") ? ACCOUNT_WRITE : Gas.callValue - Gas.callStipend;
    const send = (value: number) => call(Op.ORIGIN, { opcode, gas: 0, value });
    return probe(pre, expectWord(extraGasOf(send(1), send(0)), gas), { balance });
  });

valueCalls
  .stateTest("new_account_gas")
  .description("A CALL that makes an account pays for it, and CALLCODE never makes one.")
  .define(({ pre, fork, opcode }) => {
    const gas = fork.isEipEnabled("EIP8037") ? NEW_ACCOUNT_GAS : Gas.newAccount;
    const send = (address: StackArgument) => call(address, { opcode, gas: 0, value: 1 });
    const fresh = pre.nonexistentAccount();
    const isMade = opcode === Op.CALL;
    return probe(pre, expectWord(extraGasOf(send(fresh), send(pre.fundEoa())), isMade ? gas : 0), {
      ...withoutReservoir(fork),
      balance: 2,
      post: { [fresh]: isMade ? { balance: 1 } : null },
    });
  });

stateTest("failure_undoes_nested_calls")
  .description("A frame that fails undoes its transfer, and the work of the calls that it made.")
  .define(({ pre }) => {
    const inner = pre.deployContract({ code: Op.SSTORE(0, 1) });
    const outer = pre.deployContract({ code: [call(inner, { value: 1 }), Op.INVALID] });
    return probe(pre, [expectWord(call(outer, { value: 2 }), false), expectWord(Op.BALANCE(Op.ADDRESS), 2)], {
      balance: 2,
      post: { [inner]: { balance: 0, storage: {} }, [outer]: { balance: 0 } },
    });
  });

everyCall
  .stateTest("depth_limit")
  .description("Calls nest 1,024 deep below the transaction's frame, and the next one fails.")
  .validBefore("EIP7825") // With 1/64 kept at each level, the capped gas cannot reach the limit.
  .define(({ pre, callOpcode: opcode }) => {
    // Each frame returns how many frames there are from itself down.
    const recurse = opcode({
      gas: Op.SUB(Op.GAS, 500),
      address: Op.CALLDATALOAD(0),
      argsOffset: 32,
      argsSize: 32,
      retSize: 32,
    });
    const counter = pre.deployContract({
      code: [Op.MSTORE(32, Op.CALLDATALOAD(0)), recurse, returning(Op.ADD(Op.MLOAD(0), 1))],
    });
    return probe(
      pre,
      [Op.MSTORE(0, counter), expectWord(resultOf(counter, { opcode, argsSize: 32 }), CALL_DEPTH_LIMIT)],
      { env: { gasLimit: 10n ** 12n } },
    );
  });

everyCall
  .stateTest("both_buffers_grow_memory")
  .description("A call pays for the memory of the further of its two buffers.")
  .parametrize(
    ["argsOffset", "retOffset"],
    [
      [0, 0],
      [2_000, 0],
      [0, 2_000],
      [2_000, 2_001],
    ],
  )
  .define(({ pre, callOpcode: opcode, argsOffset, retOffset }) => {
    const withBuffers = call(Op.ADDRESS, { opcode, gas: 0, argsOffset, argsSize: 16, retOffset, retSize: 16 });
    return probe(
      pre,
      expectWord(extraGasOf(withBuffers, withBuffers), memoryGas(Math.max(argsOffset, retOffset) + 16)),
    );
  });

valueCalls
  .stateTest("stipend_pays_for_nothing_else")
  .description("The caller needs the whole price of a transfer, though the stipend comes back.")
  .define(({ pre, fork, opcode }) => {
    const code = opcode({ gas: 0, address: Op.ORIGIN, value: 1, addressWarm: true, valueTransfer: true });
    return probe(pre, expectExactGas(pre.deployContract({ code, balance: 1 }), code.gasCost(fork)));
  });

valueCalls
  .stateTest("value_to_itself")
  .description("A contract that pays itself keeps its balance.")
  .define(({ pre, opcode }) => {
    const code = Conditional({ condition: Op.CALLVALUE, ifFalse: returning(call(Op.ADDRESS, { opcode, value: 5 })) });
    const contract = pre.deployContract({ code, balance: 5 });
    return probe(pre, expectWord(resultOf(contract), true), { post: { [contract]: { balance: 5 } } });
  });
