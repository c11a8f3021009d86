/** When a transient value comes back, and when it goes. */
import {
  type Address,
  bytecode,
  Conditional,
  computeCreateAddress,
  deployProbe,
  expectWord,
  Initcode,
  Op,
  param,
  probe,
} from "evmfill";
import { FAILURES } from "../../helpers/endings.js";
import { call, deployFactory, resultOf, returning, succeeds } from "../../helpers/index.js";
import { named } from "../../helpers/precompile-call.js";
import { WITHDRAWAL_QUEUE } from "../../prague/eip7002_withdrawal_requests/spec.js";
import { BEACON_ROOTS_ADDRESS } from "../eip4788_beacon_root/spec.js";
import { eip1153 } from "./spec.js";

const { stateTest, blockchainTest } = eip1153.validFrom("Cancun");

/** Adds one to its slot 0, and returns the sum. */
const COUNTER = bytecode(Op.TSTORE(0, Op.ADD(Op.TLOAD(0), 1)), returning(Op.TLOAD(0)));

stateTest("undone_in_order")
  .description("A failed frame's writes to one slot are undone back to the value that it found.")
  .parametrize(
    ["found", "writes"],
    [
      [0, [1, 2]],
      [0, [1, 0]],
      [1, [0]],
      [1, [0, 2]],
      [1, [1]],
      [1, [2, 1]],
    ],
    { ids: ([found, writes]) => [found, ...writes].join("_") },
  )
  .define(({ pre, found, writes }) =>
    probe(pre, [
      [Op.TSTORE(0, found), Op.TSTORE(1, 7)],
      expectWord(
        succeeds(pre, [writes.map((value) => Op.TSTORE(0, value)), Op.REVERT(0, 0)], { opcode: Op.CALLCODE }),
        false,
      ),
      [expectWord(Op.TLOAD(0), found), expectWord(Op.TLOAD(1), 7)],
    ]),
  );

stateTest("undone_in_another_account")
  .description("A failure undoes what a successful call below it wrote in another account.")
  .parametrize("ending", FAILURES)
  .define(({ pre, ending }) => {
    const counter = pre.deployContract({ code: COUNTER });
    return probe(pre, [
      expectWord(resultOf(counter), 1),
      succeeds(pre, [call(counter), ending]),
      expectWord(resultOf(counter), 2),
    ]);
  });

stateTest("reentrant_write")
  .description("A frame sees what a call back into its account wrote, unless that call failed.")
  .parametrize("ending", [param(Op.STOP, { id: "stop" }), ...FAILURES])
  .define(({ pre, ending }) => {
    const code = Conditional({
      condition: Op.TLOAD(0),
      ifTrue: [Op.TSTORE(0, 2), ending],
      ifFalse: [Op.TSTORE(0, 1), succeeds(pre, call(Op.CALLER)), returning(Op.TLOAD(0))],
    });
    return probe(pre, expectWord(resultOf(pre.deployContract({ code })), ending === Op.STOP ? 2 : 1));
  });

stateTest("accounts_are_apart")
  .description("Two accounts with the same code do not share a slot.")
  .define(({ pre }) => {
    const [first, second] = [pre.deployContract({ code: COUNTER }), pre.deployContract({ code: COUNTER })];
    return probe(pre, [
      expectWord(resultOf(first), 1),
      expectWord(resultOf(second), 1),
      expectWord(resultOf(first), 2),
    ]);
  });

stateTest("static_below")
  .description("TSTORE halts in any frame below a static one, even to write the value that is there.")
  .withAllCallOpcodes()
  .define(({ pre, callOpcode: opcode }) => {
    const middle = pre.deployContract({ code: returning(succeeds(pre, Op.TSTORE(0, 0), { opcode })) });
    return probe(pre, expectWord(resultOf(middle, { opcode: Op.STATICCALL }), false));
  });

stateTest("creation_undone")
  .description("A contract that is made again after its creation was undone finds nothing.")
  .withAllCreateOpcodes()
  .define(({ pre, createOpcode: opcode }) => {
    const initcode = Initcode({ deployCode: COUNTER, initcodePrefix: Op.TSTORE(0, Op.ADD(Op.TLOAD(0), 10)) });
    const { factory, created } = deployFactory(pre, initcode, { opcode });
    return probe(pre, [
      succeeds(pre, [call(factory), Op.REVERT(0, 0)]),
      call(factory),
      expectWord(resultOf(created), 11),
    ]);
  });

stateTest("outlasts_selfdestruct")
  .description("SELFDESTRUCT does not clear transient storage, whether or not the contract will be deleted.")
  .parametrize("age", ["old", "new"])
  .define(({ pre, age }) => {
    const code = Conditional({ condition: Op.CALLDATASIZE, ifTrue: Op.SELFDESTRUCT(Op.ORIGIN), ifFalse: COUNTER });
    const { factory, created } = deployFactory(pre, Initcode({ deployCode: code }));
    const counter = age === "new" ? created : pre.deployContract({ code });
    return probe(pre, [
      call(factory),
      expectWord(resultOf(counter), 1),
      expectWord(call(counter, { argsSize: 1 }), true),
      expectWord(resultOf(counter), 2),
    ]);
  });

stateTest("of_a_delegating_account")
  .description("An account that delegates has transient storage of its own, apart from its target's.")
  .validFrom("EIP7702")
  .define(({ pre }) => {
    const delegation = pre.deployContract({ code: COUNTER });
    const account = pre.fundEoa({ delegation });
    return probe(pre, [
      expectWord(resultOf(account), 1),
      expectWord(resultOf(delegation), 1),
      expectWord(resultOf(account), 2),
    ]);
  });

blockchainTest("gone_after_a_creating_transaction")
  .description("What the init code of a transaction wrote is there for that code, and gone for the next transaction.")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const created = computeCreateAddress({ address: sender });
    const data = Initcode({ deployCode: COUNTER, initcodePrefix: [Op.TSTORE(0, 10), Op.SSTORE(0, Op.TLOAD(0))] });
    const { address: to, post } = deployProbe(pre, expectWord(resultOf(created), 1));
    return {
      blocks: [
        {
          txs: [
            { sender, to: null, data },
            { sender, to },
          ],
        },
      ],
      post: { ...post, [created]: { storage: { 0: 10 } } },
    };
  });

blockchainTest("around_system_calls")
  .description("A system call and the transactions beside it do not see each other's transient storage.")
  .preAllocMutable()
  .parametrizeByFork("address", (fork) =>
    named<Address>({
      before_transactions: BEACON_ROOTS_ADDRESS,
      ...(fork.isEipEnabled("EIP7002") && { after_transactions: WITHDRAWAL_QUEUE.address }),
    }),
  )
  .define(({ pre, address }) => {
    // Each run adds 1 if it finds nothing.
    pre.set(address, { nonce: 1, code: [Op.SSTORE(0, Op.ADD(Op.SLOAD(0), Op.ISZERO(Op.TLOAD(0)))), Op.TSTORE(0, 1)] });
    return {
      blocks: [{ txs: [{ sender: pre.fundEoa(), to: address }] }, {}],
      post: { [address]: { storage: { 0: 3 } } },
    };
  });
