import { AT_FORK, BEFORE_FORK, bytecode, computeCreateAddress, expectWord, Initcode, Op, probe } from "evmfill";
import { call, deployFactory, range, succeeds } from "../../helpers/index.js";
import { eip6780 } from "./spec.js";

const { stateTest, blockchainTest } = eip6780.validFrom("Cancun");

stateTest("old_contract_survives")
  .description("A contract from before the transaction gives up its balance, and keeps its code and storage.")
  .define(({ pre }) => {
    const heir = pre.nonexistentAccount();
    const code = Op.SELFDESTRUCT(heir);
    const to = pre.deployContract({ code, balance: 5, storage: { 0: 1 } });
    return {
      tx: { sender: pre.fundEoa(), to },
      post: { [to]: { balance: 0, nonce: 1, code, storage: { 0: 1 } }, [heir]: { balance: 5 } },
    };
  });

stateTest("old_contract_to_itself")
  .description("An old contract that names itself keeps its balance.")
  .define(({ pre }) => {
    const victim = pre.deployContract({ code: Op.SELFDESTRUCT(Op.ADDRESS), balance: 5 });
    return probe(pre, [call(victim), expectWord(Op.BALANCE(victim), 5)], { post: { [victim]: { balance: 5 } } });
  });

stateTest("new_contract_is_deleted")
  .description("A contract made in the transaction is deleted with its storage, by its init code or by a later call.")
  .validBefore("EIP4758")
  .withAllCreateOpcodes()
  .parametrize("when", ["initcode", "call"])
  .define(({ pre, createOpcode: opcode, when }) => {
    const heir = pre.nonexistentAccount();
    const code = bytecode(Op.SSTORE(0, 1), Op.SELFDESTRUCT(heir));
    const { factory, created } = deployFactory(pre, when === "call" ? Initcode({ deployCode: code }) : code, {
      opcode,
      value: 5,
    });
    return probe(
      pre,
      [call(factory), call(created), expectWord(Op.EXTCODESIZE(created), when === "call" ? code.length : 0)],
      { post: { [created]: null, [heir]: { balance: 5 } } },
    );
  });

stateTest("new_contract_to_itself")
  .description("A new contract that names itself burns its balance at once.")
  .validBefore("EIP8246") // It ends the burning.
  .define(({ pre }) => {
    const { factory, created } = deployFactory(pre, Op.SELFDESTRUCT(Op.ADDRESS), { value: 5 });
    return probe(pre, [call(factory), expectWord(Op.BALANCE(created), 0)], {
      post: { [created]: null, [factory]: { balance: 0 } },
    });
  });

stateTest("address_had_a_balance")
  .description("A contract is new even where its address already had a balance.")
  .validBefore("EIP4758")
  .define(({ pre }) => {
    const [sender, heir] = [pre.fundEoa(), pre.nonexistentAccount()];
    const address = computeCreateAddress({ address: sender });
    pre.fundAddress(address, 7);
    return {
      tx: { sender, to: null, data: Op.SELFDESTRUCT(heir), value: 1 },
      post: { [address]: null, [heir]: { balance: 8 } },
    };
  });

stateTest("borrowed_code")
  .description("It is the account that runs the code whose age counts, not the one that holds the code.")
  .validBefore("EIP4758")
  .parametrize("opcode", [Op.CALLCODE, Op.DELEGATECALL])
  .define(({ pre, opcode }) => {
    const code = Op.SELFDESTRUCT(Op.ORIGIN);
    const oldLibrary = pre.deployContract({ code });
    const newLibrary = deployFactory(pre, Initcode({ deployCode: code }));
    const oldBorrower = pre.deployContract({ code: call(newLibrary.created, { opcode }), balance: 1 });
    const newBorrower = deployFactory(pre, call(oldLibrary, { opcode }));
    return probe(
      pre,
      [newLibrary.factory, oldBorrower, newBorrower.factory].map((address) => expectWord(call(address), true)),
      {
        post: {
          [oldLibrary]: { code },
          [newLibrary.created]: { code },
          [oldBorrower]: { nonce: 1, balance: 0 },
          [newBorrower.created]: null,
        },
      },
    );
  });

stateTest("undone_by_revert")
  .description("A new contract survives when the frame that destroyed it reverts.")
  .define(({ pre }) => {
    const deployCode = Op.SELFDESTRUCT(Op.ORIGIN);
    const { factory, created } = deployFactory(pre, Initcode({ deployCode }), { value: 5 });
    return probe(pre, [call(factory), expectWord(succeeds(pre, [call(created), Op.REVERT(0, 0)]), false)], {
      post: { [created]: { code: deployCode, balance: 5 } },
    });
  });

blockchainTest("made_earlier_in_the_block")
  .description("A contract from the transaction before is already old.")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const deployCode = Op.SELFDESTRUCT(sender);
    const to = computeCreateAddress({ address: sender });
    return {
      blocks: [
        {
          txs: [
            { sender, to: null, data: Initcode({ deployCode }), value: 5 },
            { sender, to },
          ],
        },
      ],
      post: { [to]: { code: deployCode, balance: 0 } },
    };
  });

blockchainTest("activates")
  .description("An old contract is deleted up to the fork, and survives from it.")
  .validAtTransitionTo("Cancun")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const code = Op.SELFDESTRUCT(sender);
    const [early, late] = [pre.deployContract({ code }), pre.deployContract({ code })];
    return {
      blocks: [
        { timestamp: BEFORE_FORK, txs: [{ sender, to: early }] },
        { timestamp: AT_FORK, txs: [{ sender, to: late }] },
      ],
      post: { [early]: null, [late]: { code } },
    };
  });

stateTest("several_times")
  .description("Each SELFDESTRUCT passes on what the contract holds at that moment, whatever the contract's age.")
  .validBefore("EIP4758")
  .parametrize("age", ["old", "new"])
  .parametrize("times", [2, 3])
  .withAllCallOpcodes({ selector: (opcode) => opcode !== Op.STATICCALL })
  .define(({ pre, age, times, callOpcode: opcode }) => {
    const heir = pre.nonexistentAccount();
    const code = call(pre.deployContract({ code: Op.SELFDESTRUCT(heir) }), {
      opcode,
      ...(opcode !== Op.DELEGATECALL && { value: Op.CALLVALUE }),
    });
    const { factory, created } = deployFactory(pre, Initcode({ deployCode: code }));
    const victim = age === "new" ? created : pre.deployContract({ code });
    // With a plain CALL it is the old library that destructs.
    const isDeleted = age === "new" && opcode !== Op.CALL;
    return probe(pre, [call(factory), range(1, times).map(() => expectWord(call(victim, { value: 1 }), true))], {
      balance: times,
      post: { [heir]: { balance: times }, [victim]: isDeleted ? null : { code, balance: 0 } },
    });
  });
