/** The hash of an account as it is made, changed and removed. */
import { type Code, computeCreateAddress, deployProbe, expectWord, Initcode, keccak256, Op, probe } from "evmfill";
import { call, deployFactory, repeatByte, resultOf, returning, succeeds } from "../../helpers/index.js";
import { named } from "../../helpers/precompile-call.js";
import { EMPTY_CODE_HASH, eip1052 } from "./spec.js";

const { stateTest, blockchainTest } = eip1052.validFrom("Constantinople");

stateTest("one_field_is_enough")
  .description("An account with only a nonce, or only code, is not empty.")
  .preAllocMutable()
  .parametrize(["nonce", "code"], named<readonly [number, Code]>({ nonce: [1, []], code_of_one_zero: [0, Op.STOP] }))
  .define(({ pre, nonce, code }) => {
    const address = pre.nonexistentAccount();
    pre.set(address, { nonce, code });
    return probe(pre, expectWord(Op.EXTCODEHASH(address), keccak256(code)));
  });

stateTest("precompile")
  .description("A precompile has the hash of no code if it has a balance, and otherwise 0, even once it has run.")
  .preAllocMutable() // A live chain's precompiles have balances of their own.
  .parametrize("value", [0, 1])
  .define(({ pre, value }) =>
    probe(
      pre,
      [
        expectWord(Op.EXTCODEHASH(4), 0),
        expectWord(call(4, { value }), true),
        expectWord(Op.EXTCODEHASH(4), value > 0 ? EMPTY_CODE_HASH : 0),
      ],
      { balance: 1 },
    ),
  );

stateTest("sender_that_spent_everything")
  .description("The sender's nonce has moved before its code runs, so it has a hash with no balance left.")
  .define(({ pre }) =>
    probe(pre, [expectWord(Op.BALANCE(Op.ORIGIN), 0), expectWord(Op.EXTCODEHASH(Op.ORIGIN), EMPTY_CODE_HASH)], {
      tx: { sender: pre.fundEoa(10_000_000), gasLimit: 1_000_000, gasPrice: 10 },
    }),
  );

stateTest("own_address")
  .description("The hash of ADDRESS is that of the account's code, not of the code that runs for it.")
  .withAllCallOpcodes()
  .define(({ pre, callOpcode: opcode }) => {
    const calleeCode = returning(Op.EXTCODEHASH(Op.ADDRESS));
    const callerCode = returning(resultOf(pre.deployContract({ code: calleeCode }), { opcode }));
    const isBorrowed = opcode === Op.CALLCODE || opcode === Op.DELEGATECALL;
    return probe(
      pre,
      expectWord(resultOf(pre.deployContract({ code: callerCode })), keccak256(isBorrowed ? callerCode : calleeCode)),
    );
  });

stateTest("whole_code")
  .description("The hash covers all of the code, with its trailing zeros and the data of a push that is cut short.")
  .parametrize(
    "code",
    named<Code>({ trailing_zeros: [Op.JUMPDEST, repeatByte(0, 200)], cut_push: Uint8Array.of(Op.PUSH32.byte, 1) }),
  )
  .define(({ pre, code }) => probe(pre, expectWord(Op.EXTCODEHASH(pre.deployContract({ code })), keccak256(code))));

stateTest("outcome_of_a_creation")
  .description("A creation that deploys nothing leaves the hash of no code, and one that fails leaves what was there.")
  .withAllCreateOpcodes()
  .parametrize(
    ["initcode", "balance", "exists"],
    named<readonly [Code, number, boolean]>({
      no_code: [Op.STOP, 0, true],
      destructs: [Op.SELFDESTRUCT(Op.ORIGIN), 0, true],
      reverts: [Op.REVERT(0, 1), 0, false],
      reverts_at_a_funded_address: [Op.REVERT(0, 1), 1, true],
      code_too_large: [Op.RETURN(0, 2 ** 17), 0, false],
    }),
  )
  .define(({ pre, createOpcode: opcode, initcode, balance, exists }) => {
    const { factory, created } = deployFactory(pre, initcode, { opcode });
    if (balance > 0) pre.fundAddress(created, balance);
    return probe(pre, [call(factory), expectWord(Op.EXTCODEHASH(created), exists ? EMPTY_CODE_HASH : 0)], {
      post: { [factory]: { nonce: 2 } },
    });
  });

stateTest("undone")
  .description("The hash goes back to 0 when the creation or the transfer that made the account is undone.")
  .parametrize("by", ["creation", "transfer"])
  .define(({ pre, by }) => {
    const { factory, created } = deployFactory(pre, Initcode({ deployCode: Op.STOP }));
    const making = by === "creation" ? call(factory) : call(created, { value: 1 });
    const code = [making, Op.MSTORE(0, Op.EXTCODEHASH(created)), Op.REVERT(0, 32)];
    return probe(pre, [
      expectWord(resultOf(pre.deployContract({ code, balance: 1 })), keccak256(by === "creation" ? Op.STOP : [])),
      expectWord(Op.EXTCODEHASH(created), 0),
    ]);
  });

stateTest("beneficiary")
  .description("A balance that comes by SELFDESTRUCT gives an account its hash.")
  .define(({ pre }) => {
    const heir = pre.nonexistentAccount();
    return probe(
      pre,
      [succeeds(pre, Op.SELFDESTRUCT(heir), { value: 1 }), expectWord(Op.EXTCODEHASH(heir), EMPTY_CODE_HASH)],
      { balance: 1 },
    );
  });

blockchainTest("in_the_next_transaction")
  .description("The next transaction of the block sees the hash of a new contract, and 0 for one that was deleted.")
  .validBefore("EIP4758")
  .parametrize("isDeleted", [false, true])
  .define(({ pre, isDeleted }) => {
    const sender = pre.fundEoa();
    const data = isDeleted ? Op.SELFDESTRUCT(sender) : Initcode({ deployCode: Op.STOP });
    const hash = Op.EXTCODEHASH(computeCreateAddress({ address: sender }));
    const { address: to, post } = deployProbe(pre, expectWord(hash, isDeleted ? 0 : keccak256(Op.STOP)));
    return {
      blocks: [
        {
          txs: [
            { sender, to: null, data },
            { sender, to },
          ],
        },
      ],
      post,
    };
  });
