/** SELFDESTRUCT with each age of contract, beneficiary and sequel. These hold before the EIP too. */
import {
  type Address,
  type Bytecode,
  bytecode,
  type Code,
  Conditional,
  computeCreateAddress,
  deployProbe,
  type ExpectedAccountSpec,
  expectWord,
  type Fork,
  Initcode,
  Op,
  type Pre,
  probe,
  type StackArgument,
  type Step,
} from "evmfill";
import { call, create, deployFactory, NO_RESULT, resultOf, returning, succeeds, toBytes } from "../../helpers/index.js";
import { eip6780 } from "./spec.js";

const everyAge = eip6780.parametrize("age", ["old", "new"]);
const { stateTest } = everyAge;

const BALANCE = 5;

/** With input it destructs, to the address there. Without, it returns its slot 0. */
const CODE = Conditional({
  condition: Op.CALLDATASIZE,
  ifTrue: Op.SELFDESTRUCT(Op.CALLDATALOAD(0)),
  ifFalse: returning(Op.SLOAD(0)),
});
const INITCODE = Initcode({ deployCode: CODE, initcodePrefix: Op.SSTORE(0, 7) });

interface Victim {
  readonly address: Address;
  /** Creates the contract if it is to be new. */
  readonly setUp: Step;
  /** Leaves 1 once the contract has destructed. */
  destruct(heir: StackArgument): Bytecode;
  intact(balance: number): ExpectedAccountSpec;
  /** What is left of it if it has destructed, and holds `balance` when the transaction ends. */
  remains(balance: number): ExpectedAccountSpec | null;
  /** What it holds after it has named itself. */
  readonly keeps: number;
}

function victimOf(pre: Pre, fork: Fork, age: "old" | "new"): Victim {
  const made = age === "new" ? deployFactory(pre, INITCODE, { value: BALANCE }) : undefined;
  const address = made?.created ?? pre.deployContract({ code: CODE, balance: BALANCE, storage: { 0: 7 } });
  const isDeleted = age === "new" || !fork.isEipEnabled("EIP6780");
  const burns = isDeleted && !fork.isEipEnabled("EIP8246");
  const intact = (balance: number) => ({ balance, code: CODE, storage: { 0: 7 } });
  return {
    address,
    setUp: made ? expectWord(resultOf(made.factory), address) : [],
    destruct: (heir) => bytecode(Op.MSTORE(0, heir), call(address, { argsSize: 32 })),
    intact,
    remains(balance) {
      if (!isDeleted) return intact(balance);
      return burns || balance === 0 ? null : { balance, nonce: 0, code: "0x", storage: {} };
    },
    keeps: burns ? 0 : BALANCE,
  };
}

stateTest("beneficiary")
  .description("The balance reaches each kind of beneficiary at once.")
  .validBefore("EIP4758")
  .parametrize("kind", ["caller", "origin", "coinbase", "precompile", "high_bits"])
  .define(({ pre, fork, age, kind }) => {
    const victim = victimOf(pre, fork, age);
    const heir = {
      caller: Op.ADDRESS,
      origin: Op.ORIGIN,
      coinbase: Op.COINBASE,
      precompile: 6,
      high_bits: BigInt(pre.nonexistentAccount()) + 2n ** 255n,
    }[kind];
    return probe(
      pre,
      [
        victim.setUp,
        Op.MSTORE(32, Op.BALANCE(heir)),
        victim.destruct(heir),
        expectWord(Op.SUB(Op.BALANCE(heir), Op.MLOAD(32)), BALANCE),
      ],
      { post: { [victim.address]: victim.remains(0) } },
    );
  });

stateTest("works_until_the_end")
  .description(
    "A contract that has destructed keeps its code and storage while the transaction lasts, and takes value.",
  )
  .validBefore("EIP4758")
  .define(({ pre, fork, age }) => {
    const victim = victimOf(pre, fork, age);
    return probe(
      pre,
      [
        victim.setUp,
        victim.destruct(Op.ORIGIN),
        expectWord(resultOf(victim.address, { value: 3 }), 7),
        expectWord(Op.BALANCE(victim.address), 3),
      ],
      { balance: 3, post: { [victim.address]: victim.remains(3) } },
    );
  });

stateTest("second_is_undone")
  .description("A second SELFDESTRUCT that is undone leaves the first in force, and gives back what it moved.")
  .validBefore("EIP4758")
  .define(({ pre, fork, age }) => {
    const victim = victimOf(pre, fork, age);
    const [first, second] = [pre.nonexistentAccount(), pre.nonexistentAccount()];
    return probe(
      pre,
      [
        victim.setUp,
        victim.destruct(first),
        call(victim.address, { value: 3 }),
        expectWord(succeeds(pre, [victim.destruct(second), Op.INVALID]), false),
        expectWord(Op.BALANCE(victim.address), 3),
      ],
      { balance: 3, post: { [victim.address]: victim.remains(3), [first]: { balance: BALANCE }, [second]: null } },
    );
  });

stateTest("first_is_undone")
  .description("A SELFDESTRUCT after one that was undone has its whole effect.")
  .validBefore("EIP4758")
  .define(({ pre, fork, age }) => {
    const victim = victimOf(pre, fork, age);
    const [first, second] = [pre.nonexistentAccount(), pre.nonexistentAccount()];
    return probe(
      pre,
      [victim.setUp, succeeds(pre, [victim.destruct(first), Op.INVALID]), expectWord(victim.destruct(second), true)],
      { post: { [victim.address]: victim.remains(0), [first]: null, [second]: { balance: BALANCE } } },
    );
  });

stateTest("to_itself_is_undone")
  .description("A contract that named itself gets its balance back when that is undone.")
  .define(({ pre, fork, age }) => {
    const victim = victimOf(pre, fork, age);
    return probe(pre, [victim.setUp, expectWord(succeeds(pre, [victim.destruct(victim.address), Op.INVALID]), false)], {
      post: { [victim.address]: victim.intact(BALANCE) },
    });
  });

stateTest("to_itself_then_to_another")
  .description("A second beneficiary gets what the contract kept when it named itself.")
  .validBefore("EIP4758")
  .define(({ pre, fork, age }) => {
    const [victim, heir] = [victimOf(pre, fork, age), pre.fundEoa(1).address];
    return probe(
      pre,
      [
        victim.setUp,
        victim.destruct(victim.address),
        expectWord(Op.BALANCE(victim.address), victim.keeps),
        victim.destruct(heir),
      ],
      { post: { [victim.address]: victim.remains(0), [heir]: { balance: 1 + victim.keeps } } },
    );
  });

stateTest("to_each_other")
  .description("Of two contracts that name each other, the first ends with both balances, and keeps them if it stays.")
  .validBefore("EIP4758")
  .parametrize("otherAge", ["old", "new"])
  .define(({ pre, fork, age, otherAge }) => {
    const [first, second] = [victimOf(pre, fork, age), victimOf(pre, fork, otherAge)];
    return probe(
      pre,
      [
        [first.setUp, second.setUp],
        [first.destruct(second.address), second.destruct(first.address)],
        expectWord(Op.BALANCE(first.address), 2 * BALANCE),
      ],
      { post: { [first.address]: first.remains(2 * BALANCE), [second.address]: second.remains(0) } },
    );
  });

stateTest("to_a_later_contract")
  .description("The beneficiary may become a contract afterwards, and keeps the balance.")
  .define(({ pre, fork, age }) => {
    const victim = victimOf(pre, fork, age);
    const { factory, created } = deployFactory(pre, Initcode({ deployCode: Op.STOP }));
    return probe(pre, [victim.setUp, victim.destruct(created), expectWord(resultOf(factory), created)], {
      post: { [created]: { balance: BALANCE, code: Op.STOP } },
    });
  });

stateTest("frame_above_goes_on")
  .description("A frame whose account destructs below it goes on, and its later writes share the account's fate.")
  .validBefore("EIP4758")
  .define(({ pre, fork, age }) => {
    const code = bytecode(
      succeeds(pre, Op.SELFDESTRUCT(Op.ORIGIN), { opcode: Op.CALLCODE }),
      Op.SSTORE(0, 7),
      returning(Op.SLOAD(0)),
    );
    const made = age === "new" ? deployFactory(pre, Initcode({ deployCode: code })) : undefined;
    const address = made?.created ?? pre.deployContract({ code });
    const stays = age === "old" && fork.isEipEnabled("EIP6780");
    return probe(pre, [made ? call(made.factory) : [], expectWord(resultOf(address), 7)], {
      post: { [address]: stays ? { storage: { 0: 7 } } : null },
    });
  });

everyAge
  .blockchainTest("next_transaction")
  .description("The next transaction of the block finds the contract, or else an address with no code or storage.")
  .validBefore("EIP4758")
  .define(({ pre, fork, age }) => {
    const victim = victimOf(pre, fork, age);
    const first = deployProbe(pre, [victim.setUp, victim.destruct(Op.ORIGIN)]);
    const stays = victim.remains(0) !== null;
    const second = deployProbe(pre, expectWord(resultOf(victim.address, { value: 1 }), stays ? 7 : NO_RESULT), 1);
    const sender = pre.fundEoa();
    return {
      blocks: [{ txs: [first, second].map(({ address }) => ({ sender, to: address })) }],
      post: {
        ...first.post,
        ...second.post,
        [victim.address]: stays ? victim.intact(1) : { balance: 1, nonce: 0, code: "0x", storage: {} },
      },
    };
  });

eip6780
  .stateTest("child_outlives_its_creator")
  .description("A contract that destructs in its init code leaves the contracts that it made.")
  .validBefore("EIP4758")
  .validFrom("SpuriousDragon")
  .define(({ pre }) => {
    const { factory, created } = deployFactory(pre, [create(INITCODE), Op.SELFDESTRUCT(Op.ORIGIN)]);
    return probe(pre, expectWord(resultOf(factory), created), {
      post: { [created]: null, [computeCreateAddress({ address: created, nonce: 1 })]: { code: CODE } },
    });
  });

const recreation = eip6780.validFrom("Constantinople").parametrize("when", ["initcode", "call"]);

/** A factory whose CREATE2 makes a contract that notes its value in storage, and destructs at once or when called. */
function shortLived(pre: Pre, when: "initcode" | "call") {
  const [note, end] = [Op.SSTORE(Op.CALLVALUE, 1), Op.SELFDESTRUCT(Op.ORIGIN)];
  const initcode: Code = when === "call" ? Initcode({ deployCode: end, initcodePrefix: note }) : [note, end];
  return deployFactory(pre, initcode, { opcode: Op.CREATE2 });
}

recreation
  .stateTest("address_stays_taken")
  .description("The address of a contract that has destructed is not free within the same transaction.")
  .validBefore("EIP4758")
  .define(({ pre, when }) => {
    const { factory, created } = shortLived(pre, when);
    return probe(pre, [expectWord(resultOf(factory), created), call(created), expectWord(resultOf(factory), 0)], {
      post: { [created]: null },
    });
  });

recreation
  .blockchainTest("address_is_free_afterwards")
  .description("Each later transaction, in the block or in the next, can make and delete the contract again.")
  .validBefore("EIP4758")
  .define(({ pre, when }) => {
    const { factory, created } = shortLived(pre, when);
    const code = [Op.SSTORE(0, Op.ADD(Op.SLOAD(0), Op.EQ(resultOf(factory), created))), call(created)];
    const tx = { sender: pre.fundEoa(), to: pre.deployContract({ code }) };
    return { blocks: [{ txs: [tx, tx] }, { txs: [tx] }], post: { [tx.to]: { storage: { 0: 3 } }, [created]: null } };
  });

eip6780
  .blockchainTest("made_again_without_old_storage")
  .description("A contract that is made where an earlier transaction deleted one starts with no storage, and stays.")
  .validFrom("Constantinople")
  .parametrize("sameBlock", [true, false])
  .define(({ pre, sameBlock }) => {
    const initcode = Initcode({ deployCode: CODE, initcodePrefix: Op.SSTORE(0, Op.ADD(Op.SLOAD(0), 1)) });
    const { factory, created } = deployFactory(pre, initcode, { opcode: Op.CREATE2 });
    const sender = pre.fundEoa();
    const destroyer = pre.deployContract({ code: [call(factory), call(created, { argsSize: 32 })] });
    const txs = [destroyer, factory].map((to) => ({ sender, to }));
    return {
      blocks: sameBlock ? [{ txs }] : txs.map((tx) => ({ txs: [tx] })),
      post: { [created]: { code: CODE, storage: { 0: 1 } }, [factory]: { nonce: 3 } },
    };
  });

eip6780
  .blockchainTest("creation_was_undone")
  .description("An address whose creation was undone, and which a later transaction makes, is old in the one after.")
  .validFrom("Cancun")
  .define(({ pre }) => {
    const { factory, created } = deployFactory(pre, INITCODE);
    const sender = pre.fundEoa();
    const undoing = pre.deployContract({ code: succeeds(pre, [call(factory), Op.REVERT(0, 0)]) });
    return {
      blocks: [
        {
          txs: [
            { sender, to: undoing },
            { sender, to: factory },
            { sender, to: created, data: toBytes(1) },
          ],
        },
      ],
      post: { [created]: { code: CODE, storage: { 0: 7 } } },
    };
  });

eip6780
  .stateTest("coinbase_destructs")
  .description("A coinbase that is deleted loses the transaction's fee, until EIP-8246 ends the burning.")
  .validBefore("EIP4758")
  .validFrom("Cancun")
  .define(({ pre, fork }) => {
    const sender = pre.fundEoa();
    const coinbase = computeCreateAddress({ address: sender });
    return {
      env: { coinbase },
      tx: { sender, to: null, data: Op.SELFDESTRUCT(sender), gasPrice: 10, expectedReceipt: { status: 1 } },
      post: { [coinbase]: fork.isEipEnabled("EIP8246") ? { nonce: 0 } : null },
    };
  });

eip6780
  .blockchainTest("old_balance_is_gone")
  .description("The next transaction does not see the balance that a deleted contract's address had before the block.")
  .validBefore("EIP4758")
  .parametrize("value", [0, 1])
  .define(({ pre, value }) => {
    const sender = pre.fundEoa();
    const address = computeCreateAddress({ address: sender });
    pre.fundAddress(address, 7);
    const steps = [expectWord(Op.BALANCE(address), 0), value > 0 ? call(address, { value }) : []];
    const { address: to, post } = deployProbe(pre, steps, value);
    return {
      blocks: [
        {
          txs: [
            { sender, to: null, data: Op.SELFDESTRUCT(sender) },
            { sender, to },
          ],
        },
      ],
      post: { ...post, [address]: value > 0 ? { balance: value, nonce: 0 } : null },
    };
  });
