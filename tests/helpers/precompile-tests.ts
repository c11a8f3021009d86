/** The tests that are the same for every precompile. */

import {
  bytecode,
  CodeGasMeasure,
  computeCreateAddress,
  type Fork,
  keccak256,
  Macros,
  Op,
  type TestGroup,
} from "evmfill";
import { deployFactory } from "./calls.js";
import {
  asEmptyAccount,
  COPY_INPUT,
  callPrecompile,
  named,
  type PricedCall,
  shortBy,
  sizeOf,
} from "./precompile-call.js";

/** One good call of each precompile of an EIP, by name. Prices may depend on the fork. */
export type Samples = (fork: Fork) => Record<string, PricedCall>;

/** Each call succeeds with its exact price, and fails with one gas less. */
export function testPrices(group: TestGroup, name: string, calls: Samples): void {
  group
    .stateTest(name)
    .description("The call succeeds with its exact price, and fails with one gas less.")
    .parametrizeByFork("call", (fork) => named(calls(fork)))
    .parametrize("shortfall", [0, 1])
    .define((context) => callPrecompile(context, shortBy(context.shortfall, context.call)));
}

/** The ways to reach a precompile, and what each one costs. */
export function testCalling(group: TestGroup, samples: Samples): void {
  const { stateTest } = group.parametrizeByFork("call", (fork) => named(samples(fork)));

  stateTest("call_opcodes")
    .description("Every kind of call gets the same output, for the same price.")
    .withAllCallOpcodes()
    .checklist([
      "precompile/test/call_contexts/normal",
      "precompile/test/call_contexts/delegate",
      "precompile/test/call_contexts/static",
      "precompile/test/call_contexts/callcode",
    ])
    .define((context) => callPrecompile(context, context.call, context.callOpcode));

  stateTest("static_context")
    .description("A precompile changes no state, so a plain CALL may reach it from inside a static call.")
    .validFrom("EIP214")
    .define((context) => {
      const { pre, call } = context;
      const relay = pre.deployContract({
        code: [
          COPY_INPUT,
          Op.POP(Op.CALL({ gas: call.gas, address: call.address, argsSize: Op.CALLDATASIZE })),
          Op.RETURNDATACOPY(0, 0, Op.RETURNDATASIZE),
          Op.RETURN(0, Op.RETURNDATASIZE),
        ],
      });
      return callPrecompile(context, { ...call, address: relay, gas: undefined }, Op.STATICCALL);
    });

  stateTest("gas_consumed")
    .description("Gas beyond the price comes back, but a call that cannot pay loses all that it was given.")
    .parametrize("surplus", [-1, 1000])
    .define(({ pre, call, surplus }) => {
      // The first call pays for memory. The second is given nothing, so it measures the cost of calling alone.
      pre.fundAddress(call.address, 1);
      const callWith = (gas: number) => Op.POP(Op.CALL({ gas, address: call.address, argsSize: Op.CALLDATASIZE }));
      const measure = (gas: number, sstoreKey: number) =>
        CodeGasMeasure({ code: callWith(gas), sstoreKey, stop: false });
      const difference = [Op.SSTORE(0, Op.SUB(Op.SLOAD(0), Op.SLOAD(1))), Op.SSTORE(1, 0)];
      const code = bytecode(COPY_INPUT, callWith(0), measure(0, 1), measure(call.gas + surplus, 0), difference);
      const caller = pre.deployContract({ code });
      return {
        tx: { sender: pre.fundEoa(), to: caller, data: call.input },
        post: { [caller]: { storage: { 0: call.gas + Math.min(surplus, 0) } } },
      };
    });

  stateTest("as_recipient")
    .description("A transaction may call a precompile directly, and the precompile keeps the value that it is sent.")
    .checklist(["precompile/test/call_contexts/tx_entry", "precompile/test/value_transfer/no_fee"])
    .define(({ pre, call }) => ({
      tx: { sender: pre.fundEoa(), to: call.address, data: call.input, value: 7 },
      post: { [call.address]: { balance: 7, code: "0x" } },
    }));
}

/** Until its EIP, a precompile's address is an account like any other. */
export function testBeforeFork(group: TestGroup, samples: Samples): void {
  group
    .stateTest("before_fork")
    .description("Before its fork the address is an empty account: a call with no gas succeeds, and returns nothing.")
    .parametrizeByFork("call", (fork) => named(samples(fork)))
    .checklist("precompile/test/fork_transition/before/zero_gas")
    .define((context) => callPrecompile(context, asEmptyAccount(context.call)));
}

/** Init code reaches a precompile as any other code does. */
export function testFromInitcode(group: TestGroup, samples: Samples): void {
  const { stateTest } = group.parametrizeByFork("call", (fork) => named(samples(fork)));

  /** Stores the hash of the output. */
  const initcodeOf = ({ address, gas, input }: PricedCall) => [
    Macros.MSTORE(input),
    Op.CALL({ gas, address, argsSize: sizeOf(input) }),
    Op.RETURNDATACOPY(0, 0, Op.RETURNDATASIZE),
    Op.SSTORE(0, Op.SHA3(0, Op.RETURNDATASIZE)),
  ];

  stateTest("from_initcode")
    .description("The init code of a contract's creation gets the precompile's output.")
    .withAllCreateOpcodes()
    .checklist("precompile/test/call_contexts/initcode/CREATE")
    .define(({ pre, call, createOpcode: opcode }) => {
      const { factory: to, created } = deployFactory(pre, initcodeOf(call), { opcode });
      return { tx: { sender: pre.fundEoa(), to }, post: { [created]: { storage: { 0: keccak256(call.output) } } } };
    });

  stateTest("from_a_creating_transaction")
    .description("The init code of a transaction gets the precompile's output.")
    .checklist("precompile/test/call_contexts/initcode/tx")
    .define(({ pre, call }) => {
      const sender = pre.fundEoa();
      return {
        tx: { sender, to: null, data: initcodeOf(call) },
        post: { [computeCreateAddress({ address: sender })]: { storage: { 0: keccak256(call.output) } } },
      };
    });
}
