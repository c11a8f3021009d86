/** Delegations together with the rest of a transaction, and with the rest of a block. */
import {
  type Address,
  BlockException,
  bytecode,
  type Code,
  Conditional,
  computeCreateAddress,
  deployProbe,
  expectWarm,
  expectWord,
  Initcode,
  keccak256,
  Macros,
  Op,
  probe,
  TransactionException,
  type TransactionSpec,
} from "evmfill";
import { FAILURES } from "../../helpers/endings.js";
import {
  call,
  create,
  deployFactory,
  ETHER,
  errorIf,
  extraGasOf,
  GWEI,
  NO_RESULT,
  range,
  repeatByte,
  resultOf,
  returning,
  submit,
  succeeds,
} from "../../helpers/index.js";
import { named } from "../../helpers/precompile-call.js";
import { eip7702, indicator, ZERO_ADDRESS } from "./spec.js";

const { stateTest, blockchainTest } = eip7702.validFrom("Prague");

const COUNT_CALL = Op.SSTORE(0, Op.ADD(Op.SLOAD(0), 1));

/** Code that starts like an indicator, and is none. */
const NEAR_INDICATORS = named<Code>({
  short: ["0xef0100", repeatByte(1, 19)],
  long: ["0xef0100", repeatByte(1, 21)],
  other_version: ["0xef0101", repeatByte(1, 20)],
});

const nearIndicators = eip7702.validFrom("Prague").preAllocMutable().parametrize("code", NEAR_INDICATORS);

nearIndicators
  .stateTest("near_indicator_is_not_followed")
  .description("Code that is nearly an indicator is run as it is, and halts.")
  .define(({ pre, code }) => probe(pre, expectWord(succeeds(pre, code), false)));

nearIndicators
  .stateTest("near_indicator_cannot_send")
  .description("An account whose code is nearly an indicator cannot send a transaction.")
  .define(({ pre, code }) =>
    submit(pre, { sender: pre.fundEoa({ code }), error: TransactionException.SENDER_NOT_EOA }),
  );

eip7702
  .stateTest("indicator_before_the_fork")
  .description("Before the fork an indicator is ordinary code, and halts at its first byte.")
  .validBefore("EIP7702")
  .define(({ pre }) => {
    const target = pre.deployContract({ code: Op.STOP });
    return probe(pre, expectWord(succeeds(pre, indicator(target)), false));
  });

stateTest("indicator_cannot_be_deployed")
  .description("Init code cannot give its account an indicator.")
  .withAllCreateOpcodes()
  .define(({ pre, createOpcode: opcode }) => {
    const deployCode = indicator(pre.nonexistentAccount());
    const { factory, created } = deployFactory(pre, Initcode({ deployCode }), { opcode });
    return probe(pre, expectWord(resultOf(factory), 0), { post: { [created]: null } });
  });

stateTest("recipient_is_changed_first")
  .description("A transaction runs the delegation that its own authorizations leave its recipient with.")
  .parametrize("change", ["replaced", "cleared", "renewed"])
  .define(({ pre, change }) => {
    const delegation = pre.deployContract({ code: Op.SSTORE(0, 1) });
    const signer = pre.fundEoa({ delegation });
    const [address, stored] = (
      {
        replaced: [pre.deployContract({ code: Op.SSTORE(0, 2) }), 2],
        cleared: [ZERO_ADDRESS, 0],
        renewed: [delegation, 1],
      } as const
    )[change];
    return {
      tx: { sender: pre.fundEoa(), to: signer, authorizationList: [{ signer, address }] },
      post: { [signer.address]: { nonce: 2, storage: { 0: stored } } },
    };
  });

stateTest("set_and_cleared")
  .description("A delegation that one transaction sets and clears leaves an account with a nonce of 2 and no code.")
  .define(({ pre }) => {
    const signer = pre.fundEoa(0);
    const addresses = [pre.deployContract({ code: Op.INVALID }), ZERO_ADDRESS];
    return probe(pre, [expectWord(call(signer), true), expectWord(Op.EXTCODEHASH(signer), keccak256([]))], {
      tx: { authorizationList: addresses.map((address) => ({ signer, address })) },
      post: { [signer.address]: { nonce: 2, code: "0x" } },
    });
  });

stateTest("target_delegates_in_the_same_list")
  .description("A target that a tuple of the same list delegates is not followed, in whichever order they come.")
  .parametrize("order", ["target_first", "target_last"])
  .define(({ pre, order }) => {
    const [account, target] = [pre.fundEoa(0), pre.fundEoa(0)];
    const tuples = [
      { signer: target, address: pre.deployContract({ code: returning(7) }) },
      { signer: account, address: target },
    ];
    return probe(pre, [expectWord(resultOf(target), 7), expectWord(call(account), false)], {
      tx: { authorizationList: order === "target_first" ? tuples : tuples.toReversed() },
    });
  });

stateTest("many_signers")
  .description("Each tuple of a long list applies to its own signer.")
  .define(({ pre }) => {
    const tuples = range(1, 20).map(() => ({ signer: pre.fundEoa(0), address: pre.nonexistentAccount() }));
    return {
      tx: { sender: pre.fundEoa(), authorizationList: tuples },
      post: Object.fromEntries(tuples.map(({ signer, address }) => [signer.address, { code: indicator(address) }])),
    };
  });

stateTest("origin_is_called_back")
  .description(
    "A sender that delegates can be called in its own transaction, so a deep frame may see it as the caller.",
  )
  .define(({ pre }) => {
    const check = pre.deployContract({ code: returning(Op.EQ(Op.CALLER, Op.ORIGIN)) });
    const sender = pre.fundEoa({ delegation: pre.deployContract({ code: returning(resultOf(check)) }) });
    return probe(pre, [expectWord(resultOf(check), false), expectWord(resultOf(Op.ORIGIN), true)], { tx: { sender } });
  });

stateTest("sender_creates_after_its_authorization")
  .description(
    "A creation by the sender's new code uses the nonce that the transaction and the tuple have both raised.",
  )
  .define(({ pre }) => {
    const [sender, address] = [pre.fundEoa(), pre.deployContract({ code: create([]) })];
    return {
      tx: { sender, to: sender, authorizationList: [{ signer: sender, address }] },
      post: { [sender.address]: { nonce: 3 }, [computeCreateAddress({ address: sender, nonce: 2 })]: { nonce: 1 } },
    };
  });

stateTest("called_from_initcode")
  .description("Init code follows a delegation like any other code.")
  .define(({ pre }) => {
    const account = pre.fundEoa({ delegation: pre.deployContract({ code: COUNT_CALL }) });
    return {
      tx: { sender: pre.fundEoa(), to: null, data: call(account) },
      post: { [account.address]: { storage: { 0: 1 } } },
    };
  });

stateTest("failure_of_delegated_code")
  .description("Delegated code that fails has its writes, its creations and the value that it was sent undone.")
  .parametrize("ending", FAILURES)
  .define(({ pre, ending }) => {
    const account = pre.fundEoa({
      amount: 1,
      delegation: pre.deployContract({ code: [COUNT_CALL, create([]), ending] }),
    });
    return probe(pre, expectWord(call(account, { value: 1 }), false), {
      balance: 1,
      post: { [account.address]: { nonce: 1, balance: 1, storage: {} } },
    });
  });

stateTest("jumps_in_the_targets_code")
  .description("Jump destinations are those of each target's code, though the two accounts' own code is alike.")
  .define(({ pre }) => {
    const jumpingOver = (filler: Code) =>
      call(pre.fundEoa({ delegation: pre.deployContract({ code: [Op.JUMP(4), filler, Op.JUMPDEST] }) }));
    return probe(pre, [expectWord(jumpingOver(Op.STOP), true), expectWord(jumpingOver(Op.PUSH1), false)]);
  });

stateTest("target_warmth_is_undone")
  .description("A call warms the target, unless the frame that made the call fails.")
  .withAllCallOpcodes()
  .parametrize("isUndone", [false, true])
  .define(({ pre, callOpcode: opcode, isUndone }) => {
    const delegation = pre.deployContract({ code: Op.STOP });
    const code = [call(pre.fundEoa({ delegation }), { opcode }), isUndone ? Op.REVERT(0, 0) : []];
    return probe(pre, [expectWord(succeeds(pre, code), !isUndone), expectWarm(delegation, !isUndone)]);
  });

stateTest("call_without_funds_warms_the_target")
  .description("A call that fails for lack of funds has still paid for the target, and warmed it.")
  .define(({ pre }) => {
    const delegation = pre.deployContract({ code: Op.STOP });
    return probe(pre, [
      expectWord(call(pre.fundEoa({ delegation }), { value: 1 }), false),
      expectWarm(delegation, true),
    ]);
  });

stateTest("access_list_warms_no_target")
  .description("An access list that names an account does not warm its target.")
  .define(({ pre }) => {
    const delegation = pre.deployContract({ code: Op.STOP });
    const accessList = [{ address: pre.fundEoa({ delegation }), storageKeys: [] }];
    return probe(pre, expectWarm(delegation, false), { tx: { accessList } });
  });

stateTest("senders_target_is_cold")
  .description("The target of the sender's delegation does not start warm.")
  .define(({ pre }) => {
    const delegation = pre.deployContract({ code: Op.STOP });
    return probe(pre, expectWarm(delegation, false), { tx: { sender: pre.fundEoa({ delegation }) } });
  });

stateTest("own_address_as_target")
  .description("An account that delegates to itself is cold once: as its own target it is already warm.")
  .define(({ pre }) => {
    const [looping, ordinary] = [pre.fundEoa({ delegation: "Self" }), pre.fundEoa({ delegation: 4 })];
    return probe(pre, expectWord(extraGasOf(call(looping, { gas: 0 }), call(ordinary, { gas: 0 })), 0));
  });

stateTest("value_makes_no_account")
  .description("Value for an account that delegates costs the same whether or not its target exists.")
  .define(({ pre }) => {
    const payDelegateOf = (delegation: Address) => call(pre.fundEoa({ amount: 0, delegation }), { gas: 0, value: 1 });
    const extra = extraGasOf(payDelegateOf(pre.nonexistentAccount()), payDelegateOf(pre.fundEoa(1).address));
    return probe(pre, expectWord(extra, 0), { balance: 2, tx: { gasLimit: 5_000_000 } });
  });

blockchainTest("authorization_uses_a_nonce")
  .description("A transaction that follows its sender's authorization in the block needs the next nonce.")
  .parametrize("nonce", [0, 1])
  .define(({ pre, nonce }) => {
    const signer = pre.fundEoa();
    const error = errorIf(nonce === 0, TransactionException.NONCE_MISMATCH_TOO_LOW);
    const txs = [
      { sender: pre.fundEoa(), authorizationList: [{ signer, address: pre.nonexistentAccount() }] },
      { sender: signer, nonce, error },
    ];
    return { blocks: [{ txs }], post: { [signer.address]: { nonce: error ? 0 : 2 } } };
  });

blockchainTest("delegated_code_spoils_a_transaction")
  .description("Delegated code that spends the account's balance or nonce makes its next transaction invalid.")
  .parametrize(
    ["code", "error"],
    named<readonly [Code, TransactionSpec["error"]]>({
      balance: [call(Op.CALLER, { value: Op.SELFBALANCE }), TransactionException.INSUFFICIENT_ACCOUNT_FUNDS],
      nonce: [create([]), TransactionException.NONCE_MISMATCH_TOO_LOW],
    }),
  )
  .define(({ pre, code, error }) => {
    const account = pre.fundEoa({ delegation: pre.deployContract({ code }) });
    const [spoiler, own] = [{ sender: pre.fundEoa(), to: account }, { sender: account }];
    return {
      blocks: [{ txs: [spoiler, { ...own, error }] }, { txs: [own] }],
      post: { [account.address]: { nonce: 2 } },
    };
  });

blockchainTest("authorization_is_used_once")
  .description("A tuple that has been applied does nothing when it is sent again after the delegation was cleared.")
  .define(({ pre }) => {
    const [sender, signer] = [pre.fundEoa(), pre.fundEoa(0)];
    const first = { signer, address: pre.deployContract({ code: COUNT_CALL }), nonce: 0 };
    const tuples = [first, { signer, address: ZERO_ADDRESS, nonce: 1 }, first];
    return {
      blocks: tuples.map((tuple) => ({ txs: [{ sender, to: signer, authorizationList: [tuple] }] })),
      post: { [signer.address]: { nonce: 2, code: "0x", storage: { 0: 1 } } },
    };
  });

blockchainTest("invalid_block_sets_nothing")
  .description("The authorizations of a block that is rejected are forgotten.")
  .define(({ pre }) => {
    const [sender, signer] = [pre.fundEoa(), pre.fundEoa(1)];
    const authorizationList = [{ signer, address: pre.deployContract({ code: COUNT_CALL }) }];
    return {
      blocks: [
        {
          txs: [{ sender, to: signer, authorizationList }],
          rlpModifier: { stateRoot: 1 },
          exception: BlockException.INVALID_STATE_ROOT,
        },
        { txs: [{ sender, to: signer, value: 1 }] },
      ],
      post: { [signer.address]: { nonce: 0, balance: 2, code: "0x", storage: {} } },
    };
  });

blockchainTest("target_is_deleted")
  .description("A target that destructs in the transaction that made it runs until that ends, and not in the next.")
  .validBefore("EIP4758")
  .define(({ pre }) => {
    const deployCode = Conditional({
      condition: Op.CALLDATASIZE,
      ifTrue: Op.SELFDESTRUCT(Op.ORIGIN),
      ifFalse: returning(7),
    });
    const { factory, created } = deployFactory(pre, Initcode({ deployCode }));
    const [sender, account] = [pre.fundEoa(), pre.fundEoa({ delegation: created })];
    const first = deployProbe(pre, [call(factory), call(created, { argsSize: 1 }), expectWord(resultOf(account), 7)]);
    const second = deployProbe(pre, expectWord(resultOf(account), NO_RESULT));
    return {
      blocks: [{ txs: [first, second].map(({ address }) => ({ sender, to: address })) }],
      post: { ...first.post, ...second.post, [created]: null },
    };
  });

blockchainTest("credits_run_no_code")
  .description("Neither a tip nor a withdrawal runs the code that its receiver delegates to.")
  .define(({ pre }) => {
    const account = pre.fundEoa({ amount: ETHER, delegation: pre.deployContract({ code: COUNT_CALL }) });
    const tx = { sender: pre.fundEoa(), to: pre.fundEoa(), value: 1, gasPrice: 10 };
    return {
      blocks: [{ coinbase: account, txs: [tx], withdrawals: [{ address: account, amount: 1 }] }],
      post: { [account.address]: { balance: ETHER + GWEI + 3n * 21_000n, storage: {} } },
    };
  });

blockchainTest("target_is_replaced")
  .description("When a target is deleted and made again with other code, the jumps of the new code count.")
  .validBefore("EIP4758")
  .define(({ pre }) => {
    // With input it destructs. Without, it jumps over a STOP if it was made with no balance, or else into a push.
    const start = Op.JUMPI(8, Op.CALLDATASIZE);
    const end = bytecode(Op.JUMPDEST, Op.SELFDESTRUCT(Op.ORIGIN));
    const code = bytecode(start, Op.JUMP(12), Op.STOP, end, Op.STOP, Op.JUMPDEST);
    const filler = Op.MSTORE8(11, Op.MUL(Op.SELFBALANCE, Op.PUSH1.byte));
    const { factory, created } = deployFactory(pre, [Macros.MSTORE(code), filler, Op.RETURN(0, code.length)], {
      opcode: Op.CREATE2,
    });
    const [sender, account] = [pre.fundEoa(), pre.fundEoa({ delegation: created })];
    const first = deployProbe(pre, [call(factory), expectWord(call(account), true), call(created, { argsSize: 1 })]);
    const second = deployProbe(pre, [call(created, { value: 1 }), call(factory), expectWord(call(account), false)], 1);
    return {
      blocks: [{ txs: [first, second].map(({ address }) => ({ sender, to: address })) }],
      post: { ...first.post, ...second.post },
    };
  });
