/** A client may run each transaction on a state that it has built from the list. These blocks show a wrong one. */
import {
  type Address,
  type Bytecode,
  bytecode,
  computeCreateAddress,
  deployProbe,
  type Eoa,
  expectWord,
  Initcode,
  keccak256,
  Op,
  type Pre,
  Storage,
  TransactionException,
  type TransactionSpec,
  type Word,
} from "evmfill";
import { deployFactory, ETHER, errorIf, NO_RESULT, range, resultOf, returning } from "../../helpers/index.js";
import { CALL_COST, TX_VALUE_COST } from "../eip2780_intrinsic_gas/spec.js";
import { NEW_ACCOUNT_GAS, NEW_SLOT_GAS } from "../eip8037_state_gas/spec.js";
import { COLD_STORAGE_ACCESS, STORAGE_WRITE } from "../eip8038_state_access_gas/spec.js";
import { namesOf } from "../frames.js";
import { designator, listing } from "./entries.js";
import { eip7928 } from "./spec.js";

const { blockchainTest } = eip7928.validFrom("Amsterdam");

/** An account as other code sees it. `answer` is what a call to it returns. */
interface View {
  readonly balance?: number;
  readonly code?: Bytecode;
  readonly answer?: number;
}

interface Change {
  readonly address: Address;
  readonly tx: TransactionSpec;
  /** `null` is no account. */
  readonly before: View | null;
  readonly after: View | null;
}

function delegation(pre: Pre, from: number | undefined, to: number | undefined): Change {
  const [first, second] = [from, to].map((answer) => answer && pre.deployContract({ code: returning(answer) }));
  const signer = pre.fundEoa({ amount: 1, ...(first && { delegation: first }) });
  const view = (delegate: Address | 0 | undefined, answer?: number) => ({
    balance: 1,
    code: bytecode(delegate ? designator(delegate) : []),
    answer,
  });
  const tx = { authorizationList: [{ signer, address: second ?? 0 }] };
  return { address: signer.address, tx, before: view(first, from), after: view(second, to) };
}

const CHANGES = {
  funded: (pre) => {
    const address = pre.nonexistentAccount();
    return { address, tx: { to: address, value: 3 }, before: null, after: { balance: 3 } };
  },
  deployed: (pre) => {
    const code = returning(7);
    const { factory, created } = deployFactory(pre, Initcode({ deployCode: code }), { value: 3 });
    return { address: created, tx: { to: factory }, before: null, after: { balance: 3, code, answer: 7 } };
  },
  deployed_over_funds: (pre) => {
    const code = returning(7);
    const { factory, created } = deployFactory(pre, Initcode({ deployCode: code }));
    pre.fundAddress(created, 5);
    return { address: created, tx: { to: factory }, before: { balance: 5 }, after: { balance: 5, code, answer: 7 } };
  },
  deployed_without_code: (pre) => {
    const { factory, created } = deployFactory(pre, Op.STOP);
    return { address: created, tx: { to: factory }, before: null, after: {} };
  },
  emptied: (pre) => {
    const { factory, created } = deployFactory(pre, Op.SELFDESTRUCT(Op.ORIGIN));
    pre.fundAddress(created, 5);
    return { address: created, tx: { to: factory }, before: { balance: 5 }, after: null };
  },
  destroyed_with_funds: (pre) => {
    const { factory, created } = deployFactory(pre, Op.SELFDESTRUCT(Op.ADDRESS), { value: 3 });
    return { address: created, tx: { to: factory }, before: null, after: { balance: 3 } };
  },
  delegated: (pre) => delegation(pre, undefined, 7),
  redelegated: (pre) => delegation(pre, 7, 8),
  undelegated: (pre) => delegation(pre, 7, undefined),
} satisfies Record<string, (pre: Pre) => Change>;

const codeIn = (view: View | null) => view?.code ?? bytecode();

const OBSERVERS = {
  BALANCE: { read: (address) => Op.BALANCE(address), of: (view) => view?.balance ?? 0 },
  EXTCODEHASH: { read: (address) => Op.EXTCODEHASH(address), of: (view) => (view ? keccak256(codeIn(view)) : 0) },
  EXTCODESIZE: { read: (address) => Op.EXTCODESIZE(address), of: (view) => codeIn(view).length },
  EXTCODECOPY: {
    read: (address) => bytecode(Op.EXTCODECOPY(address, 31, 0, 1), Op.MLOAD(0)),
    of: (view) => codeIn(view).bytes[0] ?? 0,
  },
  CALL: { read: (address) => resultOf(address), of: (view) => view?.answer ?? NO_RESULT },
} satisfies Record<string, { read(address: Address): Bytecode; of(view: View | null): Word }>;

blockchainTest("account_seen_before_and_after")
  .description("A change to an account shows in the transaction after it, and in the next block, but not before.")
  .validBefore("EIP4758")
  .parametrize("change", namesOf(CHANGES))
  .parametrize("observer", namesOf(OBSERVERS))
  .define(({ pre, change, observer }) => {
    const { address, tx, before, after }: Change = CHANGES[change](pre);
    const { read, of } = OBSERVERS[observer];
    const storage = new Storage().set(0, of(before)).set(1, of(after)).set(2, of(after));
    const to = pre.deployContract({ code: Op.SSTORE(Op.CALLDATASIZE, read(address)), storage: storage.canary() });
    // Each has its own sender, so that nothing else orders them.
    const look = (slot: number) => ({ sender: pre.fundEoa(), to, data: new Uint8Array(slot) });
    return {
      blocks: [{ txs: [look(0), { sender: pre.fundEoa(), ...tx }, look(1)] }, { txs: [look(2)] }],
      post: { [to]: { storage } },
    };
  });

blockchainTest("existence_sets_the_price")
  .description("A transfer pays for a new account only if the transactions before it have left none.")
  .validBefore("EIP4758")
  .parametrize("change", ["funded", "deployed_without_code", "emptied", "destroyed_with_funds"] as const)
  .define(({ pre, change }) => {
    const { address, tx, after }: Change = CHANGES[change](pre);
    const gasUsed = CALL_COST + TX_VALUE_COST + (after ? 0 : NEW_ACCOUNT_GAS);
    const transfer = { sender: pre.fundEoa(), to: address, value: 1, expectedReceipt: { gasUsed } };
    return {
      blocks: [{ txs: [{ sender: pre.fundEoa(), ...tx }, transfer] }],
      post: { [address]: { balance: (after?.balance ?? 0) + 1 } },
    };
  });

blockchainTest("original_value_sets_the_price")
  .description("The original value of a slot, for the price of SSTORE, is the one that the last transaction left.")
  .parametrize(
    ["first", "second", "third"],
    [
      [0, 1, 2],
      [0, 1, 1],
      [1, 0, 1],
      [1, 2, 1],
    ],
  )
  .define(({ pre, first, second, third }) => {
    const to = pre.deployContract({ code: Op.SSTORE(1, Op.CALLVALUE), storage: { 1: first } });
    const write = third === second ? 0 : STORAGE_WRITE + (second ? 0 : NEW_SLOT_GAS);
    const gasUsed = CALL_COST + TX_VALUE_COST + 2 + 3 + COLD_STORAGE_ACCESS + write;
    const txs = [
      { sender: pre.fundEoa(), to, value: second },
      { sender: pre.fundEoa(), to, value: third, expectedReceipt: { gasUsed } },
    ];
    return { blocks: [{ txs }], post: { [to]: { storage: { 1: third } } } };
  });

blockchainTest("slot_with_gaps")
  .description("Each transaction reads the latest earlier write to a slot, however many came between.")
  .define(({ pre }) => {
    const to = pre.deployContract({ code: Op.SSTORE(0, Op.ADD(Op.SLOAD(0), Op.CALLVALUE)), storage: { 0: 100 } });
    const txs = [0, 1, 0, 0, 2, 4, 0, 8, 0].map((value) => ({ sender: pre.fundEoa(), to, value }));
    const writes = [[0, { 2: 101, 5: 103, 6: 107, 8: 115 }]] as const;
    return { blocks: [{ txs, ...listing({ [to]: { writes, balance: { 2: 1, 5: 3, 6: 7, 8: 15 } } }) }] };
  });

blockchainTest("coinbase_seen_by_each_transaction")
  .description("A transaction sees the tips of those before it in the coinbase, and not its own.")
  .define(({ pre }) => {
    const coinbase = pre.fundEoa(1);
    const to = pre.deployContract({ code: Op.SSTORE(0, Op.BALANCE(Op.COINBASE)) });
    const tipping = () => ({ sender: pre.fundEoa(), gasPrice: 8 });
    const txs = [tipping(), tipping(), { ...tipping(), to }, tipping()];
    return { blocks: [{ coinbase, txs }], post: { [to]: { storage: { 0: 1 + 2 * CALL_COST } } } };
  });

const spend = (sender: Eoa, isShort: boolean) => ({
  sender,
  gasLimit: CALL_COST,
  gasPrice: 10,
  error: errorIf(isShort, TransactionException.INSUFFICIENT_ACCOUNT_FUNDS),
});

blockchainTest("sender_funded_in_the_block")
  .description("A sender may pay with what earlier transactions gave it, to the last wei.")
  .parametrize("source", ["transfer", "selfdestruct", "tips"] as const)
  .parametrize("shortfall", [0, 1])
  .define(({ pre, source, shortfall }) => {
    const fee = 10 * CALL_COST;
    const sender = pre.fundEoa(1 - shortfall);
    const funding = {
      transfer: () => ({ to: sender, value: fee - 1 }),
      selfdestruct: () => ({ to: pre.deployContract({ code: Op.SELFDESTRUCT(sender), balance: fee - 1 }) }),
      // The tip of a transaction that burns all its gas.
      tips: () => ({
        to: pre.deployContract({ code: Op.INVALID }),
        gasLimit: fee - 1,
        gasPrice: 8,
        expectedReceipt: { status: false },
      }),
    }[source]();
    const txs = [{ sender: pre.fundEoa(), ...funding }, spend(sender, shortfall > 0)];
    return {
      blocks: [{ ...(source === "tips" && { coinbase: sender }), txs }],
      post: { [sender.address]: shortfall ? null : { nonce: 1 } },
    };
  });

blockchainTest("sender_drained_in_the_block")
  .description("A delegated sender cannot pay with what an earlier transaction has taken from it.")
  .parametrize("shortfall", [0, 1])
  .define(({ pre, shortfall }) => {
    const value = ETHER - BigInt(10 * CALL_COST - shortfall);
    const delegate = pre.deployContract({ code: Op.CALL({ address: Op.CALLER, value }) });
    const sender = pre.fundEoa({ amount: ETHER, delegation: delegate });
    return { blocks: [{ txs: [{ sender: pre.fundEoa(), to: sender }, spend(sender, shortfall > 0)] }] };
  });

blockchainTest("sender_nonce_raised_in_the_block")
  .description("A sender's nonce counts the authorization or creation that another's transaction has made for it.")
  .parametrize("cause", ["authorization", "creation"] as const)
  .parametrize("isStale", [false, true])
  .define(({ pre, cause, isStale }) => {
    const delegate = pre.deployContract({ code: Op.CREATE(0, 0, 0) });
    const sender = pre.fundEoa({ delegation: delegate });
    const raise = cause === "creation" ? { to: sender } : { authorizationList: [{ signer: sender, address: 0 }] };
    const own = isStale ? { nonce: 1, error: TransactionException.NONCE_MISMATCH_TOO_LOW } : { nonce: 2 };
    return {
      blocks: [
        {
          txs: [
            { sender: pre.fundEoa(), ...raise },
            { sender, ...own },
          ],
        },
      ],
      post: { [sender.address]: { nonce: isStale ? 1 : 3 } },
    };
  });

blockchainTest("factory_in_each_transaction")
  .description("Each creation starts from the nonce, and meets the contracts, that earlier transactions have left.")
  .withAllCreateOpcodes()
  .define(({ pre, createOpcode: opcode }) => {
    const to = pre.deployContract({ code: opcode({ value: 0 }) });
    const txs = range(1, 3).map(() => ({ sender: pre.fundEoa(), to, gasLimit: 500_000 }));
    // CREATE2 gives one address, so its later attempts collide.
    const created = (opcode === Op.CREATE ? [1, 2, 3] : [1]).map((nonce) => [
      computeCreateAddress({ address: to, nonce, opcode }),
      { nonce: { [nonce]: 1 } },
    ]);
    const entries = listing({ ...Object.fromEntries(created), [to]: { nonce: { 1: 2, 2: 3, 3: 4 } } });
    return { blocks: [{ txs, ...entries }] };
  });

blockchainTest("storage_of_a_new_contract")
  .description("A transaction reads the slots that the init code of an earlier one has set.")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const deployCode = Op.SSTORE(2, Op.ADD(Op.SLOAD(1), Op.SLOAD(3)));
    const to = computeCreateAddress({ address: sender });
    const txs = [
      { sender, to: null, data: Initcode({ deployCode, initcodePrefix: Op.SSTORE(1, 7) }) },
      { sender: pre.fundEoa(), to },
    ];
    return { blocks: [{ txs }], post: { [to]: { storage: { 1: 7, 2: 7 } } } };
  });

blockchainTest("touched_and_then_used")
  .description(
    "An absent account that a transaction touches without paying it stays absent, until a later one funds it.",
  )
  .parametrize("touch", ["call", "selfdestruct", "tip"] as const)
  .define(({ pre, touch }) => {
    const address = pre.nonexistentAccount();
    const code = { call: Op.CALL({ address }), selfdestruct: Op.SELFDESTRUCT(address), tip: Op.STOP }[touch];
    const touching = { to: pre.deployContract({ code }) };
    const gasUsed = CALL_COST + TX_VALUE_COST + NEW_ACCOUNT_GAS;
    const txs = [touching, touching, { to: address, value: 3, expectedReceipt: { gasUsed } }];
    return {
      blocks: [
        {
          ...(touch === "tip" && { coinbase: address }),
          txs: txs.map((tx) => ({ sender: pre.fundEoa(), gasPrice: 7, ...tx })),
          ...listing({ [address]: { balance: { 3: 3 } } }),
        },
      ],
      post: { [address]: { balance: 3 } },
    };
  });

blockchainTest("emptied_and_then_touched")
  .description("A funded address that a block empties stays gone in the next, whatever else touches it in between.")
  .validBefore("EIP4758")
  .parametrize("touch", ["destroyed_again", "beneficiary"] as const)
  .define(({ pre, touch }) => {
    const sender = pre.fundEoa();
    const { factory, created } = deployFactory(pre, Op.SELFDESTRUCT(Op.ORIGIN), { opcode: Op.CREATE2 });
    pre.fundAddress(created, 5);
    const toucher = touch === "beneficiary" ? pre.deployContract({ code: Op.SELFDESTRUCT(created) }) : factory;
    const { address: reader, post } = deployProbe(pre, expectWord(Op.EXTCODEHASH(created), 0));
    return {
      blocks: [
        { txs: [factory, toucher].map((to) => ({ sender, to })), ...listing({ [created]: { balance: { 1: 0 } } }) },
        { txs: [{ sender, to: reader }] },
      ],
      post: { ...post, [created]: null },
    };
  });
