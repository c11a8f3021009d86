/** What a frame that fails must take back. */
import {
  type Address,
  type Bytecode,
  bytecode,
  type Code,
  computeCreateAddress,
  expectWord,
  Initcode,
  Op,
  probe,
} from "evmfill";
import { FAILURES } from "../../helpers/endings.js";
import { call, create, deployFactory, resultOf, returning, succeeds } from "../../helpers/index.js";
import { named } from "../../helpers/precompile-call.js";
import { yellowPaper } from "./spec.js";

const { stateTest } = yellowPaper;

/** `outsider` has no account. */
type Change = (outsider: Address) => Bytecode;

const CHANGES: Record<string, Change> = {
  new_slot: () => Op.SSTORE(1, 1),
  transfer: (outsider) => call(outsider, { value: 1 }),
  creation: () => create(Initcode({ deployCode: Op.STOP }), { value: 1 }),
  log: () => Op.LOG0(0, 0),
};

const failingCalls = yellowPaper.withAllCallOpcodes({ selector: (opcode) => opcode !== Op.STATICCALL });

// Before Byzantium REVERT is one more way to halt.
failingCalls
  .stateTest("call")
  .description("A callee that fails leaves no change, in its own account or in the one that it ran for.")
  .parametrize("change", named<Change>({ ...CHANGES, cleared_slot: () => Op.SSTORE(0, 0) }))
  .parametrize("ending", FAILURES)
  .define(({ pre, callOpcode: opcode, change, ending }) => {
    const outsider = pre.nonexistentAccount();
    const untouched = { nonce: 1, balance: 10, storage: { 0: 1 } };
    const callee = pre.deployContract({ ...untouched, code: [change(outsider), ending] });
    const caller = pre.deployContract({ ...untouched, code: returning(call(callee, { opcode })) });
    const child = computeCreateAddress({ address: opcode === Op.CALL ? callee : caller, nonce: 1 });
    return probe(pre, expectWord(resultOf(caller), false), {
      tx: { expectedReceipt: { logs: [] } },
      post: { [caller]: untouched, [callee]: untouched, [outsider]: null, [child]: null },
    });
  });

stateTest("initcode")
  .description("Init code that fails leaves no change but its creator's nonce.")
  .validFrom("TangerineWhistle") // Before it, the failure takes all of the creator's gas.
  .withAllCreateOpcodes()
  .parametrize("change", named(CHANGES))
  .define(({ pre, createOpcode: opcode, change }) => {
    const outsider = pre.nonexistentAccount();
    const { factory, created } = deployFactory(pre, [change(outsider), Op.REVERT(0, 0)], { opcode, value: 10 });
    const child = computeCreateAddress({ address: created, nonce: 1 });
    return probe(pre, expectWord(resultOf(factory), 0), {
      tx: { expectedReceipt: { logs: [] } },
      post: { [factory]: { nonce: 2, balance: 10 }, [created]: null, [outsider]: null, [child]: null },
    });
  });

stateTest("nonce_is_used_again")
  .description("A creation that is undone gives back its nonce, so the next one gets the same address.")
  .withAllCreateOpcodes()
  .parametrize("ending", FAILURES)
  .define(({ pre, createOpcode: opcode, ending }) => {
    const { factory, created } = deployFactory(pre, Op.SSTORE(Op.ISZERO(Op.SLOAD(1)), 7), { opcode });
    return probe(
      pre,
      [expectWord(succeeds(pre, [call(factory), ending]), false), expectWord(resultOf(factory), created)],
      { post: { [factory]: { nonce: 2 }, [created]: { storage: { 1: 7 } } } },
    );
  });

stateTest("nonce_of_a_failed_creation")
  .description("The nonce that a failed creation uses is given back when its creator fails too.")
  .withAllCreateOpcodes()
  .define(({ pre, createOpcode: opcode }) => {
    const factory = pre.deployContract({ code: [create(Op.REVERT(0, 0), { opcode }), Op.INVALID] });
    return probe(pre, expectWord(call(factory), false), { post: { [factory]: { nonce: 1 } } });
  });

stateTest("creation_at_a_funded_address")
  .description("A creation that is undone leaves the balance that its address had, and no code, nonce or storage.")
  .withAllCreateOpcodes()
  .define(({ pre, createOpcode: opcode }) => {
    const initcode = Initcode({ deployCode: Op.INVALID, initcodePrefix: Op.SSTORE(0, 1) });
    const { factory, created } = deployFactory(pre, initcode, { opcode, value: 1 });
    pre.fundAddress(created, 5);
    return probe(
      pre,
      [
        expectWord(succeeds(pre, [call(factory), Op.INVALID]), false),
        expectWord(Op.EXTCODESIZE(created), 0),
        expectWord(call(created, { value: 1 }), true),
      ],
      { balance: 1, post: { [created]: { balance: 6, nonce: 0, code: "0x", storage: {} } } },
    );
  });

stateTest("back_to_the_latest_value")
  .description("A slot goes back to what it held when the frame began, not to what the transaction found.")
  .parametrize(
    ["original", "current", "undone"],
    [
      [0, 1, 0],
      [0, 1, 2],
      [1, 0, 1],
      [1, 2, 1],
      [1, 2, 0],
    ],
  )
  .define(({ pre, original, current, undone }) => {
    const failing = succeeds(pre, [Op.SSTORE(0, 9), Op.SSTORE(0, undone), Op.INVALID], { opcode: Op.CALLCODE });
    const owner = pre.deployContract({
      code: [Op.SSTORE(0, current), failing, returning(Op.SLOAD(0))],
      storage: { 0: original },
    });
    return probe(pre, expectWord(resultOf(owner), current), { post: { [owner]: { storage: { 0: current } } } });
  });

stateTest("siblings_are_kept")
  .description("A failure undoes its own frame alone, and not the calls before it or after it.")
  .define(({ pre }) => {
    const counter = pre.deployContract({ code: Op.SSTORE(0, Op.ADD(Op.SLOAD(0), Op.CALLVALUE)) });
    const paying = (value: number, ending: Code) =>
      call(pre.deployContract({ code: bytecode(call(counter, { value }), ending), balance: value }));
    return probe(
      pre,
      [
        expectWord(paying(1, Op.STOP), true),
        expectWord(paying(10, Op.INVALID), false),
        expectWord(paying(100, Op.STOP), true),
      ],
      { post: { [counter]: { balance: 101, storage: { 0: 101 } } } },
    );
  });

failingCalls
  .stateTest("refund")
  .description("A frame that fails takes back the refund that it earned, so the transaction pays for all of its gas.")
  .define(({ pre, fork, callOpcode: opcode }) => {
    const gas = 50_000;
    const address = pre.deployContract({ code: [Op.SSTORE(0, 0), Op.INVALID], storage: { 0: 1 } });
    const code = opcode({ gas, address });
    const to = pre.deployContract({ code, storage: { 0: 1 } });
    const gasUsed = fork.transactionIntrinsicCostCalculator()() + code.gasCost(fork) + gas;
    return { tx: { sender: pre.fundEoa(), to, expectedReceipt: { gasUsed } }, post: { [to]: { storage: { 0: 1 } } } };
  });

yellowPaper
  .blockchainTest("earlier_transaction_is_kept")
  .description("A transaction that fails goes back to the state that the one before it in the block left.")
  .define(({ pre }) => {
    // It halts, after its changes, when it is sent 2 wei.
    const code = [Op.SSTORE(0, Op.CALLVALUE), create([]), Op.JUMPI(0, Op.EQ(Op.CALLVALUE, 2))];
    const [sender, to] = [pre.fundEoa(), pre.deployContract({ code })];
    return {
      blocks: [{ txs: [1, 2].map((value) => ({ sender, to, value })) }],
      post: { [to]: { nonce: 2, balance: 1, storage: { 0: 1 } } },
    };
  });
