import {
  acrossFork,
  computeCreateAddress,
  deployProbe,
  expectGas,
  expectWarm,
  expectWord,
  gasOf,
  Op,
  probe,
} from "evmfill";
import { call, create, deployFactory, range, succeeds } from "../../helpers/index.js";
import { ACCOUNT_READS, COLD_ACCOUNT_ACCESS_COST, COLD_SLOAD_COST, eip2929, WARM_STORAGE_READ_COST } from "./spec.js";

const { stateTest, blockchainTest } = eip2929.validFrom("Berlin");

stateTest("warm_from_the_start")
  .description("The sender, the recipient and every precompile start warm, and the addresses beside them do not.")
  .parametrize("kind", ["sender", "recipient", "precompiles", "neighbours"])
  .define(({ pre, fork, kind }) => {
    const precompiles = fork.precompiles().map(Number);
    const neighbours = [...range(0, 0x13), 0xff, 0x100, 0x101].filter((address) => !precompiles.includes(address));
    const addresses = { sender: [Op.ORIGIN], recipient: [Op.ADDRESS], precompiles, neighbours }[kind];
    return probe(
      pre,
      addresses.map((address) => expectWarm(address, kind !== "neighbours", `address ${address}`)),
    );
  });

stateTest("each_access_warms")
  .description("Each instruction that reads an account warms it for the others.")
  .parametrize("read", Object.values(ACCOUNT_READS), { ids: Object.keys(ACCOUNT_READS) })
  .define(({ pre, read }) => {
    const address = pre.nonexistentAccount();
    return probe(pre, [read(address), expectWarm(address, true)]);
  });

stateTest("undone_with_the_frame")
  .description("What a frame warmed stays warm only if it succeeds. The callee itself stays warm either way.")
  .parametrize("ending", [Op.STOP, Op.REVERT(0, 0), Op.INVALID], { ids: ["stop", "revert", "halt"] })
  .define(({ pre, ending }) => {
    const address = pre.nonexistentAccount();
    const library = pre.deployContract({ code: [Op.BALANCE(address), Op.SLOAD(0), ending] });
    const isKept = ending === Op.STOP;
    return probe(pre, [
      call(library, { opcode: Op.DELEGATECALL }),
      expectWarm(library, true),
      expectWarm(address, isKept),
      expectGas(Op.SLOAD(0), isKept ? WARM_STORAGE_READ_COST : COLD_SLOAD_COST),
    ]);
  });

stateTest("slots_belong_to_an_account")
  .description("A slot is warm for one account, not for the same key in another.")
  .define(({ pre }) => probe(pre, [succeeds(pre, Op.SLOAD(0)), expectGas(Op.SLOAD(0), COLD_SLOAD_COST)]));

stateTest("created_address")
  .description("A creation warms its address even when the init code fails, but not when it cannot be funded.")
  .withAllCreateOpcodes()
  .parametrize("outcome", ["success", "revert", "no_funds"])
  .define(({ pre, createOpcode: opcode, outcome }) => {
    const initcode = outcome === "revert" ? Op.REVERT(0, 0) : Op.STOP;
    const address = pre.deployContract({ code: create(initcode, { opcode, value: outcome === "no_funds" ? 1 : 0 }) });
    return probe(pre, [
      call(address),
      expectWarm(computeCreateAddress({ address, nonce: 1, initcode, opcode }), outcome !== "no_funds"),
    ]);
  });

stateTest("call_without_funds")
  .description("A call that fails for lack of funds has still warmed its target.")
  .define(({ pre }) => {
    const address = pre.fundEoa();
    return probe(pre, [expectWord(call(address, { value: 1 }), false), expectWarm(address, true)]);
  });

blockchainTest("cold_in_each_transaction")
  .description("Nothing stays warm from one transaction to the next.")
  .define(({ pre }) => {
    const { address: to, post } = deployProbe(pre, [
      expectWarm(pre.fundEoa(), false),
      expectGas(Op.SLOAD(0), COLD_SLOAD_COST),
    ]);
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

stateTest("precompile_stays_warm")
  .description("A precompile is still warm after a frame that touched it has failed.")
  .withAllPrecompiles()
  .define(({ pre, precompile }) =>
    probe(pre, [succeeds(pre, [call(precompile, { gas: 0 }), Op.INVALID]), expectWarm(precompile, true)]),
  );

blockchainTest("precompiles_of_a_new_fork")
  .description("A new precompile is cold up to its fork, and warm from it.")
  .validAtTransitionTo("Cancun", { until: "Osaka" })
  .parametrizeByFork("address", (fork) =>
    fork
      .transitionsTo()
      .precompiles()
      .filter((address) => !fork.transitionsFrom().precompiles().includes(address)),
  )
  .define(({ pre, address }) =>
    acrossFork(pre, gasOf(Op.BALANCE(address)), { before: COLD_ACCOUNT_ACCESS_COST, after: WARM_STORAGE_READ_COST }),
  );

stateTest("undone_with_every_kind_of_call")
  .description("An address that a failed callee warmed is cold again, even after a static call, which writes nothing.")
  .withAllCallOpcodes()
  .define(({ pre, callOpcode: opcode }) => {
    const address = pre.nonexistentAccount();
    const failing = succeeds(pre, [Op.BALANCE(address), Op.REVERT(0, 0)], { opcode });
    return probe(pre, [expectWord(failing, false), expectWarm(address, false)]);
  });

stateTest("second_slot_is_undone")
  .description("A failed frame takes back the slot that it warmed, and not the account's other one.")
  .define(({ pre }) =>
    probe(pre, [
      Op.SLOAD(1),
      succeeds(pre, [Op.SLOAD(1), Op.SLOAD(2), Op.INVALID], { opcode: Op.DELEGATECALL }),
      expectGas(Op.SLOAD(1), WARM_STORAGE_READ_COST),
      expectGas(Op.SLOAD(2), COLD_SLOAD_COST),
      expectGas(Op.SLOAD(2), WARM_STORAGE_READ_COST),
    ]),
  );

stateTest("creation_at_a_warm_address")
  .description("A creation keeps what was warm at its address, and so does a creation that is undone.")
  .withAllCreateOpcodes()
  .define(({ pre, createOpcode: opcode }) => {
    const { factory, created } = deployFactory(pre, Op.SSTORE(0, gasOf(Op.SLOAD(1))), { opcode });
    return probe(pre, [succeeds(pre, [call(factory), Op.INVALID]), expectWarm(created, true), call(factory)], {
      tx: { accessList: [{ address: created, storageKeys: [1] }] },
      post: { [created]: { storage: { 0: WARM_STORAGE_READ_COST } } },
    });
  });
