import { acrossFork, Conditional, deployProbe, expectGas, expectWord, Initcode, Op, probe } from "evmfill";
import { create, EDGE_WORDS, MAX_WORD, PUSH_GAS, resultOf, returning, submit, succeeds } from "../../helpers/index.js";
import { eip1153, TLOAD_GAS, TSTORE_GAS } from "./spec.js";

const { stateTest, blockchainTest } = eip1153.validFrom("Cancun");

stateTest("store_and_load")
  .description("Every key is a slot of its own that starts at zero, and TLOAD sees the latest write.")
  .define(({ pre }) =>
    probe(pre, [
      EDGE_WORDS.map((key, index) => [expectWord(Op.TLOAD(key), 0), Op.TSTORE(key, MAX_WORD - BigInt(index))]),
      EDGE_WORDS.map((key, index) => expectWord(Op.TLOAD(key), MAX_WORD - BigInt(index))),
      [Op.TSTORE(1, 0), expectWord(Op.TLOAD(1), 0)],
    ]),
  );

stateTest("apart_from_storage")
  .description("Transient storage and storage do not see each other, and neither warms the other.")
  .define(({ pre }) =>
    probe(pre, [
      Op.TSTORE(0, 1),
      expectGas(Op.SLOAD(0), 2_100),
      expectWord(Op.SLOAD(0), 0),
      Op.SSTORE(1, 1),
      expectWord(Op.TLOAD(1), 0),
      Op.SSTORE(1, 0),
    ]),
  );

stateTest("flat_gas")
  .description("Every write costs 100 gas and earns no refund, whatever the slot held.")
  .define(({ pre, fork }) => {
    const values = [1, 1, 2, 0, 0];
    const to = pre.deployContract({ code: [values.map((value) => Op.TSTORE(0, value)), Op.TLOAD(0)] });
    const gas = values.length * (2 * PUSH_GAS + TSTORE_GAS) + PUSH_GAS + TLOAD_GAS;
    return submit(pre, { to, expectedReceipt: { gasUsed: fork.transactionIntrinsicCostCalculator()() + gas } });
  });

stateTest("within_the_stipend")
  .description("Unlike SSTORE, TSTORE runs on the stipend of a transfer.")
  .define(({ pre }) =>
    probe(pre, expectWord(succeeds(pre, Op.TSTORE(0, 1), { gas: 0, value: 1 }), true), { balance: 1 }),
  );

stateTest("owner")
  .description("CALLCODE and DELEGATECALL use the caller's transient storage, and the others the callee's.")
  .withAllCallOpcodes()
  .define(({ pre, callOpcode: opcode }) => {
    const isShared = opcode === Op.CALLCODE || opcode === Op.DELEGATECALL;
    return probe(pre, [
      Op.TSTORE(0, 1),
      expectWord(resultOf(pre.deployContract({ code: returning(Op.TLOAD(0)) }), { opcode }), isShared ? 1 : 0),
      expectWord(succeeds(pre, Op.TSTORE(0, 2), { opcode }), opcode !== Op.STATICCALL),
      expectWord(Op.TLOAD(0), isShared ? 2 : 1),
    ]);
  });

stateTest("undone_with_the_frame")
  .description("A frame that fails undoes its writes, and those of the frames below it.")
  .parametrize("ending", [Op.STOP, Op.REVERT(0, 0), Op.INVALID], { ids: ["stop", "revert", "halt"] })
  .define(({ pre, ending }) => {
    const here = { opcode: Op.DELEGATECALL };
    const isKept = ending === Op.STOP;
    return probe(pre, [
      Op.TSTORE(0, 1),
      succeeds(pre, [Op.TSTORE(0, 2), succeeds(pre, Op.TSTORE(1, 3), here), ending], here),
      expectWord(Op.TLOAD(0), isKept ? 2 : 1),
      expectWord(Op.TLOAD(1), isKept ? 3 : 0),
    ]);
  });

stateTest("lasts_between_calls")
  .description("A contract finds what it wrote in an earlier call of the transaction.")
  .define(({ pre }) => {
    const counter = pre.deployContract({ code: [Op.TSTORE(0, Op.ADD(Op.TLOAD(0), 1)), returning(Op.TLOAD(0))] });
    return probe(
      pre,
      [1, 2, 3].map((count) => expectWord(resultOf(counter), count)),
    );
  });

stateTest("written_by_initcode")
  .description("What init code writes is the new contract's, and not its creator's.")
  .withAllCreateOpcodes()
  .define(({ pre, createOpcode: opcode }) => {
    const initcode = Initcode({
      deployCode: returning(Op.TLOAD(0)),
      initcodePrefix: Op.TSTORE(0, Op.ADD(Op.TLOAD(0), 5)),
    });
    return probe(pre, [
      Op.TSTORE(0, 1),
      Op.MSTORE(0x100, create(initcode, { opcode })),
      expectWord(resultOf(Op.MLOAD(0x100)), 5),
      expectWord(Op.TLOAD(0), 1),
    ]);
  });

blockchainTest("cleared_after_each_transaction")
  .description("The next transaction of the block finds nothing.")
  .define(({ pre }) => {
    const { address: to, post } = deployProbe(pre, [expectWord(Op.TLOAD(0), 0), Op.TSTORE(0, 1)]);
    const sender = pre.fundEoa();
    return {
      blocks: [
        {
          txs: [
            { sender, to },
            { sender, to },
          ],
        },
      ],
      post,
    };
  });

blockchainTest("activates")
  .description("TSTORE and TLOAD halt up to the fork, and run from it.")
  .validAtTransitionTo("Cancun")
  .parametrize("code", [Op.TSTORE(0, 1), Op.TLOAD(0)], { ids: ["tstore", "tload"] })
  .define(({ pre, code }) => acrossFork(pre, succeeds(pre, code), { before: 0, after: 1 }));

stateTest("reentrancy_lock")
  .description("A lock in transient storage is seen by a call that comes back to the contract, static or not.")
  .parametrize("opcode", [Op.CALL, Op.STATICCALL])
  .define(({ pre, opcode }) => {
    const attacker = pre.deployContract({ code: returning(resultOf(Op.CALLER, { opcode })) });
    const guarded = pre.deployContract({
      code: Conditional({
        condition: Op.TLOAD(0),
        ifTrue: returning(Op.TLOAD(0)),
        ifFalse: [Op.TSTORE(0, 7), returning(resultOf(attacker))],
      }),
    });
    return probe(pre, expectWord(resultOf(guarded), 7));
  });
